"""The models of models.toml."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from ldi.model import init_arguments
from ldi.tools import ask

HERE = Path(__file__).parent
RUNACRES_OWOCKI = "runacres-owocki"


@dataclass(frozen=True)
class Model:
    name: str
    preset: str
    set: list[str] = field(default_factory=list)
    analyze: list[str] = field(default_factory=list)
    observe: list[str] | None = None

    def arguments(self) -> list[str]:
        return init_arguments(self.preset, self.set)

    def ask(self, *options: str | Path) -> list[str]:
        """The lines that ldi-init prints about this model."""
        return ask("ldi-init", *self.arguments(), *options).splitlines()


MODELS = {
    name: Model(name, **keys)
    for name, keys in tomllib.loads((HERE / "models.toml").read_text("utf-8")).items()
}

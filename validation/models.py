"""The models of models.toml."""

import subprocess
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Model:
    name: str
    preset: str
    set: list[str] = field(default_factory=list)
    analyze: list[str] = field(default_factory=list)
    observe: list[str] | None = None

    def init_command(self) -> list[str]:
        return ["ldi-init", "--preset", self.preset, *(f"--set={value}" for value in self.set)]

    def ask(self, *options: str | Path) -> list[str]:
        """The lines that ldi-init prints about this model."""
        command = [*self.init_command(), *options]
        return subprocess.run(
            command, check=True, capture_output=True, text=True
        ).stdout.splitlines()


MODELS = {
    name: Model(name, **keys)
    for name, keys in tomllib.loads((HERE / "models.toml").read_text("utf-8")).items()
}

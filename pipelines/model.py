"""One model of a sweep: its folder's name, and the arguments that describe it to ldi-init."""

import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from star_table import Star


@dataclass(frozen=True)
class Model:
    config: str
    """A TOML file, or the name of a preset."""
    varied: dict[str, Any]
    fixed: dict[str, Any]
    star: Star | None = None

    def name(self) -> str:
        """Its folder's name, which does not depend on the other models."""
        star = [star_part(self.star.name)] if self.star else []
        parts = [f"{key}={name_part(value)}" for key, value in sorted(self.varied.items())]
        return "__".join([plain(Path(self.config).stem), *star, *parts])

    def files(self) -> list[str]:
        return [] if is_preset(self.config) else [as_path(self.config)]

    def settings(self) -> dict[str, Any]:
        return self.fixed | (self.star.settings if self.star else {}) | self.varied

    def arguments(self) -> list[str]:
        settings = sorted(self.settings().items())
        sets = [f"--set={key}={toml_value(value)}" for key, value in settings]
        return (self.files() or [f"--preset={self.config}"]) + sets

    def fingerprint(self) -> str:
        return short_hash(toml_value([*self.arguments(), bool(self.fault())]))

    def fault(self) -> str:
        """What is wrong with its row of the table of stars, if anything."""
        return self.star.fault_with(self.settings()) if self.star else ""


def is_preset(config: str) -> bool:
    return not (Path(config).is_file() or "/" in config or config.endswith(".toml"))


def as_path(path: str) -> str:
    """The path in a form that no program takes for an option."""
    text = str(Path(path))
    return str(Path(path).absolute()) if text.startswith("-") else text


def toml_value(value: Any) -> str:
    """JSON, with = between a key and its value, is TOML."""
    return json.dumps(value, separators=(", ", " = "), ensure_ascii=False, default=str)


def plain(text: str) -> str:
    # No commas either: Snakemake hands names to cluster jobs in a list that it splits at them.
    return re.sub(r"^\.|[^\w.+-]", "_", text)


def short_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def name_part(value: Any) -> str:
    """The value itself if it suits a file's name, otherwise its hash."""
    text = value if isinstance(value, str) else toml_value(value)
    return text if re.fullmatch(r"[\w.+-]{1,40}", text) else short_hash(text)


def star_part(name: str) -> str:
    """The name with _ for its spaces, and with a hash if more than that had to go."""
    spaced = unicodedata.normalize("NFC", name).replace(" ", "_")
    part = plain(spaced)[:40]
    return part if part == spaced else f"{part}_{short_hash(name)}"

"""A model: its folder's name, and the arguments that describe it to ldi-init."""

import hashlib
import json
import os
import re
import unicodedata
import zlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ldi.star_table import Star

# These presets serve for any star, so their settings are part of the folder's name.
PRESETS_FOR_ANY_STAR = re.compile(r"star|star-2d|(?i:wind(-.*)?)")
CONFIG_TABLES = ("star", "lines", "gas", "grid", "boundary", "init", "radiation", "time", "output")
LONGEST_NAME_BYTES = 255


@dataclass(frozen=True)
class Model:
    """One model of a sweep."""

    config: str
    """A TOML file, or the name of a preset."""
    varied: dict[str, Any]
    fixed: dict[str, Any]
    star: "Star | None" = None

    def name(self) -> str:
        """Its folder's name, which does not depend on the other models."""
        star = [star_part(self.star.name)] if self.star else []
        parts = [f"{key}={name_part(value)}" for key, value in sorted(self.varied.items())]
        name = "__".join([plain(Path(self.config).stem), *star, *parts])
        if len(name.encode()) <= LONGEST_NAME_BYTES:
            return name
        start = name.encode()[:150].decode(errors="ignore")
        return f"{start}__{hashlib.sha256(name.encode()).hexdigest()[:16]}"

    def settings(self) -> dict[str, Any]:
        return self.fixed | (self.star.settings if self.star else {}) | self.varied

    def arguments(self) -> list[str]:
        settings = sorted(self.settings().items())
        return init_arguments(self.config, [f"{k}={toml_value(value)}" for k, value in settings])

    def fingerprint(self) -> str:
        return short_hash(toml_value([*self.arguments(), bool(self.fault())]))

    def fault(self) -> str:
        """What is wrong with its row of the table of stars, if anything."""
        return self.star.fault_with(self.settings()) if self.star else ""


def init_arguments(config: str, settings: Sequence[str]) -> list[str]:
    source = f"--preset={config}" if is_preset(config) else as_path(config)
    return [source, *(f"--set={setting}" for setting in settings)]


def default_folder(config: str, settings: Sequence[str], free: Collection[str], name: str) -> Path:
    """Where a single model goes. Keys that are `free` to change in a run are no part of a name."""
    if not name and is_preset(config) and PRESETS_FOR_ANY_STAR.fullmatch(config):
        last = {each.split("=")[0]: each for each in (s.replace(" ", "").lower() for s in settings)}
        kept = (each.removeprefix("star.") for key, each in last.items() if key not in free)
        words = "".join(f"__{each}" for each in sorted(kept))
        if not re.fullmatch(r"[a-z0-9_.=+-]{0,150}", words):
            words = "__" + checksum(f"{words}\n".encode()).split()[0]
        name = config + words
    name = name or Path(config).name.removesuffix(".toml")
    return Path(as_path(f"{os.environ.get('LDI_RUNS') or 'runs'}/{name}"))


def checksum(data: bytes) -> str:
    """The CRC and length that POSIX cksum prints. Released folder names and markers use them."""
    whole = data + len(data).to_bytes(8, "little").rstrip(b"\0")
    mirrored = whole.translate(bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256)))
    return f"{int(f'{zlib.crc32(mirrored, 0xFFFFFFFF):032b}'[::-1], 2)} {len(data)}"


def is_preset(config: str) -> bool:
    return not (Path(config).is_file() or "/" in config or config.endswith(".toml"))


def as_path(path: str | os.PathLike[str]) -> str:
    """The path with ~ expanded, in a form that no program takes for an option."""
    text = str(Path(os.path.expanduser(path)))  # noqa: PTH111
    return str(Path(text).absolute()) if text.startswith(("-", "~")) else text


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

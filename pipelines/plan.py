"""Checks a sweep's description and lists its models."""

import difflib
import hashlib
import itertools
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DEFAULTS: dict[str, Any] = {
    "configs": [],
    "grid": {},
    "set": {},
    "output": "runs/sweep",
    "analyze": [],
    "figures": ["all"],
    "format": "png",
    "threads": 1,
    "retries": 3,
}
KINDS = {list: "a list", dict: "a mapping", str: "text", int: "a whole number"}


class PlanError(ValueError):
    """A fault in the sweep's description."""


@dataclass(frozen=True)
class Model:
    config: str
    varied: dict[str, Any]
    fixed: dict[str, Any]

    def name(self) -> str:
        """Its folder's name, which does not depend on the other models."""
        parts = [f"{key}={name_part(value)}" for key, value in sorted(self.varied.items())]
        # Snakemake hands names to cluster jobs in a list that it splits at commas.
        return "__".join([re.sub(r"^\.|[^\w.+-]", "_", Path(self.config).stem), *parts])

    def set_options(self) -> list[str]:
        values = sorted((self.fixed | self.varied).items())
        return [f"--set={key}={to_toml(value)}" for key, value in values]


@dataclass(frozen=True)
class Sweep:
    models: dict[str, Model]
    output: str
    analyze: list[str]
    figures: list[str]
    format: str
    threads: int
    retries: int

    @classmethod
    def from_config(cls, config: Mapping[str, Any]) -> "Sweep":
        keys = DEFAULTS | dict(config)
        if faults := find_faults(keys):
            raise PlanError("\n".join(["the sweep's description is not valid:", *faults]))
        models: dict[str, Model] = {}
        for path, *values in itertools.product(keys["configs"], *keys["grid"].values()):
            model = Model(path, dict(zip(keys["grid"], values, strict=True)), keys["set"])
            if models.setdefault(model.name(), model) is not model:
                raise PlanError(f"two runs would be called {model.name()}: rename or remove one")
        return cls(
            models=models,
            output=str(Path(keys["output"])),
            analyze=[str(option) for option in keys["analyze"]],
            figures=keys["figures"],
            format=keys["format"],
            threads=keys["threads"],
            retries=keys["retries"],
        )


def find_faults(keys: Mapping[str, Any]) -> list[str]:
    faults = []
    for key, value in keys.items():
        if key not in DEFAULTS:
            known = difflib.get_close_matches(str(key), DEFAULTS, n=1) or DEFAULTS
            faults.append(f"unknown key `{key}`; did you mean {', '.join(known)}?")
        elif not isinstance(value, kind := type(DEFAULTS[key])):
            faults.append(f"`{key}` must be {KINDS[kind]}, not {value!r}")
    if faults:
        return faults
    if not keys["configs"]:
        faults.append("`configs` must list at least one TOML file; pass a file with --configfile")
    for path in keys["configs"]:
        if not isinstance(path, str) or not Path(path).is_file():
            faults.append(f"`configs`: there is no file {path} in {Path.cwd()}")
    for key, values in keys["grid"].items():
        if not isinstance(values, list) or not values:
            faults.append(f"`grid`: give {key} a list of values, as in `init.seed: [1, 2]`")
        if key in keys["set"]:
            faults.append(f"{key} is in both `grid` and `set`; remove one")
    if keys["format"] not in ("png", "svg", "pdf"):
        faults.append("`format` must be png, svg or pdf")
    if keys["threads"] < 1 or keys["retries"] < 0:
        faults.append("`threads` must be at least 1, and `retries` at least 0")
    if re.search("[{}]", keys["output"]):
        faults.append("`output` must not contain braces, which Snakemake takes for wildcards")
    return faults


def to_toml(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{to_toml(str(key))} = {to_toml(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(to_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False, default=str)


def name_part(value: Any) -> str:
    """The value itself if it suits a file's name, otherwise its hash."""
    text = value if isinstance(value, str) else to_toml(value)
    if re.fullmatch(r"[\w.+-]{1,40}", text):
        return text
    return hashlib.sha256(text.encode()).hexdigest()[:8]

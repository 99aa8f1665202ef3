"""Runs or resumes the models of models.toml, and reads their statistics."""

import json
import subprocess
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
MODELS: dict[str, dict[str, Any]] = tomllib.loads((HERE / "models.toml").read_text("utf-8"))


def toml_text(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml_text, value)) + "]"
    return json.dumps(value)


def overrides(tables: dict[str, dict[str, object]]) -> Iterator[str]:
    for table, keys in tables.items():
        for key, value in keys.items():
            yield from ("--set", f"{table}.{key}={toml_text(value)}")


@dataclass(frozen=True)
class Runs:
    folder: Path

    def make(self, name: str, threads: list[str]) -> None:
        """Every stage is safe to repeat, and ldi-evolve refuses a model that has changed."""
        model, home = MODELS[name], self.folder / name
        home.mkdir(parents=True, exist_ok=True)
        init: list[str | Path] = [
            "ldi-init",
            "--preset",
            model.get("preset", "paper"),
            "-o",
            home / "init.nc",
        ]
        if "start" in model:
            if not (self.folder / model["start"] / "run/summary.json").exists():
                self.make(model["start"], threads)
            init += ["--from", max((self.folder / model["start"] / "run/snapshots").glob("*.nc"))]
        subprocess.run([*init, *overrides(model.get("set", {}))], check=True)
        subprocess.run(["ldi-evolve", home / "init.nc", "-o", home / "run", *threads], check=True)
        options = model.get("analyze", [])
        subprocess.run(["ldi-analyze", home / "run", "-o", home / "stats", *options], check=True)

    def summary(self, name: str) -> dict[str, Any] | None:
        path = self.folder / name / "stats/summary.json"
        return json.loads(path.read_text("utf-8")) if path.exists() else None

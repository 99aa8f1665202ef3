"""The small summaries in results/, from which alone the manual's tables are made."""

import json
import math
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import provenance
from cells import measured
from models import Model

# Nearly every run has these cautions, so the tables leave them out, and the pages state them once.
ALWAYS = ("few_cells", "clumping_lower_limit", "xray_accuracy")


@dataclass(frozen=True)
class Result:
    content: dict[str, Any]

    def value(self, key: str) -> float:
        return float(self.content["figures"].get(key, [math.nan])[0])

    def error(self, key: str) -> float:
        return float(self.content["figures"].get(key, [None, None])[1] or math.nan)

    def text(self, key: str) -> str:
        return measured(self.value(key), self.error(key))

    def config(self) -> dict[str, Any]:
        return tomllib.loads(self.content["config"])

    def concerns(self, *statuses: str) -> str:
        """The checks with one of these statuses. Those that fail are in bold."""
        marks = {"fail": "**`{}`**", "caution": "`{}`"}
        found = (each for each in self.content["concerns"].items() if each[0] not in ALWAYS)
        return ", ".join(marks[status].format(name) for name, status in found if status in statuses)

    def health(self) -> str:
        return self.concerns("fail", "caution") or "none"


Results = dict[str, Result]


def shortened(value: Any) -> Any:
    """Five digits are more than any figure deserves, and keep the files small."""
    if isinstance(value, dict):
        return {key: shortened(item) for key, item in value.items()}
    if isinstance(value, list):
        return [shortened(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.5g}") if math.isfinite(value) else None
    return value


def save(folder: Path, model: Model, content: dict[str, Any]) -> Path:
    lines = (
        f"{json.dumps(key)}: {json.dumps(item, ensure_ascii=False)}"
        for key, item in shortened(content).items()
    )
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{model.name}.json"
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    return path


def load(folder: Path, model: Model) -> Result | None:
    path = folder / f"{model.name}.json"
    return Result(json.loads(path.read_text("utf-8"))) if path.exists() else None


def staleness(model: Model, result: Result) -> list[str]:
    """How the model or the code has changed since a result was made."""
    with tempfile.TemporaryDirectory() as folder:
        stored = Path(folder) / "stored.toml"
        stored.write_text(result.content["config"], "utf-8")
        changes = model.ask("--compare", stored)
    free_keys = model.ask("--print-free-keys")
    changes += [f"now {key}" for key in free_keys if key not in result.content["free_keys"]]
    if result.content["options"] != [model.analyze, model.observe]:
        changes.append("the options of its analysis have changed")
    tools = [(result.content["evolved_by"], True), (result.content["analysed_by"], False)]
    return changes + [fault for tool in tools if (fault := provenance.fault(*tool))]

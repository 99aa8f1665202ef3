"""Joins the summaries of a sweep's runs into one Parquet table."""

import json
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from plan import to_toml

NOT_COLUMNS = {"ldi_format", "history", "config", "uncertainty", "null_reasons", "warnings"}
# A column that is null in every run must keep its type; all but these hold floats.
TYPE_IF_ALL_NULL = {"steady": pa.bool_()}


def row(name: str, config: str, summary: Mapping[str, Any]) -> dict[str, Any]:
    cells: dict[str, Any] = {"run": name, "config": config}
    for table, keys in tomllib.loads(summary["config"]).items():
        cells |= {f"{table}.{key}": value for key, value in keys.items()}
    for key, value in summary.items():
        if key not in NOT_COLUMNS:
            cells[key] = value
        if key in summary["uncertainty"]:
            cells[f"{key}_error"] = summary["uncertainty"][key]
    return cells | {"warnings": "\n".join(summary["warnings"])}


def column(key: str, values: list[Any]) -> pa.Array:
    kinds = {type(value) for value in values if value is not None}
    if not kinds:
        return pa.array(values, TYPE_IF_ALL_NULL.get(key, pa.float64()))
    if kinds <= {int, float} or kinds == {bool}:
        return pa.array(values)
    # Lists, and keys such as radiation.rays that take several types.
    texts = [each if each is None or isinstance(each, str) else to_toml(each) for each in values]
    return pa.array(texts, pa.string())


def write_table(configs: Mapping[str, str], summaries: Iterable[str], path: Path) -> None:
    """`configs` maps the runs' names to their files, in the order of `summaries`."""
    rows = [
        row(name, config, json.loads(Path(summary).read_bytes()))
        for (name, config), summary in zip(configs.items(), summaries, strict=True)
    ]
    keys = dict.fromkeys(key for cells in rows for key in cells)
    table = pa.table({key: column(key, [cells.get(key) for cells in rows]) for key in keys})
    partial = path.with_name(f".{path.name}.partial")
    pq.write_table(table, partial)
    partial.replace(path)

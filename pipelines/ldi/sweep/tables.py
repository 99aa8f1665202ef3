"""Writes a sweep's rows: all their values as Parquet, and the main ones as CSV."""

import csv
import io
import json
from pathlib import Path
from typing import Any

from ldi.model import toml_value
from ldi.summaries import MAIN_RESULTS, TARGETS, error_column, unit_of

Row = dict[str, Any]
# These come last in sweep.csv, so that the released columns keep their positions.
LATER_RESULTS = ["observed.halpha.clumping_factor"]


def type_if_all_null(key: str) -> str:
    """A column keeps its type even if no run has a value in it."""
    if key == "steady" or key.startswith("fit_is_good"):
        return "bool"
    is_text = key.startswith(("run_id", "fastwind.indat", "cmfgen.vadat", "powr.cards"))
    return "string" if is_text else "float64"


def as_text(value: Any) -> str | None:
    return value if value is None or isinstance(value, str) else toml_value(value)


def write_parquet(rows: list[Row], path: Path) -> None:
    # Every job on a cluster imports this module, and only one needs these slow imports.
    import pyarrow as pa
    import pyarrow.parquet as pq

    def column(key: str) -> Any:
        values = [row.get(key) for row in rows]
        kinds = {type(value) for value in values if value is not None}
        if not kinds:
            return pa.array(values, type_if_all_null(key))
        if kinds <= {int, float} or kinds == {bool}:
            return pa.array(values)
        # Text, lists, and keys such as radiation.rays that take several types.
        return pa.array(map(as_text, values), "string")

    fullest_first = sorted(rows, key=len, reverse=True)
    keys = dict.fromkeys([*(key for row in fullest_first for key in row), *MAIN_RESULTS])
    columns = {key: column(key) for key in keys}
    # astropy finds units in this YAML, and needs the length of each column of text.
    units = {key: unit_of(key) for key in keys if columns[key].type in ("double", "int64")}
    described = [{"name": key, "unit": units.get(key) or None} for key in keys]
    metadata = {"table_meta_yaml": json.dumps({"datatype": described})}
    for key in (key for key in keys if columns[key].type == "string"):
        metadata[f"table::len::{key}"] = str(max(len(str(t.as_py())) for t in columns[key]))
    pq.write_table(pa.table(columns, metadata=metadata), path)


def write_csv(rows: list[Row], settings: list[str], path: Path) -> None:
    keys = ["star" if "star" in rows[0] else "run", "healthy", *settings]
    for key in (key for key in MAIN_RESULTS if key not in LATER_RESULTS):
        keys += [key, error_column(key)] if any(error_column(key) in row for row in rows) else [key]
    keys = [*dict.fromkeys([*keys, "verdict", "cautions", "run"])]
    keys += ["note"] * any(row.get("note") for row in rows)
    keys += [*(column for _, column in TARGETS.values())]
    keys += [column for key in LATER_RESULTS for column in (key, error_column(key))] + ["warnings"]
    # One line for each run, for scripts that read the file line by line.
    rows = [row | {"warnings": row.get("warnings", "").replace("\n", " | ")} for row in rows]
    path.write_bytes(as_csv(rows, keys))


def as_csv(rows: list[Row], keys: list[str]) -> bytes:
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerow(keys)
    writer.writerows([csv_cell(row.get(key)) for key in keys] for row in rows)
    return text.getvalue().encode(errors="replace")


def csv_cell(value: Any) -> str | None:
    # A spreadsheet would run text that begins like a formula.
    is_like_formula = isinstance(value, str) and value.startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_like_formula else as_text(value)

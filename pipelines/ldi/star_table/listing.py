"""`ldi stars`: how each row of a table is read, and whether ldi-init takes it."""

import shlex
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ldi.model import Model
from ldi.star_table.columns import HELIUM, METALLICITY, STELLAR
from ldi.star_table.parameters import completed
from ldi.star_table.stars import Star, read_stars
from ldi.sweep.tables import as_csv
from ldi.terminal import say
from ldi.tools import BadInput, ask

KEYS = [*STELLAR, HELIUM, METALLICITY]


def row_of(star: Star) -> dict[str, Any]:
    values: dict[str, Any] = {key: float(f"{v:.6g}") for key, v in completed(star.settings).items()}
    values = dict(star.settings) if star.fault else values | star.settings
    if not (fault := star.fault_with(star.settings)):
        try:
            ask("ldi-init", *Model("star", {}, star.settings).arguments(), "--print-free-keys")
        except BadInput as refusal:
            fault = f"{star.place}: {' '.join(str(refusal).split())}"
    row = {"name": star.name} | {key.removeprefix("star."): values.get(key) for key in KEYS}
    others = {key.removeprefix("star."): values[key] for key in values if key not in KEYS}
    return row | {"note": star.note, "fault": fault} | others


def show(table: Path, renames: Mapping[str, str], output: Path | None) -> None:
    if output and output.exists() and table.exists() and output.samefile(table):
        raise BadInput(f"{output} is the table itself; choose another name with -o")
    stars, notes = read_stars(table, renames)
    say("\n".join(notes))
    with ThreadPoolExecutor(4) as pool:
        rows = list(pool.map(row_of, stars))
    keys = list(dict.fromkeys(key for row in rows for key in row))
    write = output.write_bytes if output else sys.stdout.buffer.write
    write(as_csv(rows, keys))
    sys.stdout.flush()
    faults = [f"  {row['name']}: {row['fault']}" for row in rows if row["fault"]]
    say(f"{len(rows) - len(faults)} of {len(rows)} stars can be run.")
    if len(faults) < len(rows):
        say(f"To run them: ldi sweep {shlex.quote(str(table))} --preset wind")
    if output and faults:
        say("\n".join(faults[:10] + [f"  … and more, in {output}"] * (len(faults) > 10)))

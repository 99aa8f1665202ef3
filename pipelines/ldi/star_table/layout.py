"""Finds a table's separator, its header, its units and its rows of stars."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import accumulate

from ldi.star_table.columns import (
    NAME_HEADINGS,
    OTHER_UNIT,
    Column,
    columns_of,
    squeezed,
    unit_size,
)
from ldi.star_table.formats import Sheet
from ldi.star_table.numerals import is_missing, readings
from ldi.star_table.text import Row

RULE = re.compile(r"[-=+:| ]*[-=]{2,}[-=+:| ]*|\(1\)(\(\d+\))+")
LAST_HEADER = 1000


@dataclass(frozen=True)
class Layout:
    separator: str
    headings: list[str]
    columns: dict[int, Column]
    """The columns that describe a star, by position."""
    name_position: int | None
    rows: list[Row]


def cell(row: Row, position: int | None) -> str:
    return row.cells[position] if position is not None and position < len(row.cells) else ""


def count_numbers(row: Row, columns: Mapping[int, Column]) -> int:
    return sum(bool(readings(cell(row, position))) for position in columns)


def count_units(row: Row, columns: Mapping[int, Column]) -> int:
    units = {at: unit for at in columns if squeezed(unit := cell(row, at))}
    return sum(bool(unit_size(unit, columns[at].key)) for at, unit in units.items())


def is_comment(row: Row) -> bool:
    return bool(re.match(r"#($|[^\d])|%|//", row.cells[0])) and not is_missing(row.cells[0])


def is_rule(row: Row) -> bool:
    """A line of dashes, or a journal's numbers of the columns."""
    return bool(RULE.fullmatch("".join(row.cells)))


def find_layout(sheet: Sheet, renames: Mapping[str, str]) -> Layout | None:
    """Tries each separator and row, and takes the header with the most numbers in its columns."""
    best: tuple[int, Layout] | None = None
    for separator, rows in sheet.splittings.items():
        columns: dict[int, Column] = {}
        body = [row for row in rows if not is_comment(row)]
        bodies_above = [*accumulate(not is_comment(row) for row in rows)]
        # Joined files repeat their header, so the numbers are counted once for each shape of it.
        numbers_below: dict[tuple[int, ...], list[int]] = {}
        for index, row in enumerate(rows[:LAST_HEADER]):
            # Lsun and Msun would pass for headings.
            if count_units(row, columns) > 1:
                continue
            headings = [row.cells[0].lstrip("# "), *row.cells[1:]]
            if separator == " " and not headings[0]:
                del headings[0]
            names = [renames.get(heading.lower(), heading) for heading in headings]
            if len(columns := columns_of(names, sheet.ucds, sheet.descriptions)) < 2:
                continue
            if (shape := (len(names), *columns)) not in numbers_below:
                counts = (
                    count_numbers(each, columns) * (separator != " " or len(each.cells) == shape[0])
                    for each in reversed(body)
                )
                numbers_below[shape] = [*accumulate(counts, initial=0)]
            left = len(body) - bodies_above[index]
            score = numbers_below[shape][left]
            # Of two headers with the same stars, the upper one is a title.
            is_lower = best and best[1].separator == separator and len(best[1].rows) > left
            if not best or score > best[0] or (score == best[0] and is_lower):
                below = body[bodies_above[index] :]
                best = score, Layout(separator, headings, columns, name_position(names), below)
    return best and with_units(best[1])


def name_position(headings: list[str]) -> int | None:
    names = [squeezed(heading) for heading in headings]
    return next((names.index(name) for name in NAME_HEADINGS.split() if name in names), None)


def with_units(layout: Layout) -> Layout:
    """Takes the row of units, if there is one, out of the rows and into the columns."""
    rows, columns = [row for row in layout.rows if not is_rule(row)], dict(layout.columns)
    if rows and not count_numbers(rows[0], columns):
        # At the CDS, which puts a rule under the units, [K] means the logarithm of kelvins.
        is_from_cds = any(map(is_rule, layout.rows[1:2]))
        units = {at: unit for at in columns if not is_missing(unit := cell(rows[0], at))}
        if is_from_cds or count_units(rows[0], columns) or not cell(rows[0], layout.name_position):
            del rows[0]
            for at, unit in units.items():
                is_log = bool(re.search("log|dex", unit.lower())) or (is_from_cds and "[" in unit)
                is_log |= columns[at].is_logarithm
                unit = unit if squeezed(unit) else columns[at].unit
                columns[at] = replace(columns[at], is_logarithm=is_log, unit=unit)
    own = {
        at: each for at, each in columns.items() if not OTHER_UNIT.fullmatch(squeezed(each.unit))
    }
    return replace(layout, columns=own, rows=rows)

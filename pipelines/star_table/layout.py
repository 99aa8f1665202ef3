"""Finds a table's separator, its header, its units and its rows of stars."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from star_table.columns import (
    NAME_HEADINGS,
    QUANTITIES,
    UNITS_OF_OTHER_QUANTITIES,
    Column,
    column_of,
    squeezed,
    unit_size,
)
from star_table.numerals import is_missing, readings
from star_table.text import SEPARATORS, Row, TableError, split

RULE = re.compile(r"[-=+:| ]*[-=]{2,}[-=+:| ]*")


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


def is_comment(row: Row) -> bool:
    return bool(re.match(r"#($|[^\d])|%|//", row.cells[0])) and not is_missing(row.cells[0])


def is_rule(row: Row) -> bool:
    return bool(RULE.fullmatch("".join(row.cells)))


def find_layout(text: str, renames: Mapping[str, str | None]) -> Layout:
    """The header is the row, under any separator, with the most numbers below its quantities."""
    new_names = {str(old).lower(): str(new or "") for old, new in renames.items()}
    best: tuple[int, Layout] | None = None
    for separator in SEPARATORS:
        rows = split(text, separator)
        for index, row in enumerate(rows):
            headings = [row.cells[0].lstrip("# "), *row.cells[1:]]
            if separator == " " and not headings[0]:
                del headings[0]
            names = [new_names.get(heading.lower(), heading) for heading in headings]
            columns = {at: found for at, name in enumerate(names) if (found := column_of(name))}
            if len(columns) < 2:
                continue
            below = [each for each in rows[index + 1 :] if not is_comment(each)]
            score = sum(count_numbers(each, columns) for each in below)
            # Of two headers with the same stars, the upper one is a title.
            is_lower = best and best[1].separator == separator and len(best[1].rows) > len(below)
            if not best or score > best[0] or (score == best[0] and is_lower):
                best = score, Layout(separator, headings, columns, name_position(names), below)
    if not best:
        raise TableError(
            "no row names the stars' quantities; head the columns with three of Teff, logg, R, L"
            " and M, as in `name,Teff,logg,R`"
        )
    if unknown := set(new_names) - {heading.lower() for heading in best[1].headings}:
        raise TableError(
            f"`columns` names {', '.join(sorted(unknown))}, but no column has that name"
        )
    return with_units(best[1])


def name_position(headings: list[str]) -> int | None:
    names = [squeezed(heading) for heading in headings]
    return next((names.index(name) for name in NAME_HEADINGS if name in names), None)


def with_units(layout: Layout) -> Layout:
    """Takes the row of units, if there is one, out of the rows and into the columns."""
    rows = [row for row in layout.rows if not is_rule(row)]
    if not rows or count_numbers(rows[0], layout.columns):
        return replace(layout, rows=rows)
    units, columns = rows[0], {}
    # At the CDS, which puts a rule under the units, [K] means the logarithm of kelvins.
    is_from_cds = any(map(is_rule, layout.rows[1:2]))
    fits = {
        at: unit_size(squeezed(cell(units, at)), QUANTITIES.get(column.key, ("", {}))[1])
        for at, column in layout.columns.items()
        if squeezed(cell(units, at)) and not is_missing(cell(units, at))
    }
    if not is_from_cds and not any(fits.values()) and cell(units, layout.name_position):
        return replace(layout, rows=rows)
    for at, column in layout.columns.items():
        unit = cell(units, at)
        if squeezed(unit) in UNITS_OF_OTHER_QUANTITIES:
            continue
        is_logarithm = bool(re.search("log|dex", unit.lower())) or (is_from_cds and "[" in unit)
        columns[at] = replace(
            column,
            is_logarithm=column.is_logarithm or is_logarithm,
            unit=squeezed(unit) if at in fits else column.unit,
        )
    return replace(layout, columns=columns, rows=rows[1:])

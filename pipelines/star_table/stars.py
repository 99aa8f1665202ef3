"""Turns each row of a table into the settings of one star."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from star_table import columns as keys
from star_table.columns import Column
from star_table.conversion import Conversion, conversion_of
from star_table.layout import Layout, cell, find_layout
from star_table.numerals import NumberError, decimal_mark, is_missing, number, readings
from star_table.text import Row, TableError, read_text

STELLAR_PARAMETERS = {keys.TEFF, keys.LOG_G, keys.RADIUS, keys.LUMINOSITY, keys.MASS}
SUMMARY_ROW = re.compile(r"((grand |sub)?total|sum|mean|average|median|min|max):?", re.IGNORECASE)


@dataclass(frozen=True)
class Star:
    name: str
    settings: dict[str, float | str]
    place: str
    """The file and the line."""
    fault: str = ""

    def fault_with(self, given_keys: Collection[str]) -> str:
        """Why it cannot be run. A preset would fill a gap with the value of another star."""
        known = set(given_keys) & STELLAR_PARAMETERS
        if self.fault:
            return f"{self.place}: {self.fault}"
        if len(known) < 3:
            return (
                f"{self.place}: a star is not fixed by {', '.join(sorted(known)) or 'its name'};"
                " give Teff, logg and one of R, L and M, or another set that fixes L, M and R"
            )
        return ""


def read_stars(path: Path, renames: Mapping[str, str | None]) -> tuple[list[Star], list[str]]:
    """The stars, and notes on how the table was read. A bad row gives a star with a fault."""
    layout = find_layout(read_text(path), renames)
    rows, skipped = star_rows(layout)
    if not rows:
        raise TableError("there is no star below the header")
    cells = {at: [cell(row, at) for row in rows] for at in layout.columns}
    mark = decimal_mark(evidence(layout.columns, cells), layout.separator)
    conversions = {at: conversion_of(each, cells[at], mark) for at, each in layout.columns.items()}
    for key, count in Counter(column.key for column in layout.columns.values()).items():
        if count > 1:
            both = " and ".join(each.heading for each in layout.columns.values() if each.key == key)
            raise TableError(f"{both} both give {key}; remove one, or leave it out with `columns`")

    stars, seen = [], Counter[str]()
    for row in rows:
        settings, fault = settings_of(row, layout, conversions, mark)
        name = cell(row, layout.name_position)
        if is_missing(name):
            values = sorted(settings.items())
            name = " ".join(str(value).removesuffix(".0") for _, value in values) or "unnamed"
        # macOS does not tell folders apart by letter case.
        seen[same := name.casefold().replace(" ", "_")] += 1
        name += f" #{seen[same]}" if seen[same] > 1 else ""
        stars.append(Star(name, settings, f"{path}, line {row.line}", fault))

    used = {*layout.columns, layout.name_position}
    unused = [heading for at, heading in enumerate(layout.headings) if heading and at not in used]
    notes = [f"{path}: {len(stars)} stars; " + ", ".join(map(str, conversions.values()))]
    notes += [f"{path}: these columns are not used: {', '.join(unused)}"] if unused else []
    return stars, notes + [
        f"{path}, line {row.line}: left out, as it is no star" for row in skipped
    ]


def star_rows(layout: Layout) -> tuple[list[Row], list[Row]]:
    """The rows of stars, and the others, such as footnotes and totals."""
    rows: list[Row] = []
    skipped: list[Row] = []
    # The header and its units may be repeated, where files were joined or a page ended.
    for row in layout.rows:
        values = [cell(row, at) for at in layout.columns]
        if row.cells[1:] == layout.headings[1:]:
            continue
        if sum(bool(keys.column_of(each)) for each in row.cells if not readings(each)) > 2:
            raise TableError(f"line {row.line} begins another table; keep one table in a file")
        is_note = sum(map(bool, row.cells)) == 1 and not any(map(readings, values))
        is_note |= bool(SUMMARY_ROW.fullmatch(cell(row, layout.name_position or 0)))
        (rows if re.search(r"\d", "".join(values)) and not is_note else skipped).append(row)
    return rows, skipped


def evidence(columns: Mapping[int, Column], cells: Mapping[int, list[str]]) -> list[str]:
    """The cells, in a form that shows their decimal mark: a logarithm has no thousands."""
    return [
        text + "0" * (columns[at].is_logarithm and len(readings(text)) > 1 and text[-1].isdigit())
        for at, texts in cells.items()
        for text in texts
    ]


def settings_of(
    row: Row, layout: Layout, conversions: Mapping[int, Conversion], mark: str | None
) -> tuple[dict[str, float | str], str]:
    """The row's settings, or what is wrong with it."""
    width = len(layout.headings)
    if any(row.cells[width:]) or (layout.separator == " " and len(row.cells) != width):
        cure = "put a cell that holds the separator in quotation marks"
        return {}, f"there are {len(row.cells)} cells under {width} headings; {cure}"
    settings: dict[str, float | str] = {}
    for at, conversion in conversions.items():
        text, column = cell(row, at), conversion.column
        if column.key not in keys.QUANTITIES and text and not readings(text):
            settings[column.key] = text
        elif not is_missing(text):
            try:
                settings[column.key] = conversion.apply(number(text, mark))
            except NumberError as error:
                return {}, f'{column.heading} = "{text}" {error}'
    return settings, ""

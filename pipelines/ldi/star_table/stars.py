"""Turns each row of a table into the settings of one star."""

import math
import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ldi.star_table import choice
from ldi.star_table.columns import (
    HELIUM,
    LOG_G,
    OPTIONAL,
    PHOTOSPHERE,
    QUANTITIES,
    SPECTROSCOPIC,
    STELLAR,
    TEFF,
    column_of,
)
from ldi.star_table.conversion import Conversion, is_null
from ldi.star_table.formats import Sheet, read_sheets
from ldi.star_table.layout import Layout, cell, count_numbers, find_layout
from ldi.star_table.numerals import LIMIT, NumberError, decimal_mark, is_missing, number, readings
from ldi.star_table.parameters import contradictions, implausibility, spectroscopic_luminosity
from ldi.star_table.text import Row, TableError
from ldi.tools import BadInput

SUMMARY_ROW = re.compile(r"((grand |sub)?total|sum|mean|average|median|min|max):?", re.IGNORECASE)
Settings = dict[str, float | str]


@dataclass(frozen=True)
class Star:
    name: str
    settings: Settings
    place: str
    """The file and the line."""
    fault: str = ""
    note: str = ""

    def fault_with(self, given_keys: Collection[str]) -> str:
        """Why the star cannot be run. A preset would fill a missing value with its own star's."""
        known = set(given_keys) & set(STELLAR)
        if self.fault:
            return f"{self.place}: {self.fault}"
        if len(known) < 3:
            return (
                f"{self.place}: a star is not fixed by {', '.join(sorted(known)) or 'its name'};"
                " give Teff, logg and one of R, L and M, or another set that fixes L, M and R"
            )
        return ""

    def plainer_readings(self) -> list["Star"]:
        """The star as earlier releases read it: without its photosphere, targets or name."""
        calm, bare = self.without(PHOTOSPHERE), self.without(OPTIONAL)
        nameless = replace(bare, name=name_from(bare.settings))
        return [each for each in (calm, bare, nameless) if each != self and not self.fault]

    def without(self, keys: Collection[str]) -> "Star":
        return replace(self, settings={k: v for k, v in self.settings.items() if k not in keys})


def name_from(settings: Settings) -> str:
    values = (str(value) for key, value in sorted(settings.items()) if key not in OPTIONAL)
    return " ".join(value.removesuffix(".0") for value in values) or "unnamed"


def read_stars(path: Path, renames: Mapping[str, str | None]) -> tuple[list[Star], list[str]]:
    """The stars, and notes on how the table was read. A bad row gives a star with a fault."""
    new_names = {str(old).lower(): str(new or "") for old, new in renames.items()}
    stars, notes, seen = list[Star](), list[str](), Counter[str]()
    try:
        found = [
            (at, sheet) for sheet in read_sheets(path) if (at := find_layout(sheet, new_names))
        ]
        if not found:
            cure = "head the columns with three of Teff, logg, R, L and M, as in `name,Teff,logg,R`"
            raise TableError(f"no row names the stars' quantities; {cure}")
        if unknown := set(new_names) - {name.lower() for at, _ in found for name in at.headings}:
            raise TableError(f"there is no column {', '.join(sorted(unknown))} to rename")
        counts = [len({each.key for each in at.columns.values()} & {*STELLAR}) for at, _ in found]
        for (layout, sheet), count in zip(found, counts, strict=True):
            if count >= min(3, max(counts)):
                stars += stars_of(layout, sheet, path, notes)
        if not stars:
            raise TableError("there is no star below the header")
    except TableError as error:
        raise BadInput(f"{path}: {error}") from None
    for place, star in enumerate(stars):
        # macOS does not tell folders apart by letter case.
        seen[same := star.name.casefold().replace(" ", "_")] += 1
        stars[place] = replace(star, name=f"{star.name} #{seen[same]}") if seen[same] > 1 else star
    if noted := sum(bool(star.note) for star in stars):
        notes.append(f"stars with a doubtful or unused value: {noted}; their notes say why")
    return stars, [f"{path}: {note}" for note in dict.fromkeys(notes)]


def stars_of(layout: Layout, sheet: Sheet, path: Path, notes: list[str]) -> list[Star]:
    rows, skipped = star_rows(layout)
    cells = {at: [cell(row, at) for row in rows] for at in layout.columns}
    # A logarithm has no thousands separator. Appending 0 to 4,500 makes it read only as 4.5.
    evidence = [
        text
        + "0" * (layout.columns[at].is_logarithm and len(readings(text)) > 1 and text[-1].isdigit())
        for at, texts in cells.items()
        for text in texts
        # Spreadsheets leave 2.5e-6 as it is, whatever their decimal mark.
        if layout.columns[at].key not in OPTIONAL
    ]
    mark = decimal_mark(evidence, layout.separator)
    numbers: dict[int, dict[int, float]] = {at: {} for at in cells}
    for at, texts in cells.items():
        for place, values in enumerate(map(readings, texts)):
            value = values.get(mark or ".", max(values.values(), default=0))
            if values and not is_null(layout.columns[at], value):
                numbers[at][place] = value
    conversions, doubts = choice.choose(layout, numbers, sheet.descriptions)
    if (named := layout.name_position) is None:
        named = choice.name_position(layout, sheet.ucds)

    stars = []
    for row in rows:
        settings, fault, note = settings_of(row, layout, conversions, mark)
        name = name_from(settings) if is_missing(cell(row, named)) else cell(row, named)
        stars.append(Star(name, settings, f"{path}, {sheet.row_word} {row.line}", fault, note))
    read = ", ".join(str(conversions[at]) for at in sorted(conversions))
    unused = [
        each for at, each in enumerate(layout.headings) if each and at not in {*conversions, named}
    ]
    notes += [f"{len(stars)} stars; {read}", *doubts]
    notes += [f"these columns are not used: {', '.join(unused)}"] * bool(unused)
    if skipped:
        places = ", ".join(str(row.line) for row in skipped[:5]) + ", …" * (len(skipped) > 5)
        notes.append(
            f"rows without parameters are left out: {len(skipped)} ({sheet.row_word} {places})"
        )
    return stars


def star_rows(layout: Layout) -> tuple[list[Row], list[Row]]:
    """The rows of stars, and the others, such as footnotes and totals."""
    rows, skipped = list[Row](), list[Row]()
    own = [at for at, column in layout.columns.items() if column.key in STELLAR] or layout.columns
    for row, below in zip(layout.rows, [*layout.rows[1:], None], strict=False):
        # The header may be repeated, where files were joined or a page ended.
        if row.cells[1:] == layout.headings[1:]:
            continue
        other = {at: found for at, text in enumerate(row.cells) if (found := column_of(text))}
        if len(other) > 2 and below and count_numbers(below, other) > 2:
            raise TableError(f"line {row.line} begins another table; keep one table in a file")
        is_note = sum(map(bool, row.cells)) == 1 and not count_numbers(row, layout.columns)
        is_note |= bool(SUMMARY_ROW.fullmatch(cell(row, layout.name_position or 0)))
        if layout.separator == " " and len(row.cells) != len(layout.headings):
            is_note |= sum(map(bool, map(readings, row.cells))) < max(2, len(row.cells) / 2)
        has_digits = re.search(r"\d", "".join(cell(row, at) for at in own))
        (rows if has_digits and not is_note else skipped).append(row)
    return rows, skipped


def settings_of(
    row: Row, layout: Layout, conversions: Mapping[int, Conversion], mark: str | None
) -> tuple[Settings, str, str]:
    """The row's settings, its fault and its note."""
    width = len(layout.headings)
    if any(row.cells[width:]) or (layout.separator == " " and len(row.cells) != width):
        cure = "put a cell that holds the separator in quotation marks"
        return {}, f"there are {len(row.cells)} cells under {width} headings; {cure}", ""
    settings, bad, notes = Settings(), dict[str, str](), list[str]()
    flags = {heading: cell(row, at) for at, heading in enumerate(layout.headings)}
    for at, conversion in conversions.items():
        text, key, heading = cell(row, at), conversion.column.key, layout.headings[at]
        if key not in QUANTITIES and text and not readings(text):
            settings[key] = text
        elif not is_missing(text) and key not in settings and key not in bad:
            text = "".join(LIMIT.findall(flags.get(f"l_{heading}", ""))) + text
            try:
                if is_null(conversion.column, value := number(text, mark)):
                    notes.append(f'{heading} = "{text}" is taken to mean no value')
                else:
                    settings[key] = conversion.apply(value)
            except NumberError as error:
                bad[key] = f'{heading} = "{text}" {error}'
    spectroscopic = settings.pop(SPECTROSCOPIC, None)
    # A bad optional value is only a note, and so is a limit on a value that the star does not need.
    third = [key for key in STELLAR if key in settings][2:3]
    spare = [HELIUM, *(STELLAR[STELLAR.index(third[0]) :] if third else [])]
    faults = [
        t for k, t in bad.items() if k not in OPTIONAL and not (k in spare and LIMIT.search(t))
    ]
    try:
        if spectroscopic and TEFF in settings and LOG_G not in {*settings, *bad} and not third:
            ratio = spectroscopic_luminosity(float(settings[TEFF]), 0) / float(spectroscopic)
            settings[LOG_G] = round(math.log10(ratio), 4)
        overruled = contradictions(settings)
        doubts = [*overruled.values(), *filter(None, [implausibility(settings)])]
    except (ArithmeticError, ValueError):
        return {}, "its numbers are those of no star; check their units", ""
    notes += [f"{text}, so it is not used" for text in bad.values() if text not in faults]
    kept = {key: value for key, value in settings.items() if key not in overruled}
    return kept, "; ".join(faults), "; ".join([*notes, *doubts])

"""From the bytes of a table to rows of cells."""

import codecs
import contextlib
import csv
import itertools
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

FIXED = "the widths of a rule"
SEPARATORS = ("\t", ";", "|", ",", FIXED, " ")
LONGEST_ROW = 100
"""In lines, for a row whose quoted cells hold line breaks."""
# UTF-32's marks begin with those of UTF-16, so they come first.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class TableError(ValueError):
    """A fault that concerns the whole table."""


class Row(NamedTuple):
    line: int
    cells: list[str]


def decode(data: bytes) -> str:
    encodings = [name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)]
    if data.count(0) > len(data) / 4:
        encodings.append("utf-16-be" if data[0] == 0 else "utf-16-le")
    # Code pages agree on digits and headings, so a wrong one spoils only a star's name.
    text = data.decode("cp1252", errors="replace")
    for encoding in reversed([*encodings, "utf-8"]):
        with contextlib.suppress(UnicodeDecodeError):
            text = data.decode(encoding)
    return re.sub(r"\r+\n?", "\n", text.replace("\ufeff", "").rstrip("\x1a\0"))


def split(text: str, separator: str, lines_above: int = 0) -> list[Row]:
    """The rows that are not blank, with the spaces around their cells removed."""
    if separator == " ":
        text = "\n".join(line.rstrip() for line in text.replace("\t", " ").split("\n"))
    rows = split_by_rule(text) if separator == FIXED else split_at(text.split("\n"), separator)
    return [Row(line + lines_above, cells) for line, cells in rows if any(cells)]


def split_at(lines: list[str], separator: str) -> Iterator[Row]:
    """As CSV, in which a quoted cell may span lines. A stray quotation mark is plain text."""
    at = width = 0
    while at < len(lines):
        count = 1
        if (quoted := quoted_row(lines[at : at + LONGEST_ROW], separator, width)) is None:
            cells = plain_cells(lines[at], separator)
        else:
            cells, count = quoted
        at, width = at + count, len(cells) if len(cells) > 2 else width
        yield Row(at, [clean(cell) for cell in cells])


def plain_cells(line: str, separator: str) -> list[str]:
    return line.split(None if separator == " " else separator)


def quoted_row(lines: list[str], separator: str, width: int) -> tuple[list[str], int] | None:
    """The first row and its number of lines. None if it has no quotation marks, or stray ones.

    `width` is the number of cells in the row above.
    """
    if '"' not in lines[0] or (lines[0].startswith("#") and lines[0].count('"') % 2):
        return None
    ended = [*(f"{line}\n" for line in lines), "\n"]
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    try:
        cells = next(reader)
    except csv.Error:
        return None
    is_unclosed = reader.line_num > len(lines)
    first, *others = (len(plain_cells(line, separator)) for line in lines[: reader.line_num])
    # A cell holds other rows if its lines, read by themselves, are whole rows.
    swallows_rows = any("\n" in cell and cell.count(separator) > 1 for cell in cells) and (
        min(first, max(others, default=0)) >= max(3, width or first)
    )
    # Two ditto marks side by side would quote the separator between them.
    has_dittos = separator != " " and separator in cells
    return None if is_unclosed or swallows_rows or has_dittos else (cells, reader.line_num)


def split_by_rule(text: str) -> list[Row]:
    """Each column begins where its dashes do. A line that does not keep to that stays whole."""
    rule = max(re.findall(r"(?m)^ *-+(?: +-+){2,} *$", text), key=len, default="")
    cuts, rows = [dashes.start() for dashes in re.finditer("-+", rule)][1:], []
    for number, line in enumerate(text.split("\n") if rule else [], 1):
        at = [] if any(line[cut - 1 : cut].strip() for cut in cuts) else cuts
        spans = itertools.pairwise([0, *at, len(line)])
        rows.append(Row(number, [clean(line[start:end]) for start, end in spans]))
    return rows


def clean(cell: str) -> str:
    cell = re.sub("[\u200b-\u200f]", "", unicodedata.normalize("NFC", cell))
    # Excel's ="text" and 'text, and quotation marks that are not CSV's own.
    cell = re.sub(r"""^\s*(?:="(.*)"|['‘“](.*)['’”]|'(.*))\s*$""", r"\1\2\3", cell)
    return " ".join(cell.split())

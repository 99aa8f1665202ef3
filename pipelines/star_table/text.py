"""From the bytes of a table to rows of cells."""

import codecs
import csv
import gzip
import io
import re
import unicodedata
import zlib
from pathlib import Path
from typing import NamedTuple

SEPARATORS = ("\t", ";", "|", ",", " ")
# UTF-32's marks begin with those of UTF-16, so they come first.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook or a ZIP archive",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"SIMPLE  =": "a FITS file",
    b"<?xml": "an XML file, such as a VOTable",
}


class TableError(ValueError):
    """A fault that concerns the whole table."""


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
        if data.startswith(b"\x1f\x8b"):
            data = gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise TableError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    for start, kind in OTHER_FORMATS.items():
        if data.startswith(start):
            raise TableError(f"this is {kind}; save the table as CSV")
    text = decode(data).replace("\ufeff", "").rstrip("\x1a\0")
    return re.sub(r"\r+\n?", "\n", text)


def decode(data: bytes) -> str:
    encodings = [name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)]
    if data.count(0) > len(data) / 4:
        encodings.append("utf-16-be" if data[0] == 0 else "utf-16-le")
    for encoding in [*encodings, "utf-8"]:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    # Code pages agree on digits and headings, so a wrong one spoils only a star's name.
    return data.decode("cp1252", errors="replace")


def split(text: str, separator: str) -> list[Row]:
    """The rows that are not blank, with the spaces around their cells removed."""
    if separator == " ":
        text = re.sub(r"[^\S\n]*$", "", text.replace("\t", " "), flags=re.MULTILINE)
    # A stray quotation mark in a comment would swallow the rows below it.
    text = re.sub(r'^#[^"\n]*"[^"\n]*(?:"[^"\n]*"[^"\n]*)*$', "#", text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = [Row(reader.line_num, [clean(cell) for cell in cells]) for cells in reader]
    except csv.Error:
        return []
    return [row for row in rows if any(row.cells)]


def clean(cell: str) -> str:
    cell = re.sub("[\u200b-\u200f]", "", unicodedata.normalize("NFC", cell))
    # Excel's ="text" and 'text, and quotation marks that are not CSV's own.
    cell = re.sub(r"""^\s*(?:="(.*)"|['‘“](.*)['’”]|'(.*))\s*$""", r"\1\2\3", cell)
    return " ".join(cell.split())

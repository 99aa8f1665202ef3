"""From a file of any format to the tables in it, as rows of text."""

import gzip
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ldi.star_table.text import SEPARATORS, Row, TableError, clean, decode, split

# How each format that astropy reads is known, near the start of its file.
SIGNATURES = {
    "fits": rb"\ASIMPLE  =",
    "parquet": rb"\APAR1",
    "votable": rb"<VOTABLE",
    "ascii.ecsv": rb"\A\W*# %ECSV",
    "ascii.cds": rb"Byte-by-byte Description of file",
    "ascii.ipac": rb"(?m)^\|\s*(char|double|float|real|int|long)\s*\|",
}
# Replacements that turn TeX into plain text, in this order. \v marks the end of a row.
FROM_TEX = [
    (r"(?<!\\)%.*", ""),
    (r"\\(math(cal|scr)\W*|cal\W+)L", "ℒ"),
    # Whatever ends a row.
    (r"\\(\\\*?(\[.*?\])?|tabularnewline|tablehead|startdata|enddata)", "\v"),
    (r"\\(end(firsthead|head|foot|lastfoot)|tableline|tablebreak|newpage|(no)?pagebreak)", "\v"),
    (r"\\(hline|(top|mid|bottom)rule|addlinespace)(\[.*?\])?", "\v"),
    (r"\\(cline|cmidrule)[^{]*\{.*?\}", "\v"),
    (r"\\(cutinhead|sidehead)(.*)", lambda at: at[2] + "\v"),
    # Spacing, colours and labels.
    (r"\\(rule(\[.*?\])?\{.*?\}|(row|cell)color(\[.*?\])?|label)\{.*?\}", ""),
    (r"\\((small|med|big)skip|object(name)?(\[.*?\])?|relax|noindent|q?quad)(?![a-z])", ""),
    (r"\\(tablenotemark|tablefootmark|footnotemark|cite\w*|phantom|[hv]space|noalign)\{.*?\}+", ""),
    (r"\\multi(?:column|row)\{1\}\{.*?\}", ""),
    (r"\\multicolumn\{(\d+)\}\{.*?\}([^&\v]*)", lambda at: at[2] + "&" * (int(at[1]) - 1)),
    # Error bars and footnotes.
    (r"(?<=[\d$} ])(\{\})?([_^]\{ *[-+][\d.]+ *\}){2}|\^\{?(\(?[a-z*,]+\)?|\\dag\w*)\}?(?=\$)", ""),
    (
        r"\\(math|text)\w+|\\(rm|it|bf|colhead|mbox|ph[nsd]|nodata|[lc]?dots|left|right)(?![a-z])",
        "",
    ),
    (r"\\pm", "±"),
    (r"\\(times|cdot)", "×"),
    (r"\\(leq?|la|lesssim)(?![a-z])", "<"),
    (r"\\(geq?|ga|gtrsim)(?![a-z])", ">"),
    (r"~|\\[,;! ]|\n", " "),
    (r"\\(sim|approx)", "~"),
    (r"--(?=\$?\d)", "-"),
    (r"\\&", "+"),
    (r"[\\${}]", ""),
]


@dataclass(frozen=True)
class Sheet:
    splittings: dict[str, list[Row]]
    """Its rows, under each separator that it may have."""
    ucds: dict[str, str] = field(default_factory=dict)
    descriptions: dict[str, str] = field(default_factory=dict)
    row_word: str = "line"


def read_sheets(path: Path) -> list[Sheet]:
    kind = "it"
    try:
        data = path.read_bytes()
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
        with warnings.catch_warnings(action="ignore"):
            if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
                kind = "it as an xlsx workbook (save the table as CSV or xlsx)"
                return list(from_workbook(data))
            for name, signature in SIGNATURES.items():
                if re.search(signature, data[:100_000]):
                    kind = f"it as {name}"
                    return [from_astropy(table) for table in astropy_tables(data, name)]
            if table := described_by_readme(path):
                return [from_astropy(table)]
    # The readers raise errors of every kind on a damaged file.
    except Exception as error:
        raise TableError(f"cannot read {kind}: {getattr(error, 'strerror', 0) or error}") from None
    text = decode(data)
    return list(from_tex(text) if re.search(r"\\(begin\{|startdata)", text) else from_text(text))


def astropy_tables(data: bytes, kind: str) -> list[Any]:
    from astropy.io import fits, votable
    from astropy.table import Table

    if kind == "fits":
        parts = fits.HDUList.fromstring(data)
        tables = [part for part in parts if isinstance(part, fits.BinTableHDU | fits.TableHDU)]
        return [Table.read(part, unit_parse_strict="silent") for part in tables]
    if kind == "votable":
        parts = votable.parse(io.BytesIO(data), verify="ignore").iter_tables()
        return [part.to_table(use_names_over_ids=True) for part in parts]
    source = io.BytesIO(data) if kind == "parquet" else decode(data).split("\n")
    return [Table.read(source, format=kind)]


def described_by_readme(path: Path) -> Any:
    """At the CDS, a table of fixed widths has its columns in the ReadMe beside it."""
    readme, name = path.with_name("ReadMe"), re.escape(path.name.removesuffix(".gz"))
    if readme.is_file() and re.search(rf"(?m)^ ?{name} +\d+ +\d+ ", decode(readme.read_bytes())):
        from astropy.table import Table

        return Table.read(path, readme=str(readme), format="ascii.cds")
    return None


def from_astropy(table: Any) -> Sheet:
    """In the layout of VizieR: headings, units, a rule and the rows."""
    columns = {name: table[name] for name in table.colnames if hasattr(table[name], "unit")}
    units = [f"({each.unit})" if each.unit is not None else "" for each in columns.values()]
    rows = [Row(0, list(columns)), Row(0, units), Row(0, ["--"])]
    values = (getattr(each, "value", each) for each in columns.values())
    for line, cells in enumerate(zip(*values, strict=True), 1):
        texts = (
            cell.decode(errors="replace") if isinstance(cell, bytes) else cell for cell in cells
        )
        rows.append(Row(line, [clean(str(text)) for text in texts]))
    ucds = {name: (each.info.meta or {}).get("ucd", "") for name, each in columns.items()}
    notes = {name: each.info.description or "" for name, each in columns.items()}
    return Sheet({",": rows}, ucds, notes, "row")


def from_workbook(data: bytes) -> Iterator[Sheet]:
    import openpyxl

    for sheet in openpyxl.load_workbook(io.BytesIO(data), data_only=True):
        texts = ([clean("" if at is None else str(at)) for at in row] for row in sheet.values)
        rows = [Row(line, cells) for line, cells in enumerate(texts, 1) if any(cells)]
        yield Sheet({",": rows}, row_word=f"sheet {sheet.title}, row")


def from_tex(text: str) -> Iterator[Sheet]:
    """astropy's readers take neither two rows of headings nor the TeX within the cells."""
    for table in re.split(r"\\begin\{(?:tabular|deluxetable|longtable).*", text)[1:] or [text]:
        table = re.split(r"\\end(?:data|\{(?:tabular|longtable))", table)[0]
        for pattern, plain in FROM_TEX:
            table = re.sub(pattern, plain, table)  # type: ignore[call-overload]
        cells = ([clean(cell) for cell in row.split("&")] for row in table.split("\v"))
        rows = [Row(line, each) for line, each in enumerate(filter(any, cells), 1)]
        yield Sheet({",": rows}, row_word="row")


def from_text(text: str) -> Iterator[Sheet]:
    """VizieR puts several tables in one file, and describes their columns in comments."""
    lines_above = 0
    for part in re.split(r"(?m)^(?=#Table\s)", text):
        described = re.findall(r"(?m)^#Column\t(.*?)\t.*?\t(.*)\[ucd=(.*)\]", part)
        ucds, notes = ({each[0]: each[at] for each in described} for at in (2, 1))
        yield Sheet({mark: split(part, mark, lines_above) for mark in SEPARATORS}, ucds, notes)
        lines_above += part.count("\n")

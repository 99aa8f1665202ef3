"""Numbers as people write them, with a decimal point or a decimal comma."""

import functools
import math
import re
from collections.abc import Iterable

MISSING = re.compile(r"[-–—.?…]*|\\n|#?n/?a|nan|null|none", re.IGNORECASE)
SIGNS = str.maketrans("−–⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹．，", "---+0123456789.,")
# The marks of an approximate or uncertain value, and its error bar.
ADORNMENTS = re.compile(r"^[~≈]|(±|\+/?-)[\d.,]+$|:$")
LIMIT = re.compile("[<>≤≥≲≳]")


class NumberError(ValueError):
    """Says why a cell is not one number."""


def is_missing(cell: str) -> bool:
    return bool(MISSING.fullmatch(cell))


@functools.lru_cache(1 << 16)
def readings(cell: str) -> dict[str, float]:
    """The cell's value for each decimal mark with which it is a number."""
    text = re.sub(r"(?<=\d)[ '’_](?=\d{3}(?!\d))", "", cell).lower()
    text = re.sub(r" ?[x×*·] ?10(\^|\*\*|(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹+-]))|(?<=\d)d(?=[+-]?\d)", "e", text)
    text = ADORNMENTS.sub("", re.sub(r" ?([±~≈]|\+/?-) ?", r"\1", text.translate(SIGNS)))
    values = {}
    for mark, grouping in (".,", ",."):
        whole = rf"(\d+|[1-9]\d{{0,2}}([{grouping}]\d{{3}})+(?!\d*e))"
        if re.fullmatch(rf"[+-]?({whole}([{mark}]\d*)?|[{mark}]\d+)(e[+-]?\d+)?", text):
            values[mark] = float(text.replace(grouping, "").replace(mark, "."))
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


def decimal_mark(cells: Iterable[str], separator: str) -> str | None:
    """The mark that the cells agree on. None means that 1,234 and 1.234 have two readings."""
    cells = list(cells)
    marks = {next(iter(values)) for values in map(readings, cells) if len(values) == 1}
    if marks:
        return marks.pop() if len(marks) == 1 else None
    # Where the comma is the decimal mark, spreadsheets separate cells with semicolons.
    has_commas = any("," in cell for cell in cells)
    return "." if separator == "," or (separator != ";" and not has_commas) else None


def number(cell: str, mark: str | None) -> float:
    values = readings(cell)
    if len(set(values.values())) == 1:
        return next(iter(values.values()))
    if mark in values:
        return values[mark]
    if values:
        one, other = sorted(values.values())
        raise NumberError(f"can be {one:g} or {other:g}; write it without a mark for thousands")
    if LIMIT.search(cell):
        raise NumberError("is a limit, and no measurement")
    raise NumberError("is not a number; write one value, without a unit")

"""Numbers and tables as Markdown."""

import math
from collections.abc import Iterable, Sequence

from ldi.formatting import with_error

NONE = "–"


def measured(value: float | None, error: float | None = None) -> str:
    """A value to the precision of its error, or a dash if there is none."""
    return NONE if value is None or not math.isfinite(value) else with_error(value, error)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)

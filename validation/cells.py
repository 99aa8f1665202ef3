"""Numbers and tables as Markdown."""

import math
from collections.abc import Iterable, Sequence

NONE = "–"


def measured(value: float | None, error: float | None = None) -> str:
    """A value to the precision of its error, in at most four figures; three without an error."""
    if value is None or not math.isfinite(value):
        return NONE
    power = math.floor(math.log10(abs(value))) if value else 0
    if not -4 < power < 5:
        mantissa = measured(value / 10**power, None if error is None else error / 10**power)
        return f"({mantissa})e{power}" if "±" in mantissa else f"{mantissa}e{power}"
    if error is None or not error > 0:
        return f"{value:.{max(0, 2 - power)}f}"
    digits = max(0, min(3 - power, 1 - math.floor(math.log10(3 * error))))
    shown = f"{value:.{digits}f}"
    return f"{shown} ± {error:.{digits}f}" if round(error, digits) else shown


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)

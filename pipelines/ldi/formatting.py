"""A value with its error, as text."""

import math

MOST_DIGITS = 4


def with_error(value: float, error: float | None = None, digits: int = 3) -> str:
    """The value rounded to its error, by the same rule as in the report.

    The error keeps two digits if it begins with 1 or 2, and otherwise one. The value shows at most
    four digits, and an error beyond those is left out. Without an error the value keeps `digits`.
    Both numbers have the same exponent, and `float` reads each: 1.59e-06 ± 0.10e-06.
    """
    if not math.isfinite(value):
        return str(value)
    has_error = error is not None and 0 < error < math.inf
    error = error if error and has_error else 0.0
    first = math.floor(math.log10(max(abs(value), error) or 1))
    last = first + 1 - digits
    if error:
        last = max(math.floor(math.log10(error / 2.95)), first + 1 - MOST_DIGITS)
    exponent = 0 if -3 <= first <= 4 else first

    def shown(number: float) -> str:
        mantissa = round(number / 10.0**last) * 10.0 ** (last - exponent)
        return f"{mantissa:.{max(0, exponent - last)}f}" + (f"e{exponent:+03}" if exponent else "")

    return f"{shown(value)} ± {shown(error)}" if error >= 0.5 * 10.0**last else shown(value)

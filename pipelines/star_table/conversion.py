"""From a column's numbers to the values of its configuration key."""

import math
from dataclasses import dataclass
from statistics import median

from star_table.columns import LOG_G, LUMINOSITY, METALLICITY, TEFF, Column, size_of_unit
from star_table.numerals import NumberError, readings
from star_table.text import TableError


@dataclass(frozen=True)
class Conversion:
    column: Column
    unit_size: float

    def apply(self, value: float) -> float:
        try:
            if self.column.key == LOG_G:
                value = value if self.column.is_logarithm else math.log10(value)
                value += math.log10(self.unit_size)
            else:
                value = (10**value if self.column.is_logarithm else value) * self.unit_size
        except OverflowError:
            raise NumberError("is too large for a logarithm") from None
        except ValueError:
            raise NumberError("must be positive") from None
        # Rounded, so that every machine and every spelling of a number give the same model.
        return float(f"{value:.10g}")

    def __str__(self) -> str:
        value = self.column.heading
        if self.column.is_logarithm != (self.column.key == LOG_G):
            value = f"10^({value})" if self.column.is_logarithm else f"log10({value})"
        if self.unit_size != 1 and self.column.key == LOG_G:
            value += f" + {math.log10(self.unit_size):g}"
        elif self.unit_size != 1:
            value += f" × {self.unit_size:g}"
        return f"{self.column.key} = {value}"


def conversion_of(column: Column, cells: list[str], mark: str | None) -> Conversion:
    """Refuses a column whose numbers would give a valid star, but not the one that is meant."""
    size = size_of_unit(column)
    values = [each.get(mark or ".", max(each.values())) for each in map(readings, cells) if each]
    if not values or column.is_logarithm or size != 1:
        return Conversion(column, size)
    typical, heading = median(values), column.heading
    if column.key in (TEFF, LUMINOSITY, LOG_G) and typical < 8:
        raise TableError(f'"{heading}" seems to hold logarithms; if so, head it "log {heading}"')
    if column.key == METALLICITY and typical < 0.05 and not column.unit:
        raise TableError(
            f'"{heading}" seems to hold mass fractions or logarithms; give the ratio to the Sun\'s'
            ' under the heading "Z/Zsun", or its logarithm under "[M/H]"'
        )
    # No star is as cool as 300 K.
    is_in_kilokelvin = column.key == TEFF and not column.unit and typical < 300
    return Conversion(column, 1e3 if is_in_kilokelvin else 1)

"""From a column's numbers to the values of its configuration key."""

import contextlib
import math
import re
from dataclasses import dataclass, replace
from statistics import median

from ldi.star_table import columns as keys
from ldi.star_table.columns import LOG_G, Column
from ldi.star_table.numerals import NumberError
from ldi.summaries import unit_of

# A column whose median lies outside these does not hold what its heading says.
PLAUSIBLE = {
    keys.TEFF: (300, math.inf, 'logarithms; if so, head it "logTeff"'),
    keys.LUMINOSITY: (8, math.inf, 'logarithms; if so, head it "logL"'),
    keys.HELIUM: (0, 2, 'per cent or logarithms; give atoms for each hydrogen atom, or "He/H (%)"'),
    keys.MDOT: (1e-14, 1e-2, 'no M☉/yr; head it "log Mdot" or as in "Mdot (1e-6 Msun/yr)"'),
    keys.V_INF: (20, 2e4, "no km/s; give its unit"),
    keys.V_MACRO: (1, 1000, "no km/s; give its unit"),
    keys.NU_CHAR: (0.01, 100, 'no frequencies per day; give its unit, as in "nu_char (uHz)"'),
    keys.MASS: (0, math.inf, "magnitudes"),
}


class Doubt(ValueError):
    """Says why a column could be misread."""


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
        # To ldi-init, 0 would mean that the value is not given.
        if value <= 0 and self.column.key in (*keys.STELLAR, *keys.OPTIONAL):
            raise NumberError("must be positive")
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


def is_null(column: Column, value: float) -> bool:
    """Whether this is a row of nines that stands for no value, such as -9.99 or 9999.

    Nines that could be a measurement, such as R = 9.99 or v∞ = 999, are taken as one.
    """
    nines = f"{abs(value):.10g}".replace(".", "")
    if column.key not in keys.QUANTITIES or nines.strip("9") or abs(value) < 9:
        return False
    if value < 0:
        return column.key != keys.MDOT or len(nines) > 2 or value <= -99
    if column.is_logarithm or column.key in (LOG_G, keys.HELIUM, keys.METALLICITY):
        return len(nines) > 2 or (len(nines) > 1 and column.key != keys.HELIUM)
    return value >= {keys.TEFF: 99999, keys.LUMINOSITY: 99999999, keys.V_INF: 9999}.get(
        column.key, 999
    )


def size_of_unit(column: Column) -> float:
    if size := keys.unit_size(column.unit, column.key):
        return size
    from astropy import units

    text = re.sub(r"^[(\[]*(?:(?:log|dex)\()?|[)\]]+$", "", column.unit.strip())
    own = {LOG_G: "cm/s2", keys.SPECTROSCOPIC: "Lsun"}.get(column.key, unit_of(column.key))
    for spelling in ("generic", "cds", "vounit"):
        with contextlib.suppress(ValueError, TypeError):
            return float(units.Unit(text, format=spelling).to(own))
    raise Doubt(f'has the unit "{text}", which is not known; convert it to K, cgs or solar units')


def conversion_of(column: Column, values: list[float], description: str) -> Conversion:
    """Refuses a column whose numbers would give a valid star, but not the one that is meant."""
    size, key = size_of_unit(column), column.key
    if not values:
        return Conversion(column, size)
    typical, is_bare = median(values), not column.is_logarithm and size == 1
    if key == keys.HELIUM and re.search("mass.fraction|by mass", description.lower()):
        raise Doubt("holds mass fractions; give helium atoms for each hydrogen atom")
    if key == keys.METALLICITY and is_bare and typical < 0.05 and not column.unit:
        cure = 'give the ratio to the Sun\'s under "Z/Zsun", or its logarithm under "[M/H]"'
        raise Doubt(f"seems to hold mass fractions or logarithms; {cure}")
    # No hot star has a gravity of 8 cm/s², or is as cool as 300 K.
    if key == LOG_G and is_bare and typical < 8:
        column = replace(column, is_logarithm=True)
    if key == keys.TEFF and is_bare and not column.unit and 8 <= typical < 300:
        size = 1e3
    if key == keys.SPECTROSCOPIC and is_bare and typical < 8:
        column = replace(column, is_logarithm=True)
    # The CDS writes [-] for a logarithm, and authors for a pure number.
    if key == keys.HELIUM and 0 < typical < 1 and "log" not in column.heading.lower():
        column = replace(column, is_logarithm=False)
    value = (10 ** min(typical, 99) if column.is_logarithm else typical) * size
    least, most, guess = PLAUSIBLE.get(key, (-math.inf, math.inf, ""))
    if not least <= value <= most and not (key == keys.LUMINOSITY and column.is_logarithm):
        raise Doubt(f"seems to hold {guess}")
    return Conversion(column, size)

"""T_eff, log g, R, L and M, related by L = 4πR²σT_eff⁴ and g = GM/R²."""

import math
from collections.abc import Mapping
from typing import Any

from ldi.star_table.columns import LOG_G, LUMINOSITY, MASS, RADIUS, TEFF

# The IAU's nominal values, and the rounding that ldi-init allows. A test checks both against it.
SOLAR_TEFF_K, SOLAR_LOG_G, ROUNDING_DEX = 5772, math.log10(1.3271244e26 / 6.957e10**2), 0.05


def completed(given: Mapping[str, Any]) -> dict[str, float]:
    """The parameters that follow from `given`. L and M are derived from the others if possible."""
    per_area = {LUMINOSITY: (given[TEFF] / SOLAR_TEFF_K) ** 4} if TEFF in given else {}
    per_area |= {MASS: 10 ** (given[LOG_G] - SOLAR_LOG_G)} if LOG_G in given else {}
    radii = (math.sqrt(given[key] / per_area[key]) for key in per_area if key in given)
    if not (radius := given.get(RADIUS) or next(radii, None)):
        return {}
    star = {key: given[key] for key in (LUMINOSITY, MASS) if key in given} | {RADIUS: radius}
    star |= {key: each * radius**2 for key, each in per_area.items()}
    if LUMINOSITY in star:
        star[TEFF] = SOLAR_TEFF_K * (star[LUMINOSITY] / radius**2) ** 0.25
    if MASS in star:
        star[LOG_G] = SOLAR_LOG_G + math.log10(star[MASS] / radius**2)
    return star


def spectroscopic_luminosity(teff_k: float, log_g: float) -> float:
    """ℒ = T_eff⁴/g in solar units, which equals L/M in solar units."""
    return float((teff_k / SOLAR_TEFF_K) ** 4 * 10 ** (SOLAR_LOG_G - log_g))


def implausibility(given: Mapping[str, Any]) -> str:
    """A note if the star's mass or radius does not suit its temperature, as after a wrong unit.

    The limits are ours, and loose. A dwarf has roughly M = 2.3 t^1.85 M☉ and R = 1.7 t^1.1 R☉, with
    t = T_eff/10 kK. A quarter of those leaves room for any ordinary star, but not for a subdwarf or
    a stripped star. No star is known to exceed 400 M☉, or 2e7 L☉.
    """
    star = completed(given)
    if not (teff := star.get(TEFF, given.get(TEFF))):
        return ""
    t = teff / 1e4
    limits = {
        MASS: ("M", 2.3 / 4 * t**1.85 * (t > 0.8), 400),
        RADIUS: ("R", 1.7 / 4 * t**1.1 * (t > 0.8), math.sqrt(2e7) * (SOLAR_TEFF_K / teff) ** 2),
    }
    found = [
        f"{symbol} = {star[key]:.3g} {symbol}☉"
        for key, (symbol, least, most) in limits.items()
        if key in star and not least <= star[key] <= most
    ]
    cure = "check the table's columns and units, unless this is a Wolf-Rayet star or a subdwarf"
    return f"{' with '.join(found)} is implausible at {teff:.0f} K, so {cure}" if found else ""


def contradictions(given: Mapping[str, Any]) -> dict[str, str]:
    """A note for L, and for M, if the table's value contradicts T_eff, log g and R."""
    star = completed(given)
    return {
        key: f"the table's {name} = {given[key]:.3g} is not used: {cause} give {star[key]:.3g}"
        for key, name, cause in ((LUMINOSITY, "L", "T_eff and R"), (MASS, "M", "log g and R"))
        if key in given and star and abs(math.log10(given[key] / star[key])) > ROUNDING_DEX - 1e-5
    }

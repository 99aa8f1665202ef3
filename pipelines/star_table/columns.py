"""What a column holds, from its heading and its unit."""

import re
import unicodedata
from dataclasses import dataclass

from star_table.text import TableError

TEFF, LOG_G, RADIUS = "star.teff_k", "star.log_g", "star.radius_rsun"
LUMINOSITY, MASS = "star.luminosity_lsun", "star.mass_msun"
HELIUM, METALLICITY = "star.helium", "star.metallicity"

# For each key, its headings and its units with their sizes, both as `squeezed` leaves them.
QUANTITIES: dict[str, tuple[str, dict[str, float]]] = {
    TEFF: (
        "teff|t|temp|temperature|effectivetemperature",
        {"k": 1, "kelvin": 1, "kk": 1e3, "1000k": 1e3},
    ),
    LOG_G: (
        "g|grav|gravity|surfacegravity",
        {"cgs": 1, "cms2": 1, "cms-2": 1, "ms2": 100, "ms-2": 100},
    ),
    RADIUS: ("r|rad|radius", {"rsun": 1, "sun": 1, "sunrad": 1, "sunradii": 1}),
    LUMINOSITY: ("l|lbol|lum|luminosity", {"lsun": 1, "sun": 1, "sunlum": 1}),
    MASS: ("m|mass|mspec", {"msun": 1, "sun": 1, "sunmass": 1, "sunmasses": 1}),
    HELIUM: ("helium|heh|nhenh|yhe", {}),
    METALLICITY: ("z|metallicity|feh|mh", {"zsun": 1, "sun": 1}),
}
# The best heading for a star's name comes first.
NAME_HEADINGS = [
    "name",
    "starname",
    "star",
    "object",
    "target",
    "mainid",
    "simbadname",
    "id",
    "identifier",
    "source",
    "hd",
]
CONFIG_KEY = re.compile(r"(star|lines|grid|boundary|init|radiation|time|output)\.[a-z0-9_]+")
POWER_OF_TEN = re.compile(r"(?:1e|10)\+?(-?[1-9]\d?)")
# With such a unit, R is a magnitude, l a longitude and Z a height.
UNITS_OF_OTHER_QUANTITIES = {"mag", "deg", "pc", "kpc"}


@dataclass(frozen=True)
class Column:
    heading: str
    key: str
    is_logarithm: bool = False
    unit: str = ""


def squeezed(text: str) -> str:
    """Lower case, with one word for the Sun, and without spaces, brackets and the like."""
    text = unicodedata.normalize("NFKC", text).lower().replace("−", "-")
    text = re.sub(r"[☉⊙]|\\odot|solar|sol", "sun", text)
    return re.sub(r"[^a-z0-9+-]|-(?!\d)", "", text)


def column_of(heading: str) -> Column | None:
    """None if the heading names nothing that describes a star."""
    if CONFIG_KEY.fullmatch(key := heading.lower()):
        return Column(heading, key, is_logarithm=key == LOG_G)
    text = squeezed(heading)
    bare = re.sub("^(log10|log|lg)", "", text)
    for key, (headings, units) in QUANTITIES.items():
        for name in sorted(headings.split("|"), key=len, reverse=True):
            if not (match := re.fullmatch(rf"(?:stellar)?{name}(?:star)?(?:in(?=.))?(.*)", bare)):
                continue
            if match[1] in UNITS_OF_OTHER_QUANTITIES:
                return None
            # "Teff [K]" may have any unit, which is then checked; "TeffErr" is another column.
            before_unit = squeezed(re.split(r"(?<=.)[(\[]", heading)[0])
            has_unit = before_unit.endswith(bare.removesuffix(match[1])) and before_unit != text
            has_unit = has_unit and not re.search(r"err|unc|sig|min|max|±", heading.lower())

            if not match[1] or has_unit or unit_size(match[1], units):
                is_logarithm = bare != text or name in ("feh", "mh") or "dex" in match[1]
                return Column(heading, key, is_logarithm, match[1])
    return None


def unit_size(unit: str, units: dict[str, float]) -> float | None:
    """In the key's own unit, for a squeezed unit such as 10+3k; None if it is not known."""
    unit = re.sub("^(log10|log|dex)|dex$", "", unit)
    power = POWER_OF_TEN.match(unit)
    size = (units | {"": 1}).get(unit[power.end() :] if power else unit)
    return size and size * 10.0 ** int(power[1] if power else 0)


def size_of_unit(column: Column) -> float:
    size = unit_size(column.unit, QUANTITIES.get(column.key, ("", {}))[1])
    if size is None:
        raise TableError(
            f'the column "{column.heading}" is taken for {column.key}, but its unit "{column.unit}"'
            " is not known; convert it to K, cm/s² or solar units, or give it another heading"
        )
    return size

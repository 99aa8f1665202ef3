"""What a column holds, from its heading and its unit."""

import functools
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ldi.model import CONFIG_TABLES

TEFF, LOG_G, RADIUS = "star.teff_k", "star.log_g", "star.radius_rsun"
LUMINOSITY, MASS = "star.luminosity_lsun", "star.mass_msun"
HELIUM, METALLICITY = "star.helium", "star.metallicity"
MDOT, V_INF = "star.mdot_msun_yr", "star.v_inf_kms"
V_MACRO, NU_CHAR = "star.v_macro_kms", "star.nu_char_per_day"
SPECTROSCOPIC = "spectroscopic luminosity"
"""ℒ = T_eff⁴/g in solar units. It is no configuration key, and gives log g, not the radius."""
# Three of these fix a star. If more are given and contradict each other, the earlier ones are used.
STELLAR = [TEFF, LOG_G, RADIUS, LUMINOSITY, MASS]
TARGETS = [MDOT, V_INF]
PHOTOSPHERE = [V_MACRO, NU_CHAR]
# A star can be run without these.
OPTIONAL = [*TARGETS, *PHOTOSPHERE, SPECTROSCOPIC]
EVOLUTIONARY = "mevol?|mev|mevolutionary|evolutionarymass"

# For each key: its headings in order of preference, and its units with their sizes, both as
# `squeezed` leaves them.
QUANTITIES: dict[str, tuple[list[str], dict[str, float]]] = {
    TEFF: (["teff|t|temp|(effective)?temperature"], {"k": 1, "kelvin": 1, "kk": 1e3, "1000k": 1e3}),
    LOG_G: (
        ["g(c|cor|corr|corrected|true)", "g|grav|(surface)?gravity", "g(sp|spec|eff)"],
        {"cgs": 1, "cms2": 1, "cms-2": 1, "ms2": 100, "ms-2": 100},
    ),
    RADIUS: (["r|rad|radius"], dict.fromkeys(["rsun", "sun", "sunrad", "sunradii"], 1)),
    LUMINOSITY: (["l|lbol|lum|luminosity"], dict.fromkeys(["lsun", "sun", "sunlum"], 1)),
    MASS: (
        ["msp|mspec", "m|mass", EVOLUTIONARY],
        dict.fromkeys(["msun", "sun", "sunmass", "sunmasses"], 1),
    ),
    HELIUM: (["helium|heh|nhenh|yhe"], {"percent": 0.01, "bynumber": 1}),
    METALLICITY: (["z|metallicity|feh|mh"], {"zsun": 1, "sun": 1}),
    MDOT: (
        ["mdot|dotm|dmdt|mloss|(rate)?massloss(rate)?"],
        {f"{sun}{year}": 1 for sun in ("msun", "sunmass") for year in ("yr", "yr-1", "a", "a-1")},
    ),
    V_INF: (["vinf(ty|inity)?|vterm|terminal(velocity|speed)"], {"kms": 1, "kms-1": 1}),
    V_MACRO: (
        ["vmac(ro)?(rt)?|macroturbulence|macroturbulent(velocity|speed)|(theta|zeta)rt"],
        {"kms": 1, "kms-1": 1},
    ),
    NU_CHAR: (
        ["nuchar|characteristicfrequency"],
        dict.fromkeys(["perday", "d-1", "day-1", "1d", "1day", "cd", "cd-1"], 1) | {"uhz": 0.0864},
    ),
    SPECTROSCOPIC: (
        ["lsp|lspec|lspectroscopic|spectroscopicluminosity"],
        dict.fromkeys(["lsun", "sun", "sunlum", "lspsun", "lspecsun"], 1),
    ),
}
UCDS = {"phys.temperature.effective": TEFF, "phys.gravity": LOG_G, "phys.size.radius": RADIUS}
UCDS |= {"phys.luminosity": LUMINOSITY, "phys.mass": MASS}
# The best heading for a star's name comes first.
NAME_HEADINGS = "name starname star object target mainid simbadname id identifier source hd"
CONFIG_KEY = re.compile(rf"({'|'.join(CONFIG_TABLES)})\.[a-z0-9_]+")
# With such a unit or UCD, R is a magnitude, l a longitude and z a redshift.
OTHER_UNIT = re.compile("mag|deg|k?pc|mas|arcsec|arcmin")
OTHER_UCD = re.compile(r"(phot|pos|stat|time|src\.redshift|phys\.magabs)\b", re.IGNORECASE)
SIGNS = {"ṁ": "mdot", "∞": "inf", "%": "percent", "ν": "nu", "μ": "u", "θ": "theta", "ζ": "zeta"}
SAYS_SPECTROSCOPIC = re.compile(r"spectroscopic lum|\bL_?\{?sp|T_?\{?eff\W*4\W*/ ?g", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    heading: str
    key: str
    is_logarithm: bool = False
    unit: str = ""
    rank: int = 1
    """Of two columns for one key, that of the lower rank is preferred."""


@functools.lru_cache(4096)
def squeezed(text: str) -> str:
    """Lower case, with one word for the Sun, and without spaces, brackets and the like."""
    text = unicodedata.normalize("NFKC", re.sub("[ℒ𝓛]", "Lsp", text)).lower().replace("−", "-")
    for sign, word in SIGNS.items():
        text = text.replace(sign, word)
    text = re.sub(r"[☉⊙]|\\?odot|solar|sol", "sun", text)
    return re.sub(r"[^a-z0-9+-]|-(?!\d)", "", text)


def unit_size(unit: str, key: str) -> float | None:
    """The size of a unit such as 10+3K, in the key's own unit. None if it is not known."""
    text = re.sub("^(log10|log|dex)|dex$", "", squeezed(unit))
    power = re.match(r"x?(?:1e\+?(-?\d\d?)|10\+?(-?[1-9]\d?))", text)
    units = QUANTITIES.get(key, ([], {}))[1] | {"": 1, "1": 1}
    size = units.get(text[power.end() :] if power else text)
    return size and size * 10.0 ** int(power[1] or power[2] if power else 0)


@functools.lru_cache(4096)
def column_of(heading: str) -> Column | None:
    """None if the heading names nothing that describes a star."""
    if CONFIG_KEY.fullmatch(key := heading.lower()):
        return Column(heading, key, is_logarithm=key == LOG_G)
    if len(heading) > 80 or re.search(r"err|unc|sig|\bmin|max|±|^[\d\W]*$", key):
        return None
    text = squeezed(heading)
    bracketed = [(key[: at.start()], heading[at.start() :]) for at in re.finditer(r"[(\[]", key)]
    joined = [(text[:at], text[at:]) for at in range(1, len(text) + 1)]
    # "Teff [K]" may have any unit, which is checked later. "TeffRef" is another column.
    for splits, is_unit_known in ((bracketed, True), (joined, True), (bracketed, False)):
        for name, unit in splits:
            if (found := HEADING.fullmatch(squeezed(name))) and found.lastgroup:
                key, rank = RANKED[int(found.lastgroup[1:])][:2]
                unit = unit if re.fullmatch(r"in?", unit) else re.sub(r"^\W*in\b ?|^in", "", unit)
                if unit_size(unit, key) or not is_unit_known:
                    is_log = found["log"] or found[found.lastgroup] in ("feh", "mh")
                    is_log = is_log or re.search("log|dex", unit.lower())
                    return Column(heading, key, bool(is_log), unit, rank)
    return None


RANKED = [(key, *each) for key, (names, _) in QUANTITIES.items() for each in enumerate(names)]
ANY_NAME = "|".join(f"(?P<_{at}>{names})" for at, (_, _, names) in enumerate(RANKED))
HEADING = re.compile(rf"(?:star|stellar)?(?P<log>log10|log|lg)?(?:stellar)?(?:{ANY_NAME})(?:star)?")


def columns_of(
    headings: Sequence[str], ucds: Mapping[str, str], descriptions: Mapping[str, str]
) -> dict[int, Column]:
    """The columns by position. A UCD overrules a heading, and can identify an unknown one."""
    labels = [ucds.get(heading, "") for heading in headings]
    found = {at: column_of(heading) for at, heading in enumerate(headings)}
    columns = {at: each for at, each in found.items() if each and not OTHER_UCD.match(labels[at])}
    for ucd, key in UCDS.items():
        keys = {column.key for column in columns.values()} & set(STELLAR)
        if labels.count(ucd) == 1 and key not in keys and len(keys) < 3:
            at = labels.index(ucd)
            if at not in columns or columns[at].key != SPECTROSCOPIC:
                columns[at] = Column(headings[at], key, "log" in headings[at].lower())
    for at, column in columns.items():
        note = descriptions.get(column.heading, "")
        if column.key == LUMINOSITY and SAYS_SPECTROSCOPIC.search(note):
            columns[at] = replace(column, key=SPECTROSCOPIC)
    return columns

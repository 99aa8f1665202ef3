"""Chooses the columns to use. An ambiguous one is reported, and never guessed at."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from statistics import median

from ldi.star_table import columns as keys
from ldi.star_table.columns import Column
from ldi.star_table.conversion import Conversion, Doubt, conversion_of
from ldi.star_table.layout import Layout
from ldi.star_table.numerals import NumberError
from ldi.star_table.parameters import completed, spectroscopic_luminosity
from ldi.star_table.text import TableError

# Pairs of neighbouring headings that mark photometry or coordinates, and not R, g, z or L.
NEIGHBOURS = {"V R", "B R", "R I", "R J", "u g", "g r", "r i", "i z", "z y", "K L", "l b"}
Numbers = Mapping[int, Mapping[int, float]]
"""For each column, the numbers in it by row."""


def choose(
    layout: Layout, numbers: Numbers, descriptions: Mapping[str, str]
) -> tuple[dict[int, Conversion], list[str]]:
    """The chosen columns by position, preferred ones first, and why others were left out."""
    chosen, doubts = dict[int, Conversion](), list[tuple[str, str]]()
    remarks = list[str]()
    has_gravity = any(column.key == keys.LOG_G for column in layout.columns.values())
    order = sorted(
        layout.columns.items(), key=lambda at: (at[1].key == keys.LUMINOSITY, at[1].rank)
    )
    for at, column in order:
        # An evolutionary mass would only contradict a measured gravity.
        if has_gravity and column.key == keys.MASS and column.rank == 2:
            continue
        if is_magnitude(column, layout.headings, numbers[at]):
            cure = 'if it is the metallicity, head it "[M/H]"'
            remarks.append(f'the column "{column.heading}" seems to hold magnitudes; {cure}')
            continue
        beside = ["", *layout.headings, ""][at : at + 3 : 2]
        pairs = {f"{beside[0]} {column.heading}", f"{column.heading} {beside[1]}"}
        try:
            if pairs & NEIGHBOURS and not column.unit:
                raise Doubt("stands among magnitudes or coordinates; if it is none, give its unit")
            if column.key == keys.LUMINOSITY and holds_log_luminosity(at, chosen, numbers):
                column = replace(column, is_logarithm=True)
            note = descriptions.get(column.heading, "")
            conversion = conversion_of(column, list(numbers[at].values()), note)
            if column.key == keys.LUMINOSITY and is_spectroscopic(conversion, at, chosen, numbers):
                raise Doubt(
                    "equals T_eff⁴/g, so it seems to be the spectroscopic luminosity, which does"
                    f' not fix the radius; head it "logLsp" if it is, or else "{keys.LUMINOSITY}"'
                )
            chosen[at] = conversion
        except Doubt as doubt:
            doubts.append((column.key, f'the column "{column.heading}" ({column.key}) {doubt}'))
    for (one, first), (other, second) in combinations(list(chosen.items()), 2):
        if (
            key := first.column.key
        ) == second.column.key and first.column.rank == second.column.rank:
            ours, theirs = converted(first, numbers[one]), converted(second, numbers[other])
            if any(
                not math.isclose(ours[at], theirs[at], rel_tol=0.03) for at in {*ours} & {*theirs}
            ):
                both = f'"{first.column.heading}" and "{second.column.heading}"'
                doubts.append((key, f"{both} both give {key}, and differ"))
                chosen = {at: each for at, each in chosen.items() if each.column.key != key}
    used = {each.column.key for each in chosen.values()}
    spare = {keys.RADIUS, keys.LUMINOSITY, keys.MASS} if len(used & {*keys.STELLAR}) > 2 else set()
    for key, text in doubts:
        if key not in {*used, *spare, *keys.OPTIONAL}:
            raise TableError(f"{text}. To rename a column, or leave it out, use --column OLD=[NEW]")
    return chosen, [f"{text}. It is not used" for text in [*remarks, *(at[1] for at in doubts)]]


def is_magnitude(column: Column, headings: Sequence[str], numbers: Mapping[int, float]) -> bool:
    """Whether a heading such as M_H is the absolute magnitude in the H band, and not [M/H]."""
    if keys.squeezed(column.heading) != "mh" or re.search(r"[/\[]|^__", column.heading):
        return False
    has_other_bands = any(re.fullmatch("m(j|ks?)", keys.squeezed(each)) for each in headings)
    return has_other_bands or (bool(numbers) and not -2 < median(numbers.values()) < 1)


def is_spectroscopic(
    conversion: Conversion, at: int, chosen: Mapping[int, Conversion], numbers: Numbers
) -> bool:
    """Whether this luminosity would give every hot star a mass of 1 M☉."""
    known = {each.column.key: converted(each, numbers[place]) for place, each in chosen.items()}
    teff, log_g = known.get(keys.TEFF, {}), known.get(keys.LOG_G, {})
    misses = [
        abs(math.log10(value / spectroscopic_luminosity(teff[row], log_g[row])))
        for row, value in converted(conversion, numbers[at]).items()
        if 1e4 < teff.get(row, 0) < 1e6 and 0 < log_g.get(row, 0) < 9
    ]
    is_key = conversion.column.heading.lower() == keys.LUMINOSITY
    return bool(misses) and median(misses) < 0.05 and not is_key


def converted(conversion: Conversion, numbers: Mapping[int, float]) -> dict[int, float]:
    values = {}
    for row, value in numbers.items():
        try:
            values[row] = conversion.apply(value)
        except NumberError:
            continue
    return values


def holds_log_luminosity(at: int, chosen: Mapping[int, Conversion], numbers: Numbers) -> bool:
    """Whether the column holds log L, judged from T_eff and R and not from its heading."""
    known = {each.column.key: converted(each, numbers[place]) for place, each in chosen.items()}
    misses = []
    for row, value in numbers[at].items():
        given = {
            key: known[key][row] for key in (keys.TEFF, keys.RADIUS) if row in known.get(key, {})
        }
        if luminosity := completed(given).get(keys.LUMINOSITY):
            misses.append(abs(math.log10(luminosity) - value))
    return bool(misses) and median(misses) < 0.05


def name_position(layout: Layout, ucds: Mapping[str, str]) -> int | None:
    """For a table without a plain heading for names: an identifier, or else a spectral type."""
    others = [(at, each) for at, each in enumerate(layout.headings) if at not in layout.columns]
    labels = [f"{at} {keys.squeezed(each)} {ucds.get(each, '')}" for at, each in others]
    patterns = [r".* meta.id;meta.main", r"\d+ (target|star|obj|object)_?(name|id).*"]
    patterns += [
        r"0 (?!recno |ra|de|gl)[a-z0-9]+ (meta.id)?",
        r"\d+ (st|spt|sptype|spectraltype) .*",
    ]
    found = (at for each in patterns for at in labels if re.fullmatch(each, at))
    return next((int(label.split()[0]) for label in found), None)

"""The tables and the figure of docs/stars.md, from results.csv."""

import math
from collections.abc import Iterable
from pathlib import Path
from statistics import median

from matplotlib.figure import Figure

import provenance
from cells import measured, table
from stars.run_stars import HERE, RESULTS, Row, read

RECIPES = ["Vink", "Björklund", "Krtička"]
SHOWN_TYPES = ["O3 V", "O7 V", "O9.5 V", "O3 I", "O6 I", "O9.5 I"]
WEAK_WIND_LOG_L = 5.2
# A result, and the catalogue's row for its star.
Pair = tuple[Row, Row]


def study(name: str) -> list[Row]:
    return [row for row in read(RESULTS) if row["study"] == name]


def with_catalogue(name: str) -> list[Pair]:
    stars = {star["name"]: star for star in read(HERE / "ullyses_stars.csv")}
    return [(row, stars[row["name"]]) for row in study(name)]


def over_observed(pairs: Iterable[Pair], key: str) -> list[float]:
    observed = "mdot_msun_yr" if key in RECIPES else key
    return [float(row[key]) / float(star[observed]) for row, star in pairs if row[key]]


def log_l(star: Row) -> float:
    return math.log10(float(star["radius_rsun"]) ** 2 * (float(star["teff_k"]) / 5772) ** 4)


def groups(pairs: list[Pair]) -> dict[str, list[Pair]]:
    def group(star: Row) -> str:
        is_faint = log_l(star) < WEAK_WIND_LOG_L
        return "B" if star["sptype"][0] == "B" else "faint O" if is_faint else "bright O"

    names = ["B", "faint O", "bright O"]
    return {name: [pair for pair in pairs if group(pair[1]) == name] for name in names}


def miss(pair: Pair) -> float:
    """The larger of the two relative misses, or infinity for a run that is not healthy."""
    ratios = over_observed([pair], "mdot_msun_yr") + over_observed([pair], "v_inf_kms")
    return max(abs(ratio - 1) for ratio in ratios) if pair[0]["verdict"] == "healthy" else math.inf


def targets() -> str:
    pairs = with_catalogue("targets")

    def row(name: str, some: list[Pair]) -> list[object]:
        healthy = sum(row["verdict"] == "healthy" for row, _ in some)
        within = [sum(miss(pair) <= limit for pair in some) for limit in (0.1, 0.05)]
        return [name, len(some), healthy, *within]

    heading = ["stars", "number", "healthy", "and within 10%", "within 5%"]
    rows = [row(name, some) for name, some in (groups(pairs) | {"all": pairs}).items()]
    misses = "; ".join(describe_miss(pair) for pair in pairs if miss(pair) > 0.1) or "none"
    return table(heading, rows) + f"\nMisses: {misses}.\n"


def describe_miss(pair: Pair) -> str:
    name, verdict = pair[0]["name"], pair[0]["verdict"]
    if verdict != "healthy":
        return f"{name} ({verdict.partition(':')[0]})"
    rate, speed = (over_observed([pair], key)[0] - 1 for key in ("mdot_msun_yr", "v_inf_kms"))
    return f"{name} (Ṁ {rate:+.0%}, v∞ {speed:+.0%})"


def predicted() -> str:
    pairs = with_catalogue("predicted")

    def row(name: str, key: str, low: float, high: float) -> list[object]:
        ratios = over_observed(pairs, key)
        medians = [f"{median(over_observed(some, key)):.2g}" for some in groups(pairs).values()]
        right = sum(low <= ratio <= high for ratio in ratios)
        extremes = f"{min(ratios):.2g} to {float(f'{max(ratios):.2g}'):g}"
        return [name, *medians, extremes, f"{right} of {len(ratios)}"]

    rows = [row("our Ṁ", "mdot_msun_yr", 0.5, 2)]
    rows += [row(f"{recipe}'s Ṁ", recipe, 0.5, 2) for recipe in RECIPES]
    rows += [row("our v∞", "v_inf_kms", 0.8, 1.2)]
    sick = sum(row["verdict"] != "healthy" for row, _ in pairs)
    heading = ["over the observed", *groups(pairs), "extremes", "right"]
    return table(heading, rows) + f"\nThe table includes {sick} runs that are not healthy.\n"


def thin() -> str:
    def row(run: Row) -> list[object]:
        rate = measured(float(run["mdot_msun_yr"]) * 1e8, float(run["mdot_error"]) * 1e8)
        clumping = measured(float(run["clumping"]), float(run["clumping_error"]))
        scatter, is_floored = f"{float(run['base_mach_scatter']):.3f}", run["floor"] != "pass"
        return [run["name"], rate, clumping, scatter, "yes" if is_floored else "no", run["verdict"]]

    heading = ["run", "Ṁ (1e-8 M☉/yr)", "f_cl", "base's Mach scatter", "touches floor", "verdict"]
    return table(heading, map(row, study("thin")))


def calibration() -> str:
    stars = [
        star for star in read(HERE / "o_star_calibration.csv") if star["sptype"] in SHOWN_TYPES
    ]
    keys = ["teff_k", "log_g", "radius_rsun"]
    rows = ([f"`{key}`", *(star[key] for star in stars)] for key in keys)
    return table(["", *(star["sptype"] for star in stars)], rows)


def tables() -> dict[str, str]:
    return {make.__name__: make() for make in (targets, predicted, thin, calibration)}


def faults() -> set[str]:
    """Why the results cannot be traced to code that still gives them."""
    tools = {f"the stars' commit {row['commit']}" for row in read(RESULTS)}
    return {fault for tool in tools if (fault := provenance.fault(tool))}


def draw(path: Path) -> None:
    figure = Figure(figsize=(10, 4), layout="constrained")
    rate, speed = figure.subplots(1, 2)
    pairs, ours = with_catalogue("predicted"), {"color": "black", "marker": "o", "s": 18}
    series = [(rate, pairs, "mdot_msun_yr", "ours", ours), (speed, pairs, "v_inf_kms", "", ours)]
    for recipe, color, marker in zip(
        RECIPES, ["#d55e00", "#0072b2", "#009e73"], "^sD", strict=True
    ):
        style = {"edgecolor": color, "facecolor": "none", "marker": marker, "s": 18}
        series.append((rate, pairs, recipe, recipe, style))
    for axes, key in [(rate, "mdot_msun_yr"), (speed, "v_inf_kms")]:
        style = {"color": "#cc79a7", "marker": "+", "s": 24}
        series.append((axes, with_catalogue("targets"), key, "ours, given as targets", style))
    for axes, some, key, label, style in series:
        luminosities = [log_l(star) for row, star in some if row[key]]
        axes.scatter(luminosities, over_observed(some, key), label=label, **style)
    for axes, name, band in [(rate, "Ṁ", (0.5, 2)), (speed, "v∞", (0.8, 1.2))]:
        axes.axhspan(*band, color="0.9", zorder=0)
        axes.set(xlabel="log L/L☉", ylabel=f"{name} over the observed")
    rate.set_yscale("log")
    figure.legend(*rate.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    figure.savefig(path, dpi=90)

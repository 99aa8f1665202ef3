"""The summaries of a run: their values under flat names, their units, and the main ones."""

import json
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ldi.formatting import with_error

# The column of the sweep's table, and its name on the terminal.
MAIN_RESULTS = {
    "mdot_msun_yr": "mass-loss rate (Msun/yr)",
    "v_outer_kms": "speed at the outer edge (km/s)",
    "beta_law.v_inf_kms": "terminal speed of the fitted β law (km/s)",
    "beta_law.beta": "β",
    "clumping_outer": "clumping factor at the outer edge",
    "clumping_peak": "largest clumping factor",
    "clumping_onset_rstar": "onset of clumping (R*)",
    "observed.halpha.clumping_factor": "clumping factor that Hα measures",
    "observed.halpha.mdot_factor.smooth": "Ṁ read from Hα as if smooth, over the true Ṁ",
    "observed.uv.mdot_factor.smooth": "the same from a UV resonance line",
    "observed.xray.mdot_factor.smooth": "the same from an X-ray line",
}
# Only a run with hot gas has these.
XRAYS = {
    "xray_luminosity_lbol": "L_X/L_bol before absorption",
    "observed.xray.luminosity_lbol.structured": "L_X/L_bol that emerges",
    "xray_temperature_k": "temperature of its sources (K)",
}
# Only a run with a stirred photosphere has these.
LAYER = {
    "layer_radial_dispersion_kms": "radial turbulence in the photosphere (km/s)",
    "layer_lateral_dispersion_kms": "lateral turbulence in the photosphere (km/s)",
}
EXPLAINED_CAUTIONS = ("clumping_lower_limit",)
"""These change how a main result must be read, so the terminal gives their finding."""
WEIGHTS = {"v_outer_kms": "weighted by volume", "beta_law.v_inf_kms": "weighted by mass"}
# For each result that can have a target: the target's key, and the column of the relative miss.
TARGETS = {
    "mdot_msun_yr": ("mdot_msun_yr", "mdot_miss"),
    "beta_law.v_inf_kms": ("v_inf_kms", "v_inf_miss"),
}
OBSERVED = ("wind", "uv", "halpha", "xray", "column")
"""The objects of the observables' summary. Further lines and series begin with one of these."""
SEVERITY = {"fail": 2, "caution": 1}
NOT_RESULTS = ("ldi_format", "history", "config", "uncertainty", "null_reasons", "warnings")
# The endings of keys and columns.
UNITS = {"k": "K", "kms": "km/s", "s": "s", "ks": "ks", "min": "min", "gcm3": "g/cm3", "g": "g"}
UNITS |= {"lsun": "Lsun", "msun": "Msun", "rsun": "Rsun", "msun_yr": "Msun/yr", "rstar": "R*"}
UNITS |= {"angstrom": "Angstrom", "cm2": "cm-2", "gs": "g/s", "per_rstar": "1/R*", "log_g": ""}
UNITS |= {"per_day": "1/d", "deg": "deg", "cm2g": "cm2/g"}


def unit_of(name: str) -> str:
    """Empty if the name does not tell. In clumping_at_1_1_rstar, R* belongs to the radius."""
    for part in reversed(name.removesuffix("_error").split(".")):
        if endings := [ending for ending in UNITS if f"_{part}".endswith(f"_{ending}")]:
            return UNITS[max(endings, key=len)] if "_" in part and "_at_1" not in part else ""
    return ""


def read_summary(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def flattened(value: Any, name: str) -> dict[str, Any]:
    """The value under its name or, if it is an object, its members under dotted names."""
    if not isinstance(value, dict):
        return {name: value}
    members = (flattened(member, f"{name}.{key}") for key, member in value.items())
    return {key: leaf for member in members for key, leaf in member.items()}


def results(statistics: Any, observables: Any) -> dict[str, Any]:
    """Every value of the two summaries, under its column's name. `observables` may be None."""
    cells, errors = dict[str, Any](), statistics["uncertainty"]
    for key in (key for key in statistics if key not in (*NOT_RESULTS, "checks")):
        for name, value in flattened(statistics[key], key).items():
            cells |= {name: value} | ({f"{name}_error": errors[name]} if name in errors else {})
    for key, value in (observables or {}).items():
        if value and isinstance(value, dict) and key.partition("_")[0] in OBSERVED:
            cells.update(flattened(value, f"observed.{key}"))
    return cells


def error_column(key: str) -> str:
    if ".mdot_factor." in key:
        return key.replace(".mdot_factor.", ".mdot_factor_error.")
    return f"{key}_error"


def checks_with(status: str, statistics: Any) -> list[Any]:
    return [check for check in statistics.get("checks", []) if check["status"] == status]


def health(statistics: Any, observables: Any = None) -> dict[str, Any]:
    """The run's one verdict, in which each check has the worse of its two results.

    The spectra rest on the snapshots, so they can fail a check that the exact time averages pass.
    """
    own = statistics.get("checks", [])
    checks = {check["name"]: check for check in own}
    for check in (observables or {}).get("checks", []):
        ours = checks.get(check["name"], {}).get("status", "")
        if SEVERITY.get(check["status"], 0) > SEVERITY.get(ours, 0):
            checks[check["name"]] = check
    merged: dict[str, Any] = {"checks": [*checks.values()]}
    failed, cautions = (", ".join(at["name"] for at in checks_with(s, merged)) for s in SEVERITY)
    verdict = f"NOT healthy: {failed}" if failed else "healthy"
    verdict += f" (caution: {cautions})" if cautions else ""
    # Release 0.1.0 had no checks.
    if merged["checks"] == own:
        verdict = statistics.get("verdict", "unchecked; `ldi reanalyze` checks it")
    return merged | {"healthy": statistics.get("healthy", False) and not failed, "verdict": verdict}


def warnings_in(early: Sequence[str], statistics: Any, observables: Any) -> list[str]:
    later = [*statistics.get("warnings", []), *(observables or {}).get("warnings", [])]
    return [*dict.fromkeys([*early, *later])]


def targets_of(statistics: Any) -> dict[str, float]:
    """The target of each result that has one. In a configuration, 0 means that there is none."""
    star = tomllib.loads(statistics.get("config", "")).get("star", {})
    return {result: star[key] for result, (key, _) in TARGETS.items() if star.get(key)}


def misses(statistics: Any) -> dict[str, float | None]:
    """The result over its target, minus 1. None without a target."""
    cells, targets = results(statistics, None), targets_of(statistics)
    return {
        column: cells[key] / targets[key] - 1 if key in targets and cells.get(key) else None
        for key, (_, column) in TARGETS.items()
    }


def explained_checks(verdict: Any) -> list[Any]:
    """The checks whose findings the overview gives, so that no warning need repeat them."""
    cautions = [at for at in checks_with("caution", verdict) if at["name"] in EXPLAINED_CAUTIONS]
    return [*checks_with("fail", verdict), *cautions]


def window_of(summary: Any) -> str:
    return " to ".join(f"{summary.get(f'window_{end}_s', 0) / 1e3:g}" for end in ("from", "to"))


def overview(statistics: Any, observables: Any = None) -> str:
    """The verdict, the failed checks with their cures, and the main results."""
    verdict = health(statistics, observables)
    lines = [f"This run is {verdict['verdict']}."]
    for check in explained_checks(verdict):
        lines += [f"  {check['name']}: {check['finding']}. Cure: {check['cure']}."]
    is_apart = observables and window_of(observables) != window_of(statistics)
    cells, targets = results(statistics, None if is_apart else observables), targets_of(statistics)
    for key, label in (MAIN_RESULTS | XRAYS | LAYER).items():
        if (value := cells.get(key)) is None:
            continue
        line = f"  {label:46}{with_error(value, cells.get(error_column(key)))}"
        if (finer := cells.get(f"twin.changes.{key}.value")) is not None:
            error = cells.get(f"twin.changes.{key}.error")
            line += f", and {with_error(finer, error)} at half the cell"
        remarks = [WEIGHTS[key]] if key in WEIGHTS else []
        if key in targets:
            remarks.append(f"{value / targets[key] - 1:+.0%} from the target")
        lines.append(line + (f"  ({', '.join(remarks)})" if remarks else ""))
    if is_apart:
        lines.append(f"  The observables are of another window, {window_of(observables)} ks.")
    return "\n".join([*lines, ""])

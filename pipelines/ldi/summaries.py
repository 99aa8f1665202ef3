"""The summaries of a run: their values under flat names, their units, and the main ones."""

import json
from pathlib import Path
from typing import Any

# The column of the sweep's table, and its name on the terminal.
MAIN_RESULTS = {
    "mdot_msun_yr": "mass-loss rate (Msun/yr)",
    "v_outer_kms": "speed at the outer edge (km/s)",
    "beta_law.v_inf_kms": "terminal speed of the fitted β law (km/s)",
    "beta_law.beta": "β",
    "clumping_outer": "clumping factor at the outer edge",
    "clumping_peak": "largest clumping factor",
    "clumping_onset_rstar": "onset of clumping (R*)",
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
OBSERVED = ("wind", "uv", "halpha", "xray", "column")
NOT_RESULTS = ("ldi_format", "history", "config", "uncertainty", "null_reasons", "warnings")
# The endings of keys and columns.
UNITS = {"k": "K", "kms": "km/s", "s": "s", "ks": "ks", "min": "min", "gcm3": "g/cm3", "g": "g"}
UNITS |= {"lsun": "Lsun", "msun": "Msun", "rsun": "Rsun", "msun_yr": "Msun/yr", "rstar": "R*"}
UNITS |= {"angstrom": "Angstrom", "cm2": "cm-2", "gs": "g/s", "per_rstar": "1/R*", "log_g": ""}


def unit_of(name: str) -> str:
    """Empty if the name does not tell. In clumping_at_1_1_rstar the unit is that of the place."""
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
    for key in OBSERVED:
        if observables and observables.get(key):
            cells.update(flattened(observables[key], f"observed.{key}"))
    return cells


def error_column(key: str) -> str:
    if ".mdot_factor." in key:
        return key.replace(".mdot_factor.", ".mdot_factor_error.")
    return f"{key}_error"


def checks_with(status: str, statistics: Any) -> list[Any]:
    return [check for check in statistics.get("checks", []) if check["status"] == status]


def overview(statistics: Any, observables: Any = None) -> str:
    lines = [f"This run is {statistics['verdict']}."]
    for check in checks_with("fail", statistics):
        lines += [f"  {check['name']}: {check['finding']}.", f"    Cure: {check['cure']}."]
    cells = results(statistics, observables)
    for key, label in (MAIN_RESULTS | XRAYS).items():
        if cells.get(key) is not None:
            error = cells.get(error_column(key))
            lines.append(f"  {label:46}{cells[key]:.4g}" + (f" ± {error:.2g}" if error else ""))
            if (finer := cells.get(f"twin.changes.{key}.value")) is not None:
                lines[-1] += f", and {finer:.4g} at half the cell"
    return "\n".join([*lines, ""])

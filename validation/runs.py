"""Runs or resumes a model, and condenses its output into a result."""

import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from models import Model

ZONE_COLUMNS = [
    "r_rstar",
    "v_r_mean_kms",
    "clumping",
    "v_r_dispersion_kms",
    "shell_variance_share",
    "width_without_shells_lateral_rstar",
    "porosity_length_column_rstar",
]


def run(model: Model, home: Path, threads: list[str]) -> None:
    """Every stage is safe to repeat, and ldi-evolve refuses a model that has changed."""
    init = home / "init.nc"
    if not init.exists() or model.ask("--compare", init):
        subprocess.run([*model.init_command(), "-o", init], check=True)
    free = [f"--set={value}" for value in model.ask("--print-free-keys")]
    subprocess.run(["ldi-evolve", init, "-o", home / "run", *free, *threads], check=True)
    subprocess.run(["ldi-analyze", home / "run", "-o", home / "stats", *model.analyze], check=True)
    if model.observe is not None:
        command = ["ldi-observe", str(home / "run"), "-o", str(home / "obs"), *model.observe]
        subprocess.run(command, check=True)


def condense(model: Model, home: Path) -> dict[str, Any]:
    """All that the manual takes from a run, with what made it."""
    stats, progress = read_json(home / "stats/summary.json"), read_json(home / "run/summary.json")
    errors = stats["uncertainty"]
    result = {
        "evolved_by": progress["source"],
        "instruction_set": progress["instruction_set"],
        "analysed_by": stats["source"],
        "config": stats["config"],
        "free_keys": model.ask("--print-free-keys"),
        "options": [model.analyze, model.observe],
        "cell_steps": progress["cells"] * progress["steps"],
        "window_ks": [stats["window_from_s"] / 1e3, stats["window_to_s"] / 1e3],
        "concerns": {
            check["name"]: check["status"]
            for check in stats["checks"]
            if check["status"] in ("fail", "caution")
        },
        "figures": {key: [stats[key], errors[key]] for key in errors if stats.get(key) is not None},
        "mdot_rms": [variability(home / "stats", part) for part in ("outer", "volume")],
    }
    spectrum = pd.read_parquet(home / "stats/power_spectrum.parquet").dropna(subset="power_rstar")
    if len(spectrum):
        result["spectrum"] = spectrum[["wavenumber_per_rstar", "power_rstar"]].to_dict("list")
    zones = pd.read_parquet(home / "stats/by_radius.parquet")
    if zones["r_rstar"].max() > 2.5:
        columns = [*ZONE_COLUMNS, *(f"{key}_error" for key in ZONE_COLUMNS[1:])]
        radii = [r for r in (1.5, 2, 3, 4, 6, 10) if r < zones["r_rstar"].max() + 0.3]
        nearest = [(zones["r_rstar"] - (r - 0.04)).abs().idxmin() for r in radii]
        result["zones"] = zones.loc[nearest, columns].to_dict("list")
    if model.observe is not None:
        observed = read_json(home / "obs/summary.json")
        result["observed"] = {key: observed[key] for key in ("uv", "halpha", "xray", "column")}
    return result


def variability(stats: Path, part: str) -> float:
    """The rms of a mass-loss curve over its mean, in the window."""
    curve = pd.read_parquet(stats / "mass_loss.parquet")
    rate, weights = curve[f"mdot_{part}_msun_yr"], curve["weight"]
    deviation = rate / np.average(rate, weights=weights) - 1
    return float(np.sqrt(np.average(deviation**2, weights=weights)))


def read_json(path: Path) -> Any:
    return json.loads(path.read_text("utf-8"))

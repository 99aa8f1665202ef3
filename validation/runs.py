"""Runs or resumes a model, and condenses its output into a result."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ldi import stages
from ldi.summaries import error_column, read_summary, results
from models import RUNACRES_OWOCKI, Model

RADII = (1.2, 1.5)
OBSERVED = {
    "halpha_factor": "observed.halpha.mdot_factor.smooth",
    "halpha_clumping": "observed.halpha.clumping_factor",
    "uv_factor": "observed.uv.mdot_factor.smooth",
    "xray_factor": "observed.xray.mdot_factor.smooth",
    "emergent_lbol": "observed.xray.luminosity_lbol.structured",
    "emergent_outer_share": "observed.xray.outer_share",
}


def run(model: Model, home: Path, threads: int | None) -> None:
    """Every stage is safe to repeat. The run of a model that has changed is set aside."""
    stages.prepare(model.arguments(), home, replace=True, threads=threads)
    stages.evolve(model.arguments(), home, threads)
    stages.examine(home / "run", home, model.analyze, model.observe, False, threads)


def condense(model: Model, home: Path) -> dict[str, Any]:
    """All that the manual takes from a run, with what made it."""
    stats = read_summary(home / "stats/summary.json")
    progress = read_summary(home / "run/summary.json")
    errors, values = stats["uncertainty"], results(stats, None)
    result = {
        "evolved_by": progress["source"],
        "instruction_set": progress["instruction_set"],
        "analysed_by": stats["source"],
        "config": stats["config"],
        "free_keys": model.ask("--print-free-keys"),
        "options": [model.analyze, model.observe],
        "window_ks": [stats["window_from_s"] / 1e3, stats["window_to_s"] / 1e3],
        "concerns": {
            check["name"]: check["status"]
            for check in stats["checks"]
            if check["status"] in ("fail", "caution")
        },
        "figures": {
            key: [values[key], errors[key]] for key in errors if values.get(key) is not None
        },
        "mdot_rms": [variability(home / "stats", part) for part in ("outer", "volume")],
    }
    zones = pd.read_parquet(home / "stats/by_radius.parquet")
    curve = zones[["r_rstar", "clumping", "clumping_error"]]
    result["clumping"] = curve.to_dict("list")
    for radius in RADII:
        at = [np.interp(radius, curve["r_rstar"], curve[key]) for key in curve.columns[1:]]
        result["figures"][f"clumping_at_{radius}"] = at
    if model.name.startswith(RUNACRES_OWOCKI):
        result["figures"] |= outer_wind(home / "run", stats["window_from_s"])
    if model.observe is not None:
        cells = results(stats, read_summary(home / "observables/summary.json"))
        for name, key in OBSERVED.items():
            if key in cells:
                result["figures"][name] = [cells[key], cells.get(error_column(key))]
    return result


def outer_wind(run: Path, from_s: float) -> dict[str, list[float | None]]:
    """The mass-weighted speed at 10 R*, and the share of the mass from 2 to 10 R* above 1 MK."""
    snapshots = (xr.load_dataset(path).squeeze() for path in sorted(run.glob("snapshots/*.nc")))
    wind = xr.concat([one for one in snapshots if one["time"] >= from_s], "time", data_vars="all")
    radii = wind["r"].to_numpy() / float(wind["r"][0])
    mass = wind["rho"].to_numpy() * radii**2 * np.gradient(radii)
    near_ten, inner = abs(radii - 10) < 0.5, (radii > 2) & (radii < 10)
    speed = np.average(wind["v_r"].to_numpy()[:, near_ten], weights=mass[:, near_ten])
    # A mixed cell's mean temperature lies between the cold gas's and that of its hot part.
    mean, hot = (wind[name].to_numpy()[:, inner] for name in ("temperature", "temperature_hot"))
    cold = mean.min()
    hot_part = np.where(hot > 1e6, (mean - cold) / np.maximum(hot - cold, 1), 0)
    share = np.average(hot_part, weights=mass[:, inner])
    return {"v_at_10_kms": [speed / 1e5, None], "hot_mass_share": [share, None]}


def variability(stats: Path, part: str) -> float:
    """The rms of a mass-loss curve over its mean, in the window."""
    curve = pd.read_parquet(stats / "mass_loss.parquet")
    rate, weights = curve[f"mdot_{part}_msun_yr"], curve["weight"]
    deviation = rate / np.average(rate, weights=weights) - 1
    return float(np.sqrt(np.average(deviation**2, weights=weights)))

"""Each quantitative claim of Sundqvist, Owocki & Puls (2018), beside what the runs give."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from cells import NONE, figure, measured, table
from runs import Runs
from spherical import R_SUN, largest_difference

MSUN_PER_YEAR = 6.3009e25
FITTED, PARTLY, PREDICTED = "calibrated", "partly calibrated", "predicted"


def variability(stats: Path, column: str) -> str:
    """The rms of a mass-loss curve over its mean, in the window."""
    curve = pd.read_parquet(stats / "mass_loss.parquet")
    mean = np.average(curve[column], weights=curve["weight"])
    return f"{np.sqrt(np.average((curve[column] / mean - 1) ** 2, weights=curve['weight'])):.0%}"


def break_up(run: Path) -> str:
    """When the density in the outer half first varies along the rows by an rms of one half."""
    for path in sorted((run / "snapshots").glob("*.nc")):
        wind = xr.load_dataset(path).squeeze()
        rho = wind["rho"].values[wind.sizes["r"] // 2 :]
        if (rho / rho.mean(axis=1, keepdims=True)).std() > 0.5:
            return f"{float(wind['time']) / 1e3:g}"
    return NONE


def claims(runs: Runs) -> str:
    def ours(key: str, model: str = "paper") -> str:
        return figure(runs.summary(model), key)

    paper, home = runs.summary("paper"), runs.folder / "paper"
    if paper is None or runs.summary("radial-1d") is None:
        return "The models `paper` and `radial-1d` have not been run.\n"
    config, errors = tomllib.loads(paper["config"]), paper["uncertainty"]
    radius = config["star"]["radius_rsun"] * R_SUN
    flux = paper["mdot_msun_yr"] * MSUN_PER_YEAR / (4 * math.pi * radius**2)
    sonic = config["boundary"]["base_density_gcm3"] * config["star"]["sound_speed_kms"] * 1e5 / flux
    widths = ["fwhm_lateral_rstar", "fwhm_radial_rstar"]
    isotropy = paper[widths[0]] / paper[widths[1]]
    spread = isotropy * math.hypot(*((errors[key] or math.nan) / paper[key] for key in widths))
    rms = [variability(home / "stats", f"mdot_{part}_msun_yr") for part in ("outer", "volume")]
    spherical = measured(largest_difference(runs.folder / "radial-1d/run"))
    coherence = " and ".join(ours(widths[0], model) for model in ("one-ray", "narrow"))
    rows = [
        ("Ṁ (M☉/yr)", "1.3e-6", ours("mdot_msun_yr"), FITTED),
        ("⟨v⟩ at 2 R* (km/s)", "1230", ours("v_outer_kms"), FITTED),
        ("base over sonic density", "5–10", measured(sonic), FITTED),
        ("f_cl at 1.1 R*", "a stable base", ours("clumping_at_1_1_rstar"), FITTED),
        ("the first shells break up at (ks)", "a few × 11", break_up(home / "run"), PREDICTED),
        ("f_cl in 1D", "≳ 10", ours("clumping_outer", "paper-1d"), PARTLY),
        ("f_cl in 2D", "well below 1D", ours("clumping_outer"), PARTLY),
        ("lateral FWHM (R*)", "0.01", ours(widths[0]), PARTLY),
        ("radial FWHM (R*)", "0.01", ours(widths[1]), PARTLY),
        ("lateral over radial FWHM", "about 1", measured(isotropy, spread), PREDICTED),
        ("Sobolev length (R*)", "0.01", ours("sobolev_length_rstar"), FITTED),
        ("clump density (g/cm³)", "7e-14", ours("rho_clump_gcm3"), PARTLY),
        ("clump mass ℓ³ρ_cl (g)", "1e17", ours("clump_mass_g"), PARTLY),
        ("clump mass from the Sobolev length (g)", "1e17", ours("clump_mass_sobolev_g"), PARTLY),
        ("dispersion of v_r (km/s)", "several hundred", ours("v_r_dispersion_kms"), PREDICTED),
        ("dispersion of v_y (km/s)", "about a = 23.4", ours("v_y_dispersion_kms"), PREDICTED),
        ("rms of Ṁ(t): last row, outer half", "far lower", ", ".join(rms), PREDICTED),
        ("radial ray less spherical SSF force", "the same", spherical, "a check"),
        ("lateral FWHM: one ray, triad (R*)", "one ray: a cell, 0.001", coherence, PREDICTED),
        (
            "no ramp: clumping starts at (R*)",
            "the base",
            ours("clumping_onset_rstar", "nodal"),
            PREDICTED,
        ),
        (
            "rotating: lateral contrast below 1.1 R*",
            "dense streaks",
            ours("lateral_contrast_base", "rotating"),
            PREDICTED,
        ),
        (
            "rotating: pattern speed there (km/s)",
            "300",
            ours("pattern_speed_base_kms", "rotating"),
            PREDICTED,
        ),
    ]
    return table(["claim", "paper", "ldi", "ours is"], rows)

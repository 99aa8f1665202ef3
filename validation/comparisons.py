"""The tables that set our own models side by side."""

import json

import pandas as pd

from cells import NONE, figure, measured, table
from runs import MODELS, Runs
from stars import STARS, folder_name

TITLES = {
    "mdot_msun_yr": "Ṁ (M☉/yr)",
    "v_outer_kms": "outer v (km/s)",
    "clumping_outer": "f_cl",
    "clumping_at_1_1_rstar": "f_cl(1.1 R*)",
    "clumping_onset_rstar": "onset (R*)",
    "fwhm_radial_rstar": "radial FWHM (R*)",
    "fwhm_lateral_rstar": "lateral FWHM (R*)",
    "fwhm_z_rstar": "z FWHM (R*)",
    "width_at_half_lateral_rstar": "lateral width at ½ (R*)",
    "lateral_contrast_base": "lateral contrast below 1.1 R*",
    "pattern_speed_base_kms": "pattern speed (km/s)",
    "v_y_dispersion_kms": "σ(v_y) (km/s)",
    "sobolev_length_rstar": "Sobolev length (R*)",
    "clumping": "f_cl",
    "v_r_mean_kms": "⟨v_r⟩ (km/s)",
    "v_r_dispersion_kms": "σ(v_r) (km/s)",
}
WIND = ["mdot_msun_yr", "clumping_outer"]
SIZES = ["fwhm_radial_rstar", "fwhm_lateral_rstar", "width_at_half_lateral_rstar"]
BASE = ["mdot_msun_yr", "clumping_at_1_1_rstar", "clumping_onset_rstar"]

SENSITIVITY_1D = {
    "paper-1d": "standard",
    "1d-seed": "another seed",
    "1d-half-step": "half the step",
    "1d-half-cell": "half the cell and the step",
    "1d-thin-base": "base density 7.5e-12",
    "1d-dense-base": "base density 11e-12",
    "1d-weaker-ramp": "base strength 0.76",
    "1d-fast": "30 ks more, fast kernel",
    "1d-reference": "the same, reference kernel",
}
SENSITIVITY_2D = {
    "paper": "standard, 100 cells wide",
    "narrow": "32 cells wide, from the 1D run",
    "narrow-on": "70 ks more, another seed",
    "narrow-half-step": "70 ks more, half the step",
    "narrow-thin-base": "70 ks more, base density 7.5e-12",
    "one-ray": "one ray",
    "nodal": "no ramp, 16 cells wide",
}
ROTATION = {
    "rotating": "standard ramp, 48 cells wide",
    "rotating-dense": "base density 2e-11, 24 wide",
    "rotating-no-ramp": "no ramp, 24 wide",
    "rotating-weak-drag": "no ramp, 0.85 of the force, drag 0.394, 24 wide",
    "rotating-wide": "the same, 100 wide, to 1.3 R*",
}
BASES = {
    "paper-1d": "standard",
    "1d-limb": "limb darkening",
    "1d-wave": "sound wave",
    "1d-limb-wave": "both",
    "1d-limb-turbulence": "limb darkening and turbulence",
    "1d-limb-wave-no-ramp": "limb darkening and wave, no ramp",
}
DIMENSIONS = {"paper-1d": "1D", "box-2d": "2D, 20 cells", "box-3d": "3D, 20 × 20 cells"}


def side_by_side(runs: Runs, models: dict[str, str], keys: list[str]) -> str:
    rows = [
        [text, *(figure(runs.summary(name), key) for key in keys)] for name, text in models.items()
    ]
    return table(["model", *(TITLES[key] for key in keys)], rows)


def outer_wind(runs: Runs) -> str:
    if runs.summary("outer") is None:
        return "The model `outer` has not been run.\n"
    zones = pd.read_parquet(runs.folder / "outer/stats/by_radius.parquet")
    keys = ["v_r_mean_kms", "clumping", "v_r_dispersion_kms", *SIZES[::2], "sobolev_length_rstar"]
    rows = []
    for radius in (1.49, 1.99, 2.99, 3.99, 4.99):
        zone = zones.loc[(zones["r_rstar"] - radius).abs().idxmin()]
        rows.append([f"{radius:.1f}", *(measured(zone[key], zone[f"{key}_error"]) for key in keys)])
    return table(["r (R*)", *(TITLES[key] for key in keys)], rows)


def stars(runs: Runs) -> str:
    keys, rows = ["mdot_msun_yr", "v_outer_kms", "clumping_outer", "clumping_onset_rstar"], []
    for name, *star in STARS:
        path = runs.folder / folder_name(name) / "outcome.json"
        outcome = json.loads(path.read_text("utf-8")) if path.exists() else {}
        reason = outcome.get("refused", "").partition(";")[0].rpartition(": ")[2]
        grid = f"refused: {reason}" if reason else outcome.get("spacing", NONE)
        results = [figure(runs.summary(folder_name(name)), key) for key in keys]
        rows.append([name, ", ".join(f"{value:g}" for value in star), grid, *results])
    return table(["star", "log L, M, R", "cell (R*)", *(TITLES[key] for key in keys)], rows)


def comparisons(runs: Runs) -> dict[str, str]:
    rays = {
        name: "{1} rays, drag {3}".format(*name.split("-"))
        for name in sorted(MODELS, key=lambda name: not name.endswith("-1"))
        if name.startswith("rays-")
    }
    streaks = [*BASE, "lateral_contrast_base", "pattern_speed_base_kms"]
    return {
        "sensitivity in 1D": side_by_side(
            runs, SENSITIVITY_1D, [*WIND, BASE[1], "v_outer_kms", SIZES[0]]
        ),
        "sensitivity in 2D": side_by_side(runs, SENSITIVITY_2D, [*WIND, BASE[1], *SIZES]),
        "rotation": side_by_side(runs, ROTATION, streaks),
        "dimensions": side_by_side(runs, DIMENSIONS, [*WIND, *SIZES[:2], "fwhm_z_rstar"]),
        "rays": side_by_side(runs, rays, [*WIND, *SIZES[1:], "v_y_dispersion_kms"]),
        "outer wind": outer_wind(runs),
        "base": side_by_side(runs, BASES, [*BASE, "clumping_outer"]),
        "stars": stars(runs),
    }

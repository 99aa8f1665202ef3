"""The tables that set our own models side by side."""

import math
from statistics import fmean, stdev

from cells import measured, table
from summaries import Result, Results

RATE, CLUMPING, INNER = "mdot_msun_yr", "clumping_outer", "clumping_at_1_1_rstar"
DISPERSION, POROSITY = "v_r_dispersion_kms", "porosity_length_column_rstar"
WIDTH, SHELLS = "width_without_shells_lateral_rstar", "shell_variance_share"
V_INF = "beta_law.v_inf_kms"
MAIN = [CLUMPING, DISPERSION, POROSITY]
TITLES = {
    RATE: "Ṁ (M☉/yr)",
    V_INF: "v∞ (km/s)",
    INNER: "f_cl at 1.1 R*",
    CLUMPING: "f_cl at 2 R*",
    DISPERSION: "σ(v_r) (km/s)",
    POROSITY: "h (R*)",
    WIDTH: "clump width (R*)",
    SHELLS: "share in shells",
    "f_ic": "f_ic",
    "f_vel": "f_vel",
    "halpha_clumping": "f_cl weighted as Hα",
    "halpha_factor": "Ṁ from Hα over the true Ṁ",
    "uv_factor": "the same from a UV line",
    "xray_factor": "the same from an X-ray line",
    "lateral_contrast_base": "lateral contrast below 1.1 R*",
    "pattern_speed_base_kms": "speed of that pattern (km/s)",
}

CELLS = {"wind-coarse": "twice the default", "wind": "the default", "wind-fine": "half the default"}
CHOICES = {
    "wind": "**none, with the default cell**",
    "wind-speed-10": "v_macro = 10 km/s",
    "wind-speed-twice": "twice v_macro (188 km/s)",
    "wind-24-bins": "24 frequency bins",
    "wind-coarse": "**none, with twice the cell**",
    "wind-speed-half": "half of v_macro (47 km/s)",
    "wind-speed-160": "v_macro = 160 km/s",
    "wind-period-half": "half the period",
    "wind-period-twice": "twice the period",
    "wind-length-half": "half the stirring length",
    "wind-length-twice": "twice the stirring length",
    "wind-box-twice": "twice the box",
    "wind-rays-twice": "twice the scattered rays",
    "wind-q-max-80": "ten times `lines.q_max`",
    "wind-long": "ten times as long a run",
}
SEEDS = ["wind", *(f"wind-seed-{seed}" for seed in range(2, 9))]
BOXES = {
    "wind-coarse": "2D, 48 cells",
    "wind-3d-24": "24 × 24 cells",
    "wind-3d-32": "32 × 32 cells",
}
ROTATION = {"wind": "none", "wind-rotating": "300 km/s"}
PAPER_CELLS = {
    "paper-converged": "box of 0.1 R*",
    "narrow": "box of 0.024 R*",
    "narrow-refined-2": "the same, half the cell",
    "narrow-refined-4": "the same, a quarter of the cell",
    "narrow-linear": "box of 0.024 R*, `sampling = linear`",
    "narrow-fixed": "box of 0.024 R*, fixed grid (`resolved`)",
    "paper-converged-1d": "1D",
    "1d-refined-2": "1D, half the cell",
}
PERTURBATIONS = {
    "seed-0.03": "amplitude 0.03",
    "wind-2d": "amplitude 0.3 (the preset)",
    "seed-1": "amplitude 1",
    "seed-scale-0.03": "amplitude 0.3, lateral scale 0.03 R*",
}


def side_by_side(results: Results, title: str, models: dict[str, str], keys: list[str]) -> str:
    rows = [
        [text, *(results[name].text(key) for key in keys), results[name].health()]
        for name, text in models.items()
    ]
    return table([title, *(TITLES[key] for key in keys), "concerns"], rows)


def seed_mean(results: Results, key: str) -> str:
    """The mean of the eight realisations of `wind`, with its standard error."""
    values = [results[name].value(key) for name in SEEDS]
    return measured(fmean(values), stdev(values) / math.sqrt(len(values)))


def scatter_and_error(runs: list[Result], key: str) -> list[str]:
    """The scatter among the runs and the rms of their own errors, both over the mean."""
    values = [run.value(key) for run in runs]
    quoted = math.sqrt(fmean(run.error(key) ** 2 for run in runs))
    return [f"{spread / fmean(values):.1%}" for spread in (stdev(values), quoted)]


def seeds(results: Results) -> str:
    runs = [results[name] for name in SEEDS]
    keys = [RATE, V_INF, INNER, *MAIN, "f_ic", "halpha_factor", "uv_factor", "xray_factor"]
    rows = [[TITLES[key], seed_mean(results, key), *scatter_and_error(runs, key)] for key in keys]
    return table(["result", "mean of eight", "scatter of one run", "error that a run quotes"], rows)


def tables(results: Results) -> dict[str, str]:
    streaks = [RATE, INNER, CLUMPING, "lateral_contrast_base", "pattern_speed_base_kms"]
    return {
        "cell": side_by_side(results, "cell", CELLS, [RATE, INNER, *MAIN, WIDTH]),
        "choices": side_by_side(results, "change", CHOICES, [RATE, INNER, *MAIN]),
        "seeds": seeds(results),
        "3D": side_by_side(results, "box", BOXES, [RATE, INNER, *MAIN, "f_ic"]),
        "rotation": side_by_side(results, "rotation", ROTATION, streaks),
        "paper-cell": side_by_side(results, "grid", PAPER_CELLS, [*MAIN, WIDTH]),
        "perturbation": side_by_side(results, "perturbation", PERTURBATIONS, [*MAIN, SHELLS]),
    }

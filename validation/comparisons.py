"""The tables that set our own models side by side."""

import math

from cells import table
from claims import claims
from summaries import Result
from xrays import xrays

Results = dict[str, Result]

TITLES = {
    "mdot_msun_yr": "Ṁ (M☉/yr)",
    "clumping_at_1.2": "f_cl at 1.2 R*",
    "clumping_at_1.5": "at 1.5 R*",
    "clumping_outer": "f_cl",
    "clumping_onset_rstar": "onset (R*)",
    "v_r_dispersion_kms": "σ(v_r) (km/s)",
    "porosity_length_column_rstar": "h (R*)",
    "width_without_shells_lateral_rstar": "lateral width (R*)",
    "shell_variance_share": "share in shells",
    "halpha_factor": "Hα factor",
    "lateral_contrast_base": "lateral contrast below 1.1 R*",
    "pattern_speed_base_kms": "its speed (km/s)",
}
CLUMPING, ONSET = "clumping_outer", "clumping_onset_rstar"
MAIN = [CLUMPING, "v_r_dispersion_kms", "porosity_length_column_rstar"]

CELLS = {
    "paper-converged": "box of 0.1 R*, refinement 1",
    "narrow": "box of 0.024 R*, refinement 1",
    "narrow-refined-2": "2",
    "narrow-refined-4": "4",
    "narrow-linear": "1, `sampling = linear`",
    "narrow-fixed": "1, fixed grid (`resolved`)",
    "paper-converged-1d": "1D, refinement 1",
    "1d-refined-2": "2",
}
CHOICES = {
    "narrow": "none",
    "narrow-q-max-80": "`q_max` = 80",
}
BOXES = {"3d-14": "14 × 14 cells", "3d-24": "24 × 24 cells", "narrow": "2D, 24 cells"}
SEEDS = {
    "wind-2d": "none",
    "wind-3d": "3D (`wind-3d`)",
    "seed-0.03": "amplitude 0.03",
    "seed-0.1": "amplitude 0.1",
    "seed-1": "amplitude 1",
    "seed-period-3.5": "period 3.5 ks",
    "seed-period-56": "period 56 ks",
    "seed-scale-0.03": "lateral scale 0.03 R*",
    "seed-scale-0.01": "lateral scale 0.01 R*",
    "seed-limb": "limb darkening",
    "seed-0.03-limb": "the same, amplitude 0.03",
}
STARS = ["O7-V", "O6-I", "B1-I"]


def side_by_side(results: Results, title: str, models: dict[str, str], keys: list[str]) -> str:
    rows = [
        [text, *(results[name].text(key) for key in keys), results[name].health()]
        for name, text in models.items()
    ]
    return table([title, *(TITLES[key] for key in keys), "concerns"], rows)


def change(coarse: Result, fine: Result, key: str) -> str:
    ratio = fine.value(key) / coarse.value(key)
    error = ratio * math.hypot(*(one.error(key) / one.value(key) for one in (coarse, fine)))
    return f"{100 * (ratio - 1):+.0f} ± {100 * error:.0f}%".replace("-", "−")


def twins(results: Results) -> str:
    rows = []
    for name in STARS:
        coarse, fine = results[name], results[f"{name}-refined-2"]
        cells = [text for key in MAIN for text in (coarse.text(key), change(coarse, fine, key))]
        rows.append([name.replace("-", " "), *cells, coarse.health(), fine.health()])
    titles = [text for key in MAIN for text in (TITLES[key], "change")]
    return table(["star", *titles, "concerns", "the twin's"], rows)


def costs(results: Results) -> str:
    fixed = results["narrow-fixed"].cell_steps_per_ks()
    share = results["narrow"].cell_steps_per_ks() / fixed
    return f"For each ks, `paper-converged` takes {share:.2f} of the cell-steps of `resolved`.\n"


def all_tables(results: Results) -> dict[str, str]:
    width, shells = "width_without_shells_lateral_rstar", "shell_variance_share"
    of_seed = [ONSET, "clumping_at_1.2", "clumping_at_1.5", CLUMPING, MAIN[2], "halpha_factor"]
    streaks = [ONSET, "lateral_contrast_base", "pattern_speed_base_kms"]
    return {
        "claims": claims(results),
        "cell": side_by_side(results, "grid", CELLS, [*MAIN, width]),
        "cost": costs(results),
        "twins": twins(results),
        "choices": side_by_side(results, "change", CHOICES, ["mdot_msun_yr", *MAIN]),
        "3D": side_by_side(results, "box", BOXES, [*MAIN, shells]),
        "seed": side_by_side(results, "change", SEEDS, of_seed),
        "rotation": side_by_side(results, "rotation", {"rotating": "300 km/s"}, streaks),
        "xrays": xrays(results),
    }

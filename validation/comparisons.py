"""The tables that set our own models side by side."""

import math
from typing import Any

from cells import measured, table
from claims import claims
from summaries import Result

Results = dict[str, Result]

TITLES = {
    "mdot_msun_yr": "Ṁ (M☉/yr)",
    "v_outer_kms": "outer v (km/s)",
    "clumping_outer": "f_cl",
    "clumping_at_1_1_rstar": "f_cl at 1.1 R*",
    "clumping_onset_rstar": "onset (R*)",
    "base_mach_scatter": "scatter of the base's Mach number",
    "seed_amplitude": "seed above the absorber",
    "shell_variance_share": "share in shells",
    "width_at_half_radial_cells": "shell width (cells)",
    "width_without_shells_lateral_rstar": "lateral width (R*)",
    "integral_scale_lateral_rstar": "integral scale (R*)",
    "porosity_length_column_rstar": "porosity length (R*)",
    "lateral_contrast_base": "lateral contrast below 1.1 R*",
    "pattern_speed_base_kms": "pattern speed (km/s)",
    "v_y_dispersion_kms": "σ(v_y) (km/s)",
    "clumping": "f_cl",
    "v_r_mean_kms": "⟨v_r⟩ (km/s)",
    "v_r_dispersion_kms": "σ(v_r) (km/s)",
}
WIND = ["mdot_msun_yr", "clumping_outer"]
ONSET = ["clumping_onset_rstar", "clumping_at_1_1_rstar"]
SIZES = [
    "shell_variance_share",
    "width_without_shells_lateral_rstar",
    "porosity_length_column_rstar",
]

BASE_DENSITY = {
    "paper-1d-thin-base": "the paper's grid, 7.5e-12",
    "paper-1d": "the paper's grid, 9.6e-12",
    "paper-1d-dense-base": "the paper's grid, 11e-12",
    "1d-thin-base": "resolved, 7e-12",
    "resolved-1d": "resolved, 9.6e-12",
    "1d-dense-base": "resolved, 14e-12",
}
VARIATIONS = {
    "seed-0.01": "seed 0.01",
    "seed-0.1": "seed 0.1",
    "q-max-24": "`q_max` 24",
    "q-max-80": "`q_max` 80",
    "refined-2": "refinement 2",
}
IN_1D = {
    "resolved-1d": "`resolved-1d`",
    **{f"1d-{name}": text for name, text in VARIATIONS.items()},
    "1d-refined-4": "refinement 4",
}
IN_2D = {
    "resolved": "`resolved`, 100 cells wide",
    "2d": "24 cells wide",
    **{f"2d-{name}": text for name, text in VARIATIONS.items()},
    "2d-drag-0.394": "`lateral_drag` 0.394",
    "2d-drag-4": "`lateral_drag` 4",
}
RAY_SETS = {"2d": "`triad`, with the ramp", "2d-disk": "`disk`", "2d-disk-triad": "`disk-triad`"}
ROTATION = {"rotating-resolved": "300 km/s"}
ONSETS = {
    "star": "`star`",
    "onset-wave": "a sound wave",
    "onset-limb": "limb darkening",
    "onset-limb-wave": "both",
}
METALLICITIES = {
    "z-0.2-auto": ("star", "follows the star"),
    "z-0.5-fixed": ("star", "8"),
    "z-0.2-fixed": ("star", "8"),
    "z-0.5-scaled": ("star", "8 Z"),
}


def side_by_side(results: Results, models: dict[str, str], keys: list[str]) -> str:
    rows = [
        [text, *(results[name].text(key) for key in keys), results[name].health()]
        for name, text in models.items()
    ]
    return table(["model", *(TITLES[key] for key in keys), "health"], rows)


def outer_wind(result: Result, keys: list[str]) -> str:
    zones = result.content["zones"]
    rows = [
        [f"{radius:.1f}", *(measured(zones[key][row], zones[f"{key}_error"][row]) for key in keys)]
        for row, radius in enumerate(zones["r_rstar"])
    ]
    return table(["r (R*)", *(TITLES[key] for key in keys)], rows)


def cak_rate(config: dict[str, Any]) -> float:
    """The analytic rate from a finite disk, in M☉/yr, worked out apart from the tools."""
    star, lines = config["star"], config["lines"]
    alpha, gamma = lines["alpha"], star["eddington_factor"]
    strength = (lines["q_bar"] * gamma / (1 - gamma)) ** (1 / alpha - 1)
    photons = star["luminosity_lsun"] * 3.828e33 / 2.99792458e10**2 / 6.3009e25
    return float(photons * alpha / (1 - alpha) * strength * (1 + alpha) ** (-1 / alpha))


def stars(results: Results) -> str:
    keys, rows = ["v_outer_kms", "clumping_outer", ONSET[0]], []
    for name, result in results.items():
        if name.startswith("star-"):
            config = result.config()
            star = config["star"]
            given = f"{star['teff_k'] / 1e3:g}, {star['log_g']:g}, {star['radius_rsun']:g}"
            rates = [result.text(WIND[0]), f"{result.value(WIND[0]) / cak_rate(config):.2f}"]
            title = name.removeprefix("star-").replace("-", " ")
            rows.append([title, given, *rates, *map(result.text, keys), result.health()])
    titles = [TITLES[WIND[0]], "over CAK", *(TITLES[key] for key in keys)]
    return table(["star", "T_eff (kK), log g, R (R☉)", *titles, "health"], rows)


def metallicity(results: Results) -> str:
    key, rows = WIND[1], []
    for name, (solar, cut_off) in METALLICITIES.items():
        pair, share = (results[name], results[solar]), results[name].config()["star"]["metallicity"]
        exponent = math.log(pair[0].value(key) / pair[1].value(key)) / math.log(share)
        error = math.hypot(*(one.error(key) / one.value(key) for one in pair)) / -math.log(share)
        figures = [*(one.text(key) for one in pair), f"{exponent:.2f} ± {error:.2f}"]
        rows.append([f"{share:g}", cut_off, *figures, pair[0].health()])
    return table(["Z", "`q_max`", "f_cl", "f_cl at Z = 1", "exponent", "health"], rows)


def observed(result: Result) -> str:
    """No error is shown below the 0.3% to which a factor is found."""
    titles = {"uv": "UV, κ0 = 1", "halpha": "Hα", "xray": "X-ray line", "column": "neutron star"}
    rows = []
    for key, title in titles.items():
        figures = result.content["observed"][key]
        factors = [
            measured(figures["mdot_factor"][wind], max(figures["mdot_factor_error"][wind], 0.003))
            for wind in ("smooth", "micro")
        ]
        rows.append([title, *factors, f"{figures['outer_share']:.2f}"])
    return table(["observable", "factor if smooth", "if micro-clumped", "outer share"], rows)


def all_tables(results: Results) -> dict[str, str]:
    by_radius = ["v_r_mean_kms", "clumping", "v_r_dispersion_kms"]
    lateral = [*WIND, *SIZES[:2], "integral_scale_lateral_rstar", "v_y_dispersion_kms"]
    streaks = [*ONSET, "lateral_contrast_base", "pattern_speed_base_kms"]
    in_1d = [*WIND, "seed_amplitude", "width_at_half_radial_cells", SIZES[2]]
    return {
        "claims": claims(results),
        "base density": side_by_side(results, BASE_DENSITY, [*WIND, "base_mach_scatter"]),
        "convergence in 1D": side_by_side(results, IN_1D, in_1d),
        "convergence in 2D": side_by_side(results, IN_2D, [*lateral[:5], SIZES[2]]),
        "ray sets": side_by_side(results, RAY_SETS, lateral),
        "rotation": side_by_side(results, ROTATION, streaks),
        "stars": stars(results),
        "observed": observed(results["outer-2d"]),
        "onset": side_by_side(results, ONSETS, [*ONSET, *WIND]),
        "metallicity": metallicity(results),
        "outer wind in 1D": outer_wind(results["outer-1d"], by_radius),
        "outer wind in 2D": outer_wind(results["outer-2d"], [*by_radius, *SIZES]),
    }

"""Each quantitative claim of Sundqvist, Owocki & Puls (2018), beside what our runs give."""

from cells import table
from summaries import Result

CLAIMS = [
    ("Ṁ (M☉/yr), calibrated", "1.3e-6", "mdot_msun_yr"),
    ("⟨v⟩ at 2 R* (km/s), calibrated", "1230", "v_outer_kms"),
    ("f_cl at 1.1 R*", "a stable base", "clumping_at_1_1_rstar"),
    ("f_cl in 2D", "well below 1D", "clumping_outer"),
    ("lateral width at ½, without shells (R*)", "0.01", "width_without_shells_lateral_rstar"),
    ("radial width at ½, without shells (R*)", "0.01", "width_without_shells_radial_rstar"),
    ("Sobolev length (R*)", "0.01", "sobolev_length_rstar"),
    ("clump density (g/cm³)", "7e-14", "rho_clump_gcm3"),
    ("clump mass from those widths (g)", "1e17", "clump_mass_without_fit_g"),
    ("clump mass from the Sobolev length (g)", "1e17", "clump_mass_sobolev_g"),
    ("dispersion of v_r (km/s)", "several hundred", "v_r_dispersion_kms"),
    ("dispersion of v_y (km/s)", "about a = 23.4", "v_y_dispersion_kms"),
]


def claims(results: dict[str, Result]) -> str:
    box = results["resolved"]
    rows = [[claim, paper, box.text(key)] for claim, paper, key in CLAIMS]
    rows.insert(3, ["f_cl in 1D", "≳ 10", results["resolved-1d"].text("clumping_outer")])
    spreads = "{:.0%}, {:.0%}".format(*box.content["mdot_rms"])
    rows.append(["rms of Ṁ(t): last row, outer half", "far lower in the second", spreads])
    return table(["claim", "the paper", "`resolved`"], rows)

"""Invented stars, in the formats of catalogues and journals."""

import csv
import io

import openpyxl
import pytest
from astropy import units as u
from astropy.table import MaskedColumn, Table

from ldi import BadInput
from ldi.star_table import read_stars
from ldi.star_table.parameters import completed
from ldi.sweep import plan
from tools import LDI, run

STAR = {"star.teff_k": 36000, "star.log_g": 3.4, "star.radius_rsun": 20}
WIND = {"star.mdot_msun_yr": 1e-6, "star.v_inf_kms": 2000}
BYTES = """Byte-by-byte Description of file: stars.dat
--------------------------------------------------------------
   Bytes Format Units      Label  Explanations
--------------------------------------------------------------
   1-  4  A4    ---        XYS    Number in the survey
       5  A1    ---      l_Teff   Limit flag
   6-  9  F4.1  kK         Teff   Temperature
  11- 13  F3.1  [cm/s2]    logg   Gravity
  15- 16  I2    solRad     Rad    Radius
  18- 21  F4.1  [solMass/yr] Mdot ? Mass-loss rate
  23- 26  I4    km/s       vinf   ? Terminal speed
--------------------------------------------------------------
"""
FIXED = "XY 1 36.0 3.4 20 -6.0 2000\nXY 2<30.0 3.4 20\n"
TEXTS = {
    "CDS": "Title: stars\n" + "=" * 62 + "\n" + BYTES + FIXED,
    "VizieR with two tables": """#Table\tplaces:
XYS;RA;R
 ;deg;mag
---;---;---
XY 1;10.5;12.1

#Table\tparameters:
#Column\tXYS\t(A4)\tNumber\t[ucd=meta.id;meta.main]
#Column\tT2/3\t(F4.1)\tTemperature\t[ucd=phys.temperature.effective]
#Column\tz\t(F4.1)\tRedshift\t[ucd=src.redshift]
recno;XYS;T2/3;logg;loggc;Rad;e_Rad;z;Mdot;vinf
 ; ;kK;[cm/s2];[cm/s2];Rsun;Rsun; ;10-6Msun/yr;km/s
--;--;--;--;--;--;--;--;--;--
1;XY 1;36.0;3.3;3.4;20;2;0.001;1.0;2000
""",
    "a rule of fixed widths": """Name  Note   Teff logg  R logMdot vinf
----- ----- ----- ---- -- ------- ----
XY 1        36000  3.4 20    -6.0 2000
""",
    "AASTeX": r"""\begin{deluxetable*}{lcccccc}
\tablecaption{Stars \& winds}
\tablehead{\colhead{Star} & \colhead{$T_{\rm eff}$} & \colhead{$\log g$} & \colhead{$R_*$} &
\colhead{$\dot{M}$\tablenotemark{a}} & \colhead{$v_\infty$} \\
\colhead{} & \colhead{(kK)} & \colhead{(cgs)} & \colhead{($R_\odot$)} &
\colhead{($10^{-6}\,M_\odot$ yr$^{-1}$)} & \colhead{(km s$^{-1}$)} \\
(1) & (2) & (3) & (4) & (5) & (6)}
\startdata
\multicolumn{6}{c}{Supergiants} \\
% XY 0 & 1 & 2 & 3 \\
XY~1$^{b}$ & $36.0^{+1.0}_{-0.5}$ & $3.4\pm0.1$ & \phn20 & 1.0 & 2\,000 \\
\enddata
\tablenotetext{a}{From H$\alpha$, in 2005.}
\end{deluxetable*}""",
    "longtable": r"""\begin{longtable}{lccccc}
Star & $T_{\rm eff}$ & $\log g$ & $R$ & $\log \dot{M}$ & $v_\infty$ \\ \cmidrule(lr){2-4}
\endfirsthead
Star & $T_{\rm eff}$ & $\log g$ & $R$ & $\log \dot{M}$ & $v_\infty$ \\
\endhead
\multicolumn{6}{r}{Continued} \\ \endfoot \hline \endlastfoot
\rowcolor{gray} \object{XY\,1}\rule{0pt}{2ex} & 36 & 3.4 & 20 & -6 & 2000 \tabularnewline
\end{longtable}""",
    "long headings": "target_name_x,star_teff,surface_gravity,star_radius,rate_massloss,"
    "terminal_velocity\nXY 1,36000,3.4,20,1e-6,2000\nXY 2,,,,,\n",
}


def read(tmp_path, text):
    (tmp_path / "stars.txt").write_text(text)
    return read_stars(tmp_path / "stars.txt", {})


@pytest.mark.parametrize("form", TEXTS)
def test_every_form_of_text_gives_the_same_star(tmp_path, form):
    star, *others = read(tmp_path, TEXTS[form])[0]
    assert (star.name, star.settings, star.fault) == ("XY 1", STAR | WIND, "")
    assert ["is a limit" in each.fault for each in others] == [True] * (form == "CDS")


def test_a_readme_describes_the_table_beside_it(tmp_path):
    (tmp_path / "ReadMe").write_text("File Summary:\nstars.dat  26  2  Stars\n\n" + BYTES)
    (tmp_path / "stars.dat").write_text(FIXED)
    assert read_stars(tmp_path / "stars.dat", {})[0][0].settings == STAR | WIND


@pytest.mark.parametrize("form", ["fits", "votable", "ascii.ecsv", "ascii.ipac", "parquet", "xlsx"])
def test_every_typed_format_gives_the_same_star(tmp_path, form):
    table = Table({"Name": ["XY 1", "XY 2"], "logg": [3.4, 3.5], "vinf": [2e6, 1e6] * u.m / u.s})
    table["Teff"] = MaskedColumn([36, 1], mask=[False, True], unit="kK", dtype="f4")
    table["R"], table["Mdot"] = ([20, 9] * u.R_sun).to("km"), [1e-6, 1e-7]
    if form == "xlsx":
        book = openpyxl.Workbook()
        sheet = book.create_sheet("stars")
        sheet.append(
            [f"{at.name} [{at.unit or ''}]".removesuffix(" []") for at in table.itercols()]
        )
        for row in table.as_array().tolist():
            sheet.append(row)
        book.save(tmp_path / "stars")
    else:
        table.write(tmp_path / "stars", format=form)
    first, second = read_stars(tmp_path / "stars", {})[0]
    assert (first.name, first.settings) == ("XY 1", STAR | WIND)
    assert "star.teff_k" not in second.settings


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("He/H (%)", "12", {"star.helium": 0.12}),
        ("log He/H", "-1", {"star.helium": 0.1}),
        ("He/H", "<0.06", {}),
        ("Mdot", "<1e-9", {}),
        ("Mdot", "2.5", {}),
        ("log(dM/dt)", "-6", {"star.mdot_msun_yr": 1e-6}),
        ("Ṁ [M☉/yr]", "1e-6", {"star.mdot_msun_yr": 1e-6}),
        ("v∞", "0", {}),
        ("luminosity", "5.8", {"star.luminosity_lsun": pytest.approx(10**5.8)}),
        ("L", "6.3", {}),
        ("M", "37", {"star.mass_msun": 37}),
        ("M", "62", {}),
        ("v_macro_kms", "86", {"star.v_macro_kms": 86}),
        ("vmac [km/s]", "<20", {}),
        ("Θ_RT", "86", {"star.v_macro_kms": 86}),
        ("nu_char_per_day", "2.5", {"star.nu_char_per_day": 2.5}),
        ("ν_char (d⁻¹)", "2.5", {"star.nu_char_per_day": 2.5}),
        ("nuchar (µHz)", "25", {"star.nu_char_per_day": 2.16}),
        ("$M_{H}$", "-5.55", {}),
        ("M_H", "-1", {"star.metallicity": 0.1}),
        ("[M/H]", "-9.990", {}),
        ("[Fe/H]", "99.9", {}),
        ("logL", "-99", {}),
        ("He/H", "-9.99", {}),
        ("vinf", "9999", {}),
        ("vinf", "999", {"star.v_inf_kms": 999}),
        ("logMdot", "-9", {"star.mdot_msun_yr": 1e-9}),
    ],
)
def test_a_further_column_is_read_or_named(tmp_path, heading, cell, expected):
    [star], notes = read(tmp_path, f"Teff,logg,R,{heading}\n36000,3.4,20,{cell}\n")
    assert (star.settings, star.fault) == (STAR | expected, "")
    assert bool(star.note or "is not used" in "".join(notes)) == (not expected)


@pytest.mark.parametrize(
    "header",
    [
        "Teff,logLsp",
        "Teff,log_l_spectroscopic",
        "Teff,log(ℒ/ℒ☉)",
        "#Column\tlogL\t(F4.2)\tSpectroscopic luminosity\t[ucd=phys.luminosity]\nTeff,logL",
    ],
)
def test_the_spectroscopic_luminosity_gives_the_gravity_and_not_the_radius(tmp_path, header):
    # 4 log(36000/5772) + 4.438 - 3.4 = 4.218
    [star], _ = read(tmp_path, f"{header}\n36000,4.218\n")
    assert star.settings == {"star.teff_k": 36000, "star.log_g": pytest.approx(3.4, abs=1e-3)}
    assert "not fixed" in star.fault_with(star.settings)


def test_a_luminosity_that_gives_every_star_one_solar_mass_is_refused(tmp_path):
    with pytest.raises(BadInput, match="spectroscopic luminosity"):
        read(tmp_path, "Teff,logg,logL\n36000,3.4,4.22\n33000,3.9,3.57\n")


@pytest.mark.parametrize(
    ("row", "note"),
    [
        ("36000,3.4,2", "M = 0.366 M☉ is implausible"),
        ("36000,5.4,1", "R = 1 R☉ is implausible"),
        ("36000,3.4,200", "R = 200 R☉ is implausible"),
        ("45000,3.9,14", ""),
        ("15000,2.0,60", ""),
        ("15000,4.2,2.8", ""),
    ],
)
def test_a_mass_or_radius_that_does_not_suit_the_temperature_gets_a_note(tmp_path, row, note):
    [star], _ = read(tmp_path, f"Teff,logg,R\n{row}\n")
    assert note in star.note and bool(note) == bool(star.note) and not star.fault


def test_ldi_stars_agrees_with_ldi_init(tmp_path):
    mass = completed(STAR)["star.mass_msun"]
    rows = [f"{dex},36000,3.4,20,,{mass * 10**dex}" for dex in (0.0499, 0.0501)]
    rows += ["from L and M,36000,,,5.8,40", "bright,36000,2.5,20,,", "nothing,,,,,"]
    (tmp_path / "stars.csv").write_text("\n".join(["name,Teff,logg,R,logL,M", *rows]))
    result = run(*LDI, "stars", tmp_path / "stars.csv")
    within, beyond, derived, bright = csv.DictReader(io.StringIO(result.stdout))
    assert "left out: 1 " in result.stderr and "Eddington" in bright["fault"]
    assert [(bool(row["note"]), row["fault"]) for row in (within, beyond)] == [(0, ""), (1, "")]
    run("ldi-init", "--print-config", *(f"--set={k}={v}" for k, v in STAR.items()),
        f"--set=star.mass_msun={mass * 10**0.0501}", code=2)  # fmt: skip
    given = [f"--set=star.{key}={derived[key]}" for key in ("teff_k", "log_g", "radius_rsun")]
    config = run("ldi-init", "--print-config", *given).stdout
    for key, value in (("mass_msun", 40), ("luminosity_lsun", 10**5.8)):
        assert float(config.split(f"{key} = ")[1].split()[0]) == pytest.approx(value, rel=1e-4)


def test_ldi_stars_names_a_rate_that_is_out_of_reach(tmp_path):
    (tmp_path / "stars.csv").write_text("Teff,logg,R,Mdot\n36000,3.4,20,1e-6\n36000,3.4,20,1e-3\n")
    usual, opaque = csv.DictReader(io.StringIO(run(*LDI, "stars", tmp_path / "stars.csv").stdout))
    assert usual["fault"] == "" and "out of reach" in opaque["fault"]


@pytest.mark.parametrize(
    ("first", "folder"), [("name", "star__XY_1"), ("sptype", "star__3.4_20_36000")]
)
def test_a_star_goes_on_as_a_stored_sweep_began_it(tmp_path, first, folder):
    (tmp_path / "stars.csv").write_text(f"{first},Teff,logg,R,vinf\nXY 1,36000,3.4,20,2000\n")
    short = {"init.settle_ks": 0, "grid.outer_rstar": 1.05}
    keys = {"stars": str(tmp_path / "stars.csv"), "output": str(tmp_path), "set": short}
    assert "star.v_inf_kms" in plan.Sweep.from_config(keys).models["star__XY_1"].settings()
    options = (f"--set={key}={value}" for key, value in (STAR | short).items())
    run("ldi-init", "--preset=star", *options, "-o", tmp_path / folder / "init.nc")
    sweep = plan.Sweep.from_config(keys)
    assert sweep.models[folder].settings() == STAR | short
    assert "begun without" in sweep.notes[-1]


def test_a_stored_run_without_stirring_is_not_redone_for_a_column_of_macroturbulence(tmp_path):
    (tmp_path / "stars.csv").write_text("name,Teff,logg,R,vmac\nA,36000,3.4,20,80\n")
    short = {"init.settle_ks": 0, "grid.outer_rstar": 1.05}
    keys = {"stars": str(tmp_path / "stars.csv"), "output": str(tmp_path), "set": short}
    assert plan.Sweep.from_config(keys).models["star__A"].settings()["star.v_macro_kms"] == 80
    options = (f"--set={key}={value}" for key, value in (STAR | short).items())
    run("ldi-init", "--preset=star", *options, "-o", tmp_path / "star__A/init.nc")
    assert plan.Sweep.from_config(keys).models["star__A"].settings() == STAR | short

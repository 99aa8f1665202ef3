"""Settings and tables follow astropy's conventions."""

import pickle

import astropy.units as u
import numpy as np
import pytest
from astropy.table import MaskedColumn, QTable, Table, vstack
from astropy.utils.masked import Masked

import ldi
from ldi.astropy_tables import read_table, stellar_unit
from ldi.settings import setting

KMS, CGS = u.km / u.s, u.cm / u.s**2


@pytest.mark.parametrize(
    ("key", "value", "text"),
    [
        ("star.log_g", u.Dex(3.4, u.dex(CGS)), "3.4"),
        ("star.log_g", u.Dex(1.4, u.dex(u.m / u.s**2)), "3.4"),
        ("star.log_g", 3.4 * u.dex, "3.4"),
        ("star.log_g", 10 * u.m / u.s**2, "3.0"),
        ("star.luminosity_lsun", u.Dex(6, u.dex(u.L_sun)), "1000000.0"),
        ("star.mdot_msun_yr", u.Dex(-6, u.dex(u.M_sun / u.yr)), "1e-06"),
        ("star.metallicity", -1 * u.dex, "0.1"),
        ("star.helium", 10 * u.percent, "0.1"),
        ("star.teff_k", 36 * u.kK, "36000.0"),
        ("star.rotation_kms", Masked(99 * KMS, mask=False), "99.0"),
        ("star.nu_char_per_day", 1 / u.h, "24.0"),
        ("grid.outer_rstar", 2 * u.one, "2.0"),
        ("grid.outer_rstar", 2 * stellar_unit(19, 1), "2.0"),
        ("output.bursts", [{"from_ks": 500 * u.s}], '[{"from_ks" = 0.5}]'),
    ],
)
def test_a_quantity_is_converted_to_the_unit_of_its_key(key, value, text):
    assert setting(key, value) == f"{key}={text}"


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("star.rotation_kms", Masked(99 * KMS, mask=True)),
        ("star.rotation_kms", MaskedColumn([99], mask=True, unit=KMS)[0]),
        ("star.rotation_kms", np.ma.array(99, mask=True)),
        ("star.rotation_kms", None),
        ("star.rotation_kms", 99 * u.kg),
        ("star.luminosity_lsun", 5.8 * u.dex),
        ("star.log_g", 3.4 * u.K),
        ("grid.outer_rstar", 40 * u.R_sun),
    ],
)
def test_a_masked_or_unsuitable_value_is_refused(key, value):
    with pytest.raises(ldi.BadInput, match=key):
        setting(key, value)


@pytest.mark.parametrize("model", [1], indirect=True, ids=["2D"])
@pytest.mark.filterwarnings("ignore:The unit .*dex")
@pytest.mark.filterwarnings("error:.*(Rstar|merged)")
def test_tables_go_to_fits_and_stack_across_stars(model, tmp_path):
    run = ldi.open(model)
    radius = run.config["star"]["radius_rsun"]
    for name, table in run.tables.items():
        table.write(tmp_path / f"{name}.fits")
        table.write(tmp_path / f"{name}.parquet")
        assert len(Table.read(tmp_path / f"{name}.parquet")) == len(table)
        read = Table.read(tmp_path / f"{name}.fits")
        assert read.meta["RSTAR"] == radius and read.colnames == table.colnames
        np.testing.assert_array_equal(read.columns[0], table.columns[0])
        other = read_table(
            next(model.glob(f"*/{name}.parquet")).read_bytes(), {"star": {"radius_rsun": 7}}
        )
        both = vstack([table, pickle.loads(pickle.dumps(other))])
        both.write(tmp_path / f"both-{name}.fits")
        np.testing.assert_array_equal(both.columns[0], [*table.columns[0]] * 2)
        assert both.meta["RSTAR"] == [radius, 7]

    in_rsun = run.profiles["r_rstar"].value * radius
    for table in (vstack([run.profiles] * 2), QTable(run.profiles), run.profiles.copy()):
        np.testing.assert_allclose(table["r_rstar"].to("Rsun").value[: len(in_rsun)], in_rsun)
    other = read_table(
        (model / "stats/profiles.parquet").read_bytes(), {"star": {"radius_rsun": 7}}
    )
    # The rows of a stack have no common length in cm.
    with pytest.raises(u.UnitsError):
        vstack([run.profiles, other])["r_rstar"].to("cm")

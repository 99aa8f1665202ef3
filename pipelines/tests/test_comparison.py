"""Several lines, their time series, and a model laid over a user's spectrum."""

import warnings

import astropy.units as u
import numpy as np
import pytest
from astropy.table import MaskedColumn, Table

import ldi
from tools import WIND_1D, modified

SETTINGS = {"sphere.rays": 20, "sphere.views": 1, "broadening.vsini_kms": 210 * u.km / u.s}


def simulate(folder, *options):
    more = {"threads": 1, "figures": False, "analyze": ["--from=40ks"], "observe": options}
    return ldi.run(folder / "wind.toml", SETTINGS, folder / "model", **more)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lines")
    (folder / "wind.toml").write_text(WIND_1D)
    simulate(folder, "--only=uv", "--line=pv=0.5,civ=0.01", "--series", "--set=series.rays=20")
    return ldi.open(folder / "model")


def test_further_lines_and_their_series_are_found(run):
    assert {*run.spectra} == {"uv", "uv_civ", "uv_series", "uv_civ_series"}
    assert run.spectra["uv_series"]["time_s"].unit == u.s
    assert run.observed["settings"]["broadening"]["vsini_kms"] == 210


def test_the_model_laid_over_its_own_profile_leaves_only_what_was_added(run, tmp_path):
    own, before = run.spectra["uv"][1:-1], modified(run.folder)
    flux = MaskedColumn(own["flux_structured"] + 0.05, mask=np.arange(len(own)) == 7)
    data = Table({"flux": flux, "WAVE": own["wavelength_angstrom"].to("nm")})
    settings = SETTINGS | {"uv.ion_fraction": 0.5, "spectrum.normalize": False}
    table = run.compare(data[::-1], "pv", settings)
    expected = np.delete(own["wavelength_angstrom"].value, 7)
    np.testing.assert_allclose(table["wavelength_angstrom"].to("Angstrom").value, expected)
    np.testing.assert_allclose(table["residual"], 0.05, atol=0.01)
    assert table.meta["residual_rms_structured"] == pytest.approx(0.05, abs=0.002)
    assert modified(run.folder) == before
    with warnings.catch_warnings(action="ignore"):
        table.write(tmp_path / "pv.fits")
    assert len(Table.read(tmp_path / "pv.fits")) == len(expected)


@pytest.mark.parametrize(
    ("spectrum", "message"),
    [
        ((np.linspace(5000, 5100, 50) * u.AA, np.ones(50)), "cover"),
        (([6560, 6561, 6562], [1, 1]), "equally long"),
        (Table({"a": [1], "b": [2], "c": [3]}), "which of the spectrum's columns"),
        ("absent.txt", "absent.txt"),
    ],
)
def test_a_spectrum_that_cannot_be_compared_is_refused(run, spectrum, message):
    with pytest.raises(ldi.BadInput, match=message):
        run.compare(spectrum, settings=SETTINGS)


def test_a_changed_spectrum_file_is_compared_anew(tmp_path):
    (tmp_path / "wind.toml").write_text(WIND_1D)
    options = [f"--spectrum={tmp_path / 'data.txt'}", "--set=spectrum.normalize=false"]
    for level in (1.0, 1.1):
        np.savetxt(tmp_path / "data.txt", [(at, level) for at in range(6500, 6630)])
        table = simulate(tmp_path, "--only=halpha", *options).spectra["halpha_comparison"]
        assert {*table["flux_observed"]} == {level}

"""`ldi.run` and `ldi.open`."""

import gzip
import re
import shutil
import sys

import astropy.units as u
import numpy as np
import pandas as pd
import pytest

import ldi
from ldi import analysis
from tools import ROOT, TINY, modified, read_json, run


@pytest.fixture
def tiny(tmp_path):
    (tmp_path / "tiny.toml").write_text(TINY)
    options = {"output": tmp_path / "mine", "threads": 1, "observe": False, "figures": False}
    return lambda settings, **more: ldi.run(tmp_path / "tiny.toml", settings, **options | more)


def test_a_run_gives_its_results_with_their_units(tiny, capsys):
    settings = {"star.rotation_kms": 1e6 * u.cm / u.s, "init.seed": np.int64(3)}
    result = tiny(settings | {"radiation.rays": "disk"}, analyze=["--from", "0.5ks"])
    assert f"This run is {result.verdict}." in capsys.readouterr().err
    assert (result.config["star"]["rotation_kms"], result.config["init"]["seed"]) == (10, 3)
    assert result.summary == read_json(result.folder / "stats/summary.json")
    assert result.summary["window_from_s"] == 500
    assert result.wind["rho"].chunks
    np.testing.assert_allclose(result.profiles["r_rstar"].to("cm").value, result.wind["r"], 1e-6)
    for name, table in result.tables.items():
        stored = pd.read_parquet(next(result.folder.glob(f"*/{name}.parquet")))
        pd.testing.assert_frame_equal(table.to_pandas(), stored, check_dtype=False)
    page = result._repr_html_()
    assert result.summary["verdict"] in page and "data:image/png;base64,iVBOR" in page


def test_a_refusal_is_an_exception_with_the_message_of_the_tool(tiny, tmp_path):
    with pytest.raises(ldi.BadInput, match=r"lines\.alpha"):
        tiny({"lines.alpha": 7})
    with pytest.raises(ldi.BadInput, match="--frobnicate"):
        tiny({}, analyze=["--frobnicate"])
    with pytest.raises(ldi.BadInput, match="holds no run"):
        ldi.open(tmp_path)


def test_the_twin_has_half_the_cell_and_is_used_again(tiny, tmp_path):
    result = tiny({"grid.refinement": 2, "grid.n_y": 1}, converge=True)
    twin = ldi.open(tmp_path / "mine/twin")
    assert twin.wind.sizes["r"] == 2 * result.wind.sizes["r"]
    change = result.summary["twin"]["changes"]["mdot_msun_yr"]
    assert change["value"] == twin.summary["mdot_msun_yr"] and "half the cell" in str(result)
    assert analysis.finished_twin(tmp_path / "mine/run") == tmp_path / "mine/twin/run"
    assert tiny({"grid.refinement": 2, "grid.n_y": 1, "time.end_ks": 2}).summary["twin"] is None
    assert analysis.finished_twin(tmp_path / "mine/run") is None


def test_results_of_an_earlier_end_are_not_given_as_those_of_the_run(tiny, tmp_path):
    assert tiny({}).summary["window_to_s"] == 1000
    run("ldi-evolve", "init.nc", "-o", "run", "--set=time.end_ks=2", cwd=tmp_path / "mine")
    assert ldi.open(tmp_path / "mine").summary["window_to_s"] == 2000


@pytest.mark.parametrize("part", ["format-1", "format-2/run", "format-2/run/snapshots"])
def test_an_archive_opens_and_is_left_as_it_is(tmp_path, part):
    archive = shutil.copytree(ROOT / "tests/archive", tmp_path / "[old] runs")
    for file in archive.glob("*/run/snapshots/000001.nc"):
        file.with_suffix(".nc.gz").write_bytes(gzip.compress(file.read_bytes()))
        file.unlink()
    before, result = modified(archive), ldi.open(archive / part)
    assert result.wind["time"].values.tolist() == sorted(result.tables["mass_loss"]["time_s"])
    assert result.wind.sizes["time"] == 4 and result.profiles["rho_mean_gcm3"].unit == u.g / u.cm**3
    assert modified(archive) == before


def test_a_tilde_is_the_home_folder(tiny, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    assert tiny({}, output="~/there").folder == ldi.open("~/there").folder == tmp_path / "there"
    assert not (tmp_path / "~").exists()


def test_the_import_loads_no_large_package():
    loaded = run(sys.executable, "-c", "import sys, ldi.__main__; print(*sys.modules)").stdout
    assert not re.search("numpy|astropy|xarray|pyarrow|snakemake", loaded)

"""No result outlives the inputs that it came from, and none is made again without need."""

import gzip
import pickle
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import netCDF4
import pytest

import ldi
from ldi import analysis, origin, records, stored
from ldi.model import checksum
from ldi.ownership import owning
from tools import QUICK, WIND_1D, modified, read_json, run


def simulate(folder, settings=None, **options):
    options = {"threads": 1, "observe": False, "figures": False} | options
    return ldi.run(folder.parent / "wind.toml", settings, folder, **options)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    parent = tmp_path_factory.mktemp("original")
    (parent / "wind.toml").write_text(WIND_1D)
    simulate(parent / "model", analyze=["--from", "20ks"], observe=QUICK)
    return parent


@pytest.fixture
def folder(original, tmp_path):
    """A copy with new file times, whose results begin at 20 ks and end at 60 ks."""
    return shutil.copytree(original, tmp_path / "copy", copy_function=shutil.copy) / "model"


def as_of_release_3(folder):
    marker = checksum((folder / "run/summary.json").read_bytes())
    (folder / origin.RECORD).unlink()
    for record in folder.glob(f"*/{records.RECORD}"):
        record.rename(record.with_name(".finished")).write_text(f"{marker} ldi 0.3.0\n")


def extend(folder):
    run("ldi-evolve", "init.nc", "-o", "run", "--set=time.end_ks=80", "--threads=1", cwd=folder)


def test_copying_thinning_and_packing_leave_the_results_current(folder):
    (folder / "run/snapshots/000003.nc").unlink()
    packed = folder / "run/snapshots/000004.nc"
    packed.with_suffix(".nc.gz").write_bytes(gzip.compress(packed.read_bytes()))
    packed.unlink()
    before = modified(folder)
    result = simulate(folder, analyze=["--from", "20ks"], observe=QUICK)
    assert modified(folder) == before and result.summary["snapshots"] == 5


def test_an_edited_snapshot_outdates_the_results(folder):
    before = ldi.open(folder).summary
    with netCDF4.Dataset(folder / "run/snapshots/000006.nc", "r+") as snapshot:
        snapshot["rho"][0, -20:] *= 3
    assert ldi.open(folder).summary["clumping_outer"] != before["clumping_outer"]


@pytest.mark.parametrize("is_old", [False, True])
@pytest.mark.parametrize("is_finished", [False, True])
def test_an_extended_run_is_examined_anew_with_its_own_options(folder, is_old, is_finished):
    if is_old:
        as_of_release_3(folder)
        assert ldi.open(folder).observed == read_json(folder / "observables/summary.json")
    extend(folder)
    if not is_finished:
        (folder / "run/summary.json").unlink()
    before, result = modified(folder), ldi.open(folder)
    assert "Hα" not in str(result)
    for summary in (result.summary, result.observed):
        assert (summary["window_from_s"], summary["window_to_s"]) == (20e3, 80e3)
    assert result.observed["settings"]["sphere"]["rays"] == 20 and modified(folder) == before


@pytest.mark.parametrize("is_old", [False, True])
def test_observables_follow_the_window_of_the_statistics(folder, is_old, capsys):
    if is_old:
        as_of_release_3(folder)
    result = simulate(folder, analyze=["--from=40ks"])
    assert "observables is from an earlier call" in capsys.readouterr().err
    assert "Hα" not in str(result) and result.observed["window_from_s"] == 40e3


def test_the_observables_of_another_star_are_never_shown(folder, tmp_path):
    other = simulate(folder.with_name("other"), {"boundary.seed": 2}).folder
    analysis.examine(other / "run", tmp_path / "again", observe=None, figures=False)
    shutil.copytree(folder / "observables", tmp_path / "again/observables")
    with pytest.raises(ldi.BadInput, match="out of date"):
        _ = ldi.open(tmp_path / "again").observed
    run("ldi-observe", other / "run", "-o", folder / "observables", "--from=20ks", *QUICK)
    result = ldi.open(folder)
    assert result.observed["run_id"] == result.summary["run_id"]


def test_a_run_keeps_its_results_or_raises(folder, monkeypatch):
    first = ldi.open(folder)
    monkeypatch.setattr(stored, "LARGEST_KEPT_BYTES", 0)
    large = ldi.open(folder)
    shutil.rmtree(folder / "stats")
    lacking = ldi.open(folder)
    simulate(folder, {"time.end_ks": 80})
    assert first.summary["window_to_s"] == lacking.summary["window_to_s"] == 60e3
    assert first.tables["mass_loss"]["time_s"].max() == first.wind["time"].max() == 60e3
    with pytest.raises(ldi.LdiError, match="has changed since"):
        _ = large.profiles
    shutil.rmtree(folder)
    simulate(folder, {"boundary.seed": 2})
    with pytest.raises(ldi.LdiError, match="has changed since"):
        _ = large.wind


def test_a_pickle_holds_what_was_computed_in_memory(folder):
    shutil.rmtree(folder / "stats")
    result = ldi.open(folder)
    assert result.wind.sizes["time"] == 7 and result.summary
    pickled = pickle.dumps(result)
    shutil.rmtree(folder)
    assert len(pickle.loads(pickled).profiles) == result.wind.sizes["r"]


@pytest.mark.parametrize("is_old", [False, True])
def test_the_starting_snapshot_counts_by_its_content(folder, tmp_path, is_old, capsys):
    def start(snapshot, code):
        options = [f"--from={snapshot}"] if snapshot else []
        model = [str(folder.parent / "wind.toml"), "--set=time.end_ks=0", *options]
        if code:
            with pytest.raises(ldi.BadInput, match="it started from"):
                ldi.stages.prepare(model, tmp_path / "next")
        else:
            ldi.stages.prepare(model, tmp_path / "next")
            ldi.stages.evolve(model, tmp_path / "next", 1)

    start(shutil.copy(folder / "run/snapshots/000001.nc", tmp_path / "start.nc"), 0)
    if is_old:
        (tmp_path / "next" / origin.RECORD).unlink()
        start(None, 0)
        assert "was made from a snapshot" in capsys.readouterr().err
    state = modified(tmp_path / "next/run")
    start(shutil.copy(folder / "run/snapshots/000002.nc", tmp_path / "start.nc"), 2)
    start(folder / "run/snapshots/000001.nc", 0)
    start(None, 2)
    (tmp_path / "start.nc").unlink()
    shutil.rmtree(folder / "run")
    start(None, 0)
    assert "which is gone" in capsys.readouterr().err
    assert modified(tmp_path / "next/run") == state


def test_a_figure_goes_when_its_observables_do(folder, stand_in):
    figures = folder / "figures"
    draw = f'mkdir -p "{figures}"; cd "{figures}"; rm -f cut.png; touch cut.png'
    draw += "; case $3 in --obs*) touch uv.png; esac"
    stand_in("ldi-plot", f"echo 1; [ $1 = --version ] && exit; {draw}")
    simulate(folder, analyze=["--from", "20ks"], observe=QUICK, figures=True)
    (figures / "mine.png").touch()
    assert (figures / "uv.png").exists()
    simulate(folder, analyze=["--from", "20ks"], figures=True)
    assert sorted(path.name for path in figures.glob("*.png")) == ["cut.png", "mine.png"]


def test_one_owner_has_the_folder_until_it_ends_or_is_killed(folder):
    with owning(folder), ThreadPoolExecutor(1) as pool:
        assert "in use by another thread" in str(pool.submit(simulate, folder).exception())
    hold = "import sys, pathlib, ldi.ownership as o\nwith o.owning(pathlib.Path(sys.argv[1])):"
    command = [sys.executable, "-uc", f"{hold} print(); input()", folder]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as owner:
        owner.stdout.readline()
        with pytest.raises(ldi.LdiError, match=f"in use by process {owner.pid}"):
            simulate(folder)
        owner.kill()
    assert simulate(folder).summary["window_to_s"] == 60e3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"observe": ["--set=uv.kappa=100"]}, "uv.kappa"),
        ({"observe": ["--frobnicate"]}, "--frobnicate"),
        ({"observe": "--only=uv"}, "must be a list"),
        ({"analyze": ["--from=soon"]}, "soon"),
        ({"analyze": ["-o", "elsewhere"]}, "--output"),
        ({"analyze": ["--help"]}, "makes no results"),
        ({"analyze": ["--twin=other"], "converge": True}, "twin of its own"),
        ({"settings": {"sphere.rays": 100}}, "which is left out"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_options_are_refused_before_anything_runs(tmp_path, options, message):
    (tmp_path / "wind.toml").write_text(WIND_1D)
    with pytest.raises(ldi.BadInput, match=message):
        simulate(tmp_path / "model", **options)
    assert not (tmp_path / "model").exists()


def test_defaults_do_not_stand_in_for_options_that_the_run_cannot_meet(folder):
    for result in (simulate(folder, observe=["--from=900ks"]), ldi.open(folder)):
        with pytest.raises(ldi.BadInput, match="900"):
            _ = result.observed

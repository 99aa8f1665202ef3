"""`ldi run` and `ldi reanalyze`, and the stages that they share with the sweep."""

import gzip
import shutil

import pytest

from ldi import BadInput, stages
from ldi.model import checksum, default_folder
from tools import LDI, ROOT, modified, read_json, run, snapshot_bytes


@pytest.fixture
def folder(model, tmp_path, stand_in):
    """runs/tiny, with a finished run. The figures are slow to draw, and have their own tests."""
    stand_in(
        "ldi-plot",
        'echo 1; [ "$1" = --version ] || echo "$*" >>plotted; mkdir -p runs/tiny/figures',
    )
    shutil.copy(model / "tiny.toml", tmp_path)
    shutil.copytree(model, tmp_path / "runs/tiny", ignore=shutil.ignore_patterns("stats"))
    return tmp_path / "runs/tiny"


def run_tiny(folder, *options, code=0):
    return run(*LDI, "run", "tiny.toml", *options, cwd=folder.parents[1], code=code).stderr


def prepare_for_sweep(folder, setting):
    stages.prepare([str(folder / "tiny.toml"), f"--set={setting}"], folder, replace=True)


only_2d = pytest.mark.parametrize("model", [1], indirect=True, ids=["2D"])


@only_2d
def test_the_verdict_is_given_and_finished_stages_are_skipped(folder):
    # No β law fits so short a grid.
    assert "ldi-observe refused" in run_tiny(folder)
    before = modified(folder / "stats")
    assert read_json(folder / "stats/summary.json")["verdict"] in run_tiny(folder)
    assert modified(folder / "stats") == before

    (folder / "init.nc").unlink()
    run_tiny(folder, "--set", "time.end_ks=2", "--no-observe")
    assert read_json(folder / "stats/summary.json")["window_to_s"] == 2000
    assert not (folder / "init.nc").exists()
    plots = (folder.parents[1] / "plotted").read_text().splitlines()
    assert len(plots) == 2 and not any("--obs" in plot for plot in plots)

    assert "lines.alpha" in run_tiny(folder, "--set=lines.alpha=0.6", code=2)


@only_2d
@pytest.mark.parametrize(
    ("change", "is_kept"),
    [("time.end_ks=10", True), ("time.end_ks=0.5", False), ("lines.alpha=0.6", False)],
)
def test_in_a_sweep_only_a_later_end_continues_the_earlier_run(folder, change, is_kept):
    state = (folder / "init.nc").read_bytes()
    prepare_for_sweep(folder, change)
    assert (folder / "run").exists() == is_kept
    assert (folder / ("init.nc" if is_kept else "run.replaced-1/init.nc")).read_bytes() == state


@only_2d
@pytest.mark.parametrize("name", ["init.nc", "run"])
def test_a_link_is_named_and_never_replaced(folder, tmp_path, name):
    (folder / name).symlink_to((folder / name).rename(tmp_path / "scratch"))
    with pytest.raises(BadInput, match=f"{name} is a link"):
        prepare_for_sweep(folder, "lines.alpha=0.6")
    (tmp_path / "scratch").rename(tmp_path / "away")
    assert f"{name} is a link" in run_tiny(folder, code=2)
    assert (folder / name).is_symlink() and not (tmp_path / "scratch").exists()


@only_2d
def test_a_packed_model_is_left_alone(folder):
    for path in modified(folder):
        path.with_name(f"{path.name}.gz").write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
    before = modified(folder)
    assert "Unpack" in run_tiny(folder, code=2)
    assert modified(folder) == before


def test_each_star_gets_a_folder_whatever_the_order_and_the_end(tmp_path, stand_in):
    stand_in("ldi-init", 'case $* in *" -o "*) echo "$*" >&2; exit 9 ;; esac; exec "$REAL" "$@"')

    def folder_of(*settings, preset="star"):
        options = [f"--set={each}" for each in ("star.radius_rsun=21", *settings)]
        return run(*LDI, "run", preset, *options, cwd=tmp_path, code=9).stderr.split()[-1]

    first = folder_of("star.teff_k=36000", "star.log_g=3.4")
    assert first == "runs/star__log_g=3.4__radius_rsun=21__teff_k=36000/init.nc"
    assert first == folder_of("star.log_g=3.4", "time.end_ks=900", "star.teff_k=36000")
    assert first != folder_of("star.teff_k=36000", "star.log_g=3.4", "lines.q_max=20")
    assert folder_of("star.teff_k=36000", "star.log_g=3.4", preset="wind") == first.replace(
        "star", "wind"
    )


def test_long_settings_name_a_folder_as_cksum_did(tmp_path):
    folder = default_folder("wind-2d", ["output.bursts = []", "star.Teff_k=3e4"], [], "")
    (tmp_path / "words").write_text("__output.bursts=[]__teff_k=3e4\n")
    assert folder.name == "wind-2d__" + run("cksum", tmp_path / "words").stdout.split()[0]
    for size in (0, 255, 256, 70_000):
        (tmp_path / "words").write_bytes(data := bytes(n * n % 251 for n in range(size)))
        assert checksum(data).split() == run("cksum", tmp_path / "words").stdout.split()[:2]


@pytest.mark.parametrize("archive", ["format-1", "format-2", "format-3"])
def test_a_stored_run_is_resumed_and_not_begun_again(tmp_path, stand_in, archive):
    stand_in("ldi-plot", "echo 1; mkdir -p old/figures")
    folder = shutil.copytree(ROOT / "tests/archive" / archive, tmp_path / "old")
    before, stored = modified(folder), snapshot_bytes(folder / "run")
    # The first archived run has a ramp of its own.
    options = ["--set=lines.base_strength=0.76"] * (archive == "format-1")
    run(*LDI, "run", "old/tiny.toml", "-o", "old", "--set=time.end_ks=2", *options, cwd=tmp_path)
    assert stored.items() < snapshot_bytes(folder / "run").items()
    assert all(
        modified(folder)[at] == before[at] for at in before if at.name.startswith(("0", "i"))
    )


@only_2d
def test_reanalyze_needs_only_the_snapshots(model, tmp_path):
    shutil.copytree(model / "run/snapshots", tmp_path / "old star/snapshots")
    before = modified(tmp_path / "old star")
    run(*LDI, "reanalyze", "old star", "--from", "0.5ks", cwd=tmp_path)
    output = tmp_path / "runs/reanalysis/old star"
    assert read_json(output / "stats/summary.json")["window_from_s"] == 500
    assert (output / "figures/statistics.png").exists()
    assert modified(tmp_path / "old star") == before

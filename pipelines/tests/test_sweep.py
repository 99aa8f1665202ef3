"""The workflow, under the real Snakemake."""

import json
import os
import shutil
import sys

import pandas as pd
import pytest
from astropy.table import Table

import ldi
from ldi.sweep import plan, status
from tools import ROOT, TINY, modified, read_json, run, snapshot_bytes, sweep

# Stands in for ldi-evolve, and kills its first call in mid-run. However fast the machine is, the
# last checkpoint is at the second snapshot, and the end is far off.
KILLER = """mkdir killed 2>/dev/null || exec "$REAL" "$@"
"$REAL" "$@" --set time.end_ks=4
ln "$3/snapshots/000001.nc" killed/early.nc
"$REAL" "$@" --set time.end_ks=1e5 &
until [ -e "$3/snapshots/000004.nc" ] || ! kill -0 $!; do sleep 0.01; done
kill -KILL $!
wait $!
"""


QUICK_OBSERVE = ["--only=halpha", "--set=sphere.rays=200", "--set=sphere.fit_from_rstar=1.02"]


def test_a_sweep_survives_a_kill_and_redoes_only_what_changed(tmp_path, stand_in):
    stand_in("ldi-evolve", KILLER)
    config = TINY.replace("end_ks = 1", "end_ks = 40").replace("every_ks = 0.1", "every_ks = 2")
    (tmp_path / "box's.toml").write_text(config)
    (tmp_path / "line one.toml").write_text(config.replace("n_y = 6", "n_y = 1"))
    description = {
        "output": "my $weep",
        "configs": ["box's.toml", "line one.toml"],
        "grid": {"init.seed": [1, 2]},
        "set": {"star.rotation_kms": 10},
        "analyze": ["--from", "30ks"],
        "observe": QUICK_OBSERVE,
        "figures": ["cut"],
        "format": "svg",
    }
    out = tmp_path / "my $weep"

    assert "Trying to restart" in sweep(tmp_path, description)
    table = pd.read_parquet(out / "sweep.parquet")
    assert list(table)[:3] == ["run", "healthy", "verdict"]
    assert table[["grid.n_y", "init.seed"]].to_numpy().tolist() == [[6, 1], [6, 2], [1, 1], [1, 2]]
    assert (table["star.rotation_kms"] == 10).all()
    for _, row in table.iterrows():
        statistics = read_json(out / row["run"] / "stats/summary.json")
        observed = read_json(out / row["run"] / "observables/summary.json")
        assert row["mdot_msun_yr"] == statistics["mdot_msun_yr"]
        assert row["healthy"] == (statistics["healthy"] and observed["healthy"])
        assert row["verdict"] == ldi.open(out / row["run"]).verdict
        emission = observed["halpha"]["emission_angstrom"]["structured"]
        assert row["observed.halpha.emission_angstrom.structured"] == emission
        assert observed["window_from_s"] == statistics["window_from_s"] == 30e3
        assert (out / row["run"] / "figures/cut.svg").exists()
    assert "box_s__init.seed=2" in (out / "compare.svg").read_text()

    # The retry kept what was there before the kill, and ended as an unbroken run does.
    early = tmp_path / "killed/early.nc"
    [killed] = [at for at in out.glob("*/run") if early.samefile(at / "snapshots/000001.nc")]
    run("ldi-evolve", killed.parent / "init.nc", "-o", "unbroken", "--threads=1", cwd=tmp_path)
    assert snapshot_bytes(killed) == snapshot_bytes(tmp_path / "unbroken")

    # Neither file times nor Snakemake's memory decide what is redone.
    shutil.rmtree(tmp_path / ".snakemake")
    for path in (tmp_path / "box's.toml", *out.glob("*/evolved.json")):
        path.touch()
    before = modified(out)
    assert "Nothing to be done" in sweep(tmp_path, description)
    assert modified(out) == before

    with (tmp_path / "line one.toml").open("a") as file:
        file.write("[lines]\nalpha = 0.64\n")
    os.utime(tmp_path / "line one.toml", (0, 0))
    sweep(tmp_path, description)
    changed = {path for path, time in modified(out).items() if before.get(path) != time}
    assert {path.relative_to(out).parts[0] for path in changed if path.parent != out} == {
        "line_one__init.seed=1",
        "line_one__init.seed=2",
    }
    assert pd.read_parquet(out / "sweep.parquet")["lines.alpha"].tolist() == [0.65] * 2 + [0.64] * 2


def test_a_sweep_of_the_first_release_is_extended_from_its_own_initial_state(tmp_path):
    archive, folder = ROOT / "tests/archive/format-1", tmp_path / "runs/sweep/tiny"
    shutil.copytree(archive, folder)
    before = modified(folder)
    end_ks = 2 * read_json(archive / "run/summary.json")["time_s"] / 1e3
    # The archived run has a ramp of its own.
    settings = {"time.end_ks": end_ks, "lines.base_strength": 0.76}
    description = {"configs": [str(archive / "tiny.toml")], "set": settings}

    # No β law fits so short a grid.
    assert "tiny: no observables" in sweep(tmp_path, description | {"figures": ["cut"]})
    assert read_json(folder / "run/summary.json")["time_s"] >= end_ks * 1e3
    for kept in (folder / "init.nc", folder / "run/snapshots/000001.nc"):
        assert modified(folder)[kept] == before[kept]
    assert (folder / "figures/cut.png").exists()
    [row] = pd.read_parquet(folder.parent / "sweep.parquet").to_dict("records")
    assert row["observe_refusal"] and row["mdot_msun_yr"] > 0

    # The results stay current when the run is deleted to save space, but only for their options.
    shutil.rmtree(folder / "run")
    (folder / "init.nc").unlink()
    description |= {"figures": ["cut"], "output": str(folder.parent)}
    assert status.survey(plan.Sweep.from_config(description)) == {"tiny": []}
    later = plan.Sweep.from_config(description | {"analyze": ["--from=1ks"]})
    assert status.has_lost_snapshots(later, "tiny", status.stages_due(later, "tiny"))


def test_a_job_imports_the_standard_library_before_the_packages_beside_ldi(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH")
    shutil.copytree(ROOT / "pipelines/ldi", tmp_path / "ldi")
    (tmp_path / "tomllib.py").write_text("raise ImportError('an old backport')")
    task = json.dumps({"folder": str(tmp_path / "model"), "model": [], "fault": "a bad row"})
    start = [sys.executable, "-P", tmp_path / "ldi/sweep/start.py"]
    assert "a bad row" in run(*start, "init", task, "x", 1, tmp_path / "log", code=2).stderr


def test_a_bad_star_stops_no_other_and_shows_no_earlier_result(tmp_path):
    stars, out = tmp_path / "my stars.csv", tmp_path / "runs/my_stars"
    stars.write_text("Name;Teff;logg;R\n=ζ Pup;40000;3,65;19\nB;36000;3,5;21\nTypo;3600O;3,4;21\n")
    short = {"grid.outer_rstar": 1.05, "init.settle_ks": 0, "time.end_ks": 1}
    description = {"stars": stars.name, "set": short, "observe": False, "figures": []}
    description["format"] = "svg"
    assert "line 4" in sweep(tmp_path, description, code=1)
    table = pd.read_csv(out / "sweep.csv")
    assert table["star"].tolist() == ["'=ζ Pup", "B", "Typo"]
    assert table["mdot_msun_yr"].notna().tolist() == [True, True, False]
    assert table["mdot_miss"].isna().all() and table["warnings"][:2].notna().all()
    assert table["star.teff_k"][:2].tolist() == [40000, 36000]
    assert "=ζ Pup" in (out / "hr.svg").read_text()

    stars.write_text("Name;Teff;logg;R\n=ζ Pup;40000;3,65;19\nB;36000;2,5;21\n")
    sweep(tmp_path, description, code=1)
    table = pd.read_parquet(out / "sweep.parquet")
    assert table["mdot_msun_yr"].notna().tolist() == [True, False]
    assert table["star.mdot_msun_yr"].isna().all()
    assert not table["healthy"][1] and "Eddington" in table["verdict"][1]

    stars.write_text("Name;Teff;logg;R\n=ζ Pup;40000;3,65;19\n")
    sweep(tmp_path, description, "--converge")
    [row] = table = Table.read(out / "sweep.parquet")
    assert row["twin.changes.mdot_msun_yr.value"] == pytest.approx(row["mdot_msun_yr"], rel=0.5)
    assert table["mdot_msun_yr_error"].unit == "Msun/yr" and row["star"] == "=ζ Pup"

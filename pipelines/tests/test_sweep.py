"""The workflow, under the real Snakemake."""

import json
import os
import shutil
import sys
import tomllib

import pandas as pd
import pytest

import plan
from make_way import make_way
from tools import ROOT, TINY, run, snapshot_bytes

# Stands in for ldi-evolve, and kills its first call in mid-run. However fast the machine is, the
# last checkpoint is at the second snapshot, and the end is far off.
KILLER = """#!/bin/sh
mkdir killed 2>/dev/null || exec "$REAL_EVOLVE" "$@"
"$REAL_EVOLVE" "$@" --set time.end_ks=4
ln "$3/snapshots/000001.nc" killed/early.nc
"$REAL_EVOLVE" "$@" --set time.end_ks=1e5 &
until [ -e "$3/snapshots/000004.nc" ] || ! kill -0 $!; do sleep 0.01; done
kill -KILL $!
wait $!
"""


def modified(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def test_a_sweep_survives_a_kill_and_redoes_only_what_changed(tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/ldi-evolve").write_text(KILLER)
    (tmp_path / "bin/ldi-evolve").chmod(0o755)
    monkeypatch.setenv("REAL_EVOLVE", shutil.which("ldi-evolve"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    config = TINY.replace("end_ks = 1", "end_ks = 40").replace("every_ks = 0.1", "every_ks = 2")
    (tmp_path / "box's.toml").write_text(config)
    (tmp_path / "line one.toml").write_text(config.replace("n_y = 6", "n_y = 1"))
    description = {
        "output": "my sweep",
        "configs": ["box's.toml", "line one.toml"],
        "grid": {"init.seed": [1, 2]},
        "set": {"star.rotation_kms": 10},
        "figures": ["cut"],
    }
    (tmp_path / "sweep.json").write_text(json.dumps(description))
    out = tmp_path / "my sweep"

    def sweep():
        options = ["-s", ROOT / "pipelines/Snakefile", "--configfile=sweep.json", "--cores=2"]
        return run(sys.executable, "-m", "snakemake", *options, cwd=tmp_path).stderr

    assert "Trying to restart" in sweep()
    table = pd.read_parquet(out / "sweep.parquet")
    assert table[["grid.n_y", "init.seed"]].to_numpy().tolist() == [[6, 1], [6, 2], [1, 1], [1, 2]]
    assert (table["star.rotation_kms"] == 10).all()
    for name, mdot in zip(table["run"], table["mdot_msun_yr"], strict=True):
        assert mdot == json.loads((out / name / "stats/summary.json").read_bytes())["mdot_msun_yr"]
        assert (out / name / "figures/cut.png").exists()
    assert (out / "compare.png").read_bytes().startswith(b"\x89PNG")

    # The retry kept what was there before the kill, and ended as an unbroken run does.
    early = tmp_path / "killed/early.nc"
    [killed] = [at for at in out.glob("*/run") if early.samefile(at / "snapshots/000001.nc")]
    run("ldi-evolve", killed.parent / "init.nc", "-o", "unbroken", "--threads=1", cwd=tmp_path)
    assert snapshot_bytes(killed) == snapshot_bytes(tmp_path / "unbroken")

    before = modified(out)
    assert "Nothing to be done" in sweep()
    assert modified(out) == before

    with (tmp_path / "line one.toml").open("a") as file:
        file.write("[lines]\nalpha = 0.64\n")
    sweep()
    changed = {path for path, time in modified(out).items() if before.get(path) != time}
    assert {path.relative_to(out).parts[0] for path in changed} == {
        "line_one__init.seed=1",
        "line_one__init.seed=2",
        "sweep.parquet",
        "compare.png",
    }
    assert pd.read_parquet(out / "sweep.parquet")["lines.alpha"].tolist() == [0.65] * 2 + [0.64] * 2


@pytest.mark.parametrize(
    ("change", "is_kept"),
    [("time.end_ks=500", True), ("time.end_ks=300", False), ("lines.alpha=0.6", False)],
)
def test_only_a_later_end_continues_the_earlier_run(tmp_path, change, is_kept):
    make_way(tmp_path, run("ldi-init", "--print-config").stdout)
    (tmp_path / "run").mkdir()
    make_way(tmp_path, run("ldi-init", "--print-config", "--set", change).stdout)
    assert (tmp_path / "run").exists() == is_kept != (tmp_path / "run.replaced-1").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"gird": {}}, "did you mean grid"),
        ({"configs": "one.toml"}, "must be a list"),
        ({"configs": ["absent.toml"]}, "no file absent.toml"),
        ({"grid": {"init.seed": 1}}, "a list of values"),
        ({"grid": {"init.seed": [1, 1]}}, "two runs would be called"),
        ({"grid": {"init.seed": [1]}, "set": {"init.seed": 2}}, "in both"),
    ],
)
def test_a_faulty_description_is_refused(change, message):
    with pytest.raises(plan.PlanError, match=message):
        plan.Sweep.from_config({"configs": [__file__]} | change)


def test_any_value_reaches_the_tools_as_toml_and_names_one_folder():
    values = [1e-12, True, "../a b'\"", [{"from_ks": 1, "to_ks": 2.5}], []]
    sweep = plan.Sweep.from_config({"configs": [__file__], "grid": {"key": values}})
    for (name, model), value in zip(sweep.models.items(), values, strict=True):
        assert tomllib.loads(model.set_options()[0].removeprefix("--set=")) == {"key": value}
        assert not set(name) & set("/, '")


def test_reanalyze_needs_only_the_snapshots(model, tmp_path):
    shutil.copytree(model / "run/snapshots", tmp_path / "old star/snapshots")
    before = modified(tmp_path / "old star")
    run(ROOT / "pipelines/reanalyze", "old star", "--from", "0.5ks", cwd=tmp_path)
    output = tmp_path / "runs/reanalysis/old star"
    assert json.loads((output / "stats/summary.json").read_bytes())["window_from_s"] == 500
    assert (output / "figures/statistics.png").exists()
    assert modified(tmp_path / "old star") == before

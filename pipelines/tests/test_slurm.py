"""The Slurm files, with stand-ins for Slurm's commands."""

import json
import os
import pty
import subprocess
import sys

import pytest

from ldi.model import Model
from ldi.sweep import launch
from tools import ROOT, TINY, run

PROFILE = f"--profile={ROOT / 'pipelines/slurm'}"
SRUN = 'while case $1 in -*) shift ;; *) false ;; esac; do :; done; exec "$@"'
# Runs the job at once, and notes how it ended.
SBATCH = """echo "$*" >>submitted
export SLURM_JOB_ID=$(($(wc -l <submitted)))
for word; do case $word in --wrap=*) job=${word#*=} ;; esac; done
sh -c "$job" >>jobs.log 2>&1 && state=COMPLETED || state=FAILED
echo "$SLURM_JOB_ID|$state" >>states
echo $SLURM_JOB_ID"""
# Meets the time limit in its first call.
EVOLVE = """echo "$SLURM_JOB_ID $*" >>evolved
mkdir stopped 2>/dev/null && exit 75
exec "$REAL" "$@" """
# The plugin waits 40 s before it first asks for a job's state.
IMPATIENT_SWEEP = """import sys, ldi.sweep.launch, snakemake_executor_plugin_slurm as slurm
slurm.common_settings.init_seconds_before_status_checks = 0
ldi.sweep.launch.launch(sys.argv[1:], {})"""


def test_a_stopped_run_is_submitted_again_with_all_its_threads(tmp_path, stand_in, monkeypatch):
    stand_in("sbatch", SBATCH)
    stand_in("srun", SRUN)
    stand_in("squeue", "cat states")
    stand_in("sinfo", "echo 'only*'")
    stand_in("scontrol", "echo MinJobAge = 300 sec")
    for command in ("sacct", "scancel"):
        stand_in(command, "exit 1")
    stand_in("ldi-evolve", EVOLVE)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tiny.toml").write_text(TINY)
    threads = os.cpu_count() + 3
    (tmp_path / "sweep.json").write_text(json.dumps({"configs": ["tiny.toml"], "threads": threads}))
    run("ldi-init", "tiny.toml", "-o", "runs/sweep/tiny/init.nc", cwd=tmp_path)
    (tmp_path / f"runs/sweep/tiny/.prepared-{Model('tiny.toml', {}, {}).fingerprint()}").touch()
    run(
        *(sys.executable, "-c", IMPATIENT_SWEEP, "sweep.json", "runs/sweep/tiny/evolved.json"),
        *(PROFILE, "--set-resources=evolve:runtime=60", "--scheduler=greedy"),
        *("--slurm-status-command=squeue", "--slurm-init-seconds-before-status-checks=1"),
        "--seconds-between-status-checks=1",
        cwd=tmp_path,
    )
    calls = [line.split() for line in (tmp_path / "evolved").read_text().splitlines()]
    assert [call[0] for call in calls] == ["1", "2"]
    assert all("--max-wall=3300s" in call for call in calls)
    for submission in (tmp_path / "submitted").read_text().splitlines():
        assert f"--cpus-per-task={threads} " in submission


def test_all_cores_are_taken_only_on_this_machine_and_if_no_limit_is_given(tmp_path, monkeypatch):
    def takes_all(*options):
        return "--cores=all" in launch.snakemake_arguments(["mine.yaml", *options], {})

    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.yaml").write_text("configs: [wind]")
    (tmp_path / "config.yaml").write_text("printshellcmds: true")
    assert takes_all() and takes_all(f"--profile={tmp_path}")
    assert not takes_all("-j3") and not takes_all("--executor", "slurm")
    monkeypatch.setenv("SNAKEMAKE_PROFILE", str(ROOT / "pipelines/slurm"))
    assert not takes_all()


@pytest.mark.parametrize(
    ("status", "state", "is_requeued"),
    [
        (75, "RUNNING", True),
        (75, "COMPLETING", False),
        (0, "RUNNING", False),
        (1, "RUNNING", False),
    ],
)
def test_only_a_job_that_met_its_limit_is_requeued(
    stand_in, monkeypatch, status, state, is_requeued
):
    stand_in("srun", f"exit {status}")
    stand_in("squeue", f"echo {state}")
    stand_in("scontrol", 'echo "$*"')
    monkeypatch.setenv("SLURM_JOB_ID", "7")
    said = run("bash", ROOT / "pipelines/evolve.sbatch", "init.nc", code=status).stdout
    assert said == "requeue 7\n" * is_requeued


@pytest.mark.parametrize("model", [1], indirect=True, ids=["2D"])
@pytest.mark.parametrize("is_typed", [True, False])
def test_in_an_interactive_shell_only_a_further_srun_starts_copies(model, tmp_path, is_typed):
    inherited = {"SLURM_PTY_PORT": "1", "SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0"}
    inherited |= {"PMI_SIZE": "4", "PMI_RANK": "0", "SLURM_TASK_PID": "1"}
    terminal = pty.openpty()
    result = subprocess.run(
        ["ldi-evolve", model / "init.nc", "-o", tmp_path / "run", "--set=time.end_ks=0"],
        stdin=terminal[1] if is_typed else subprocess.DEVNULL,
        capture_output=True,
        env=os.environ | inherited,
        start_new_session=True,
    )
    for end in terminal:
        os.close(end)
    assert (result.returncode == 0) == is_typed, result.stderr


@pytest.mark.parametrize("restarts", [0, 1])
def test_a_requeued_job_does_not_delete_its_own_work(stand_in, monkeypatch, restarts):
    stand_in("srun", 'echo "$*"')
    monkeypatch.setenv("SLURM_JOB_ID", "7")
    monkeypatch.setenv("SLURM_RESTART_COUNT", str(restarts))
    said = run("bash", ROOT / "pipelines/evolve.sbatch", "init.nc", "--force", "-o", "run").stdout
    assert said.endswith("init.nc -o run\n" if restarts else "init.nc --force -o run\n")

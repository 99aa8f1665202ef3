"""One stage of one model, as Snakemake runs it."""

import contextlib
import json
import shlex
import sys
from pathlib import Path
from typing import Any

from ldi import analysis, records, stages, terminal, tools
from ldi.ownership import owning

# With exec, a signal to the job reaches this program and not only its shell.
COMMAND = "exec " + shlex.join([sys.executable, "-P", str(tools.PACKAGE / "sweep/start.py")])


def stop_jobs_with_snakemake() -> None:
    """Left to itself, Snakemake answers SIGTERM by waiting for every run to reach its end."""
    import psutil

    def stop(_number: int, _frame: Any) -> None:
        tools.catch_stop_signals(lambda *_: None)
        for child in psutil.Process().children():
            with contextlib.suppress(psutil.Error):
                child.terminate()
        raise KeyboardInterrupt

    tools.catch_stop_signals(stop)


def analysis_of(stage: str, task: Any) -> analysis.Stage:
    """The stage `analyze`, `observe` or `plot` of the model that `task` describes."""
    folder = Path(task["folder"])
    run = folder / "run"
    if stage == "analyze":
        twin = folder / "twin/run" if task["converge"] else None
        return analysis.statistics(run, folder, task["analyze"], twin)
    if stage == "observe":
        return analysis.observables(run, folder, task["observe"], task["analyze"])
    is_observed = task["observe"] is not None and not analysis_of("observe", task).refusal()
    return analysis.drawing(run, folder, task["plot"], is_observed)


def work(stage: str, task: Any, output: Path, threads: int, options: list[str]) -> None:
    folder, model = Path(task["folder"]), task["model"]
    if stage == "init":
        for marker in folder.glob(".prepared-*"):
            marker.unlink()
        if task["fault"]:
            raise tools.BadInput(task["fault"])
        stages.prepare(model, folder, replace=True, threads=threads)
        write_resolved(model, folder)
        output.touch()
    elif stage in ("evolve", "twin"):
        if stage == "twin":
            model, folder = stages.twin_of(model), output.parent
        # The folder had no owner between two jobs, so it may hold another model by now.
        stages.prepare(model, folder, stage == "twin", threads)
        stages.evolve(model, folder, threads, options)
        write_resolved(model, folder)
        output.write_bytes((folder / "run/summary.json").read_bytes())
    else:
        wanted = analysis_of(stage, task)
        if not wanted.is_current() or wanted.refusal():
            analysis.make(wanted, threads=threads)
        if output.name == records.REFUSAL:
            refusal = wanted.refusal()
            output.write_text(refusal and f"error: {refusal}", "utf-8")


def write_resolved(model: list[str], folder: Path) -> None:
    (folder / "resolved.toml").write_text(tools.ask("ldi-init", *model, "--print-config"), "utf-8")


def main(stage: str, task: str, output: str, threads: str, log: str, *options: str) -> int:
    """The tools' lines go to the log, and the terminal shows only an error or a replaced run."""
    described = json.loads(task)
    folder = Path(described["folder"])
    earlier = {*folder.glob("run.replaced-*")}

    def work_as_owner() -> None:
        with owning(folder):
            work(stage, described, Path(output), int(threads), [*options])

    with Path(log).open("w", encoding="utf-8") as file, contextlib.redirect_stderr(file):
        status = tools.exit_code_of(work_as_owner)
    if status:
        failure = tools.failure_of(stage, status, Path(log).read_text("utf-8"))
        terminal.say(f"{folder}: {failure}")
    for aside in {*folder.glob("run.replaced-*")} - earlier:
        terminal.say(f"the model has changed: its earlier run is now {aside}")
    return status

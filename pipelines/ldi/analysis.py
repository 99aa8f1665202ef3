"""The stages that follow a run: its statistics, its observables and its figures."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from ldi import records, terminal
from ldi.options import Words, files_named_in, inherited_window, split_off
from ldi.records import Inputs, digest, digest_of
from ldi.snapshots import state_of
from ldi.tools import BadInput, call_together, has_spare_core, version_of

# The figures of an earlier release that only observables give. It kept no list of its figures.
OLD_OBSERVED_FIGURES = ["uv.png", "halpha.png", "xray.png", "orbit.png"]


@dataclass(frozen=True)
class Stage:
    """One call of a tool, which writes one folder of results."""

    run: Path
    output: Path
    inputs: Inputs
    command: list[str]

    def record(self) -> records.Record | None:
        return records.record_of(self.output, self.run)

    def is_current(self) -> bool:
        record = self.record()
        return records.is_current(record, self.inputs) and records.is_whole(self.output, record)

    def refusal(self) -> str:
        """Why the tool refused these inputs, if it did."""
        record = self.record()
        return record.refusal if record and records.is_current(record, self.inputs) else ""


def hashes_of_files(options: Words) -> dict[str, str]:
    return {str(path): digest_of(path) for path in files_named_in(options)}


def statistics(run: Path, folder: Path, options: Words, twin: Path | None = None) -> Stage:
    words = [*options, *([f"--twin={twin}"] if twin else [])]
    sources = {}
    for flag in split_off(words, ["--twin"])[0]:
        state = state_of(Path(flag.partition("=")[2]))
        # Thinning the twin's snapshots changes neither its identity nor its end.
        extent = asdict(state) if state.end_s is None else [state.run_id, state.end_s]
        sources["twin"] = digest(json.dumps(extent).encode())
    inputs = Inputs(version_of("ldi-analyze"), state_of(run), [*options], None, sources)
    return Stage(run, folder / "stats", inputs, ["ldi-analyze", str(run), *words])


def observables(run: Path, folder: Path, options: Words, analyze: Words) -> Stage:
    window, sources = inherited_window(options, analyze), hashes_of_files(options)
    inputs = Inputs(version_of("ldi-observe"), state_of(run), [*options], window, sources)
    return Stage(run, folder / "observables", inputs, ["ldi-observe", str(run), *options, *window])


def drawing(run: Path, folder: Path, options: Words, is_observed: bool) -> Stage:
    parts = {"--stats": "stats"} | ({"--obs": "observables"} if is_observed else {})
    sources = {part: digest_of(folder / part / "summary.json") for part in parts.values()}
    inputs = Inputs(version_of("ldi-plot"), state_of(run), [*options], None, sources)
    words = [f"--run={run}", *(f"{flag}={folder / part}" for flag, part in parts.items())]
    return Stage(run, folder / "figures", inputs, ["ldi-plot", *words, *options])


def written_at(folder: Path) -> dict[str, tuple[int, int]]:
    """Changes for a file whenever it is written, since the tools rename a new file into place."""
    found = {path.name: path.stat() for path in folder.glob("[!.]*") if path.exists()}
    return {name: (status.st_ino, status.st_mtime_ns) for name, status in found.items()}


def make(*stages: Stage, threads: int | None = None) -> None:
    """Runs the stages side by side, and records their inputs.

    If ldi-observe refuses the wind, that is recorded too, since the other stages are still wanted.
    """
    before = [written_at(stage.output) for stage in stages]
    commands = [[*stage.command, "-o", str(stage.output)] for stage in stages]
    failures = []
    for stage, old, outcome in zip(stages, before, call_together(commands, threads), strict=True):
        if isinstance(outcome, str):
            files = [name for name, at in written_at(stage.output).items() if old.get(name) != at]
            if stage.command[0] == "ldi-plot":
                remove_earlier_figures(stage.output, files)
            records.write_record(stage.output, stage.inputs, sorted(files))
        elif isinstance(outcome, BadInput) and stage.command[0] == "ldi-observe":
            records.write_record(stage.output, stage.inputs, [], str(outcome))
        else:
            failures.append(outcome)
    if failures:
        raise failures[0]


def remove_earlier_figures(output: Path, drawn: list[str]) -> None:
    """Removes what this stage drew last time and not now. The user's own files stay."""
    record = records.stored_record(output)
    is_old = (output / records.OLD_MARKER).exists()
    for name in {*(record.files if record else OLD_OBSERVED_FIGURES * is_old)} - {*drawn}:
        if not (path := output / Path(name).name).is_symlink():
            path.unlink(missing_ok=True)


def examine(
    run: Path,
    folder: Path,
    analyze: Words = (),
    observe: Words | None = (),
    figures: bool = True,
    threads: int | None = None,
    twin: Path | None = None,
) -> list[Path]:
    """Brings the statistics, observables and figures up to date, and returns the summaries.

    `observe` is None to leave ldi-observe out.
    """
    screen = terminal.current()
    stages = {"statistics": statistics(run, folder, analyze, twin)}
    if observe is not None:
        stages["observables"] = observables(run, folder, observe, analyze)
    # A refusal may have a passing cause, such as a lack of memory, so it is tried again.
    due = {name: at for name, at in stages.items() if not at.is_current() or at.refusal()}
    if due:
        screen.stage(f"Computing the {' and the '.join(due)}")
    for batch in [[*due.values()]] if has_spare_core(threads) else [[at] for at in due.values()]:
        make(*batch, threads=threads)
    if observe is not None and (refusal := stages["observables"].refusal()):
        del stages["observables"]
        reason = " ".join(refusal.split())
        screen.notice(f"warning: ldi-observe refused this wind, so it has no observables: {reason}")
    if figures:
        plot = drawing(run, folder, ["all", "--format=png"], "observables" in stages)
        if not plot.is_current():
            screen.stage("Drawing the figures")
            make(plot, threads=threads)
    return [stage.output / "summary.json" for stage in stages.values()]


def finished_twin(run: Path) -> Path | None:
    """The twin beside a model's run, unless one has been extended without the other."""
    twin = run.parent / "twin/run"
    ours, theirs = (records.load(each / "summary.json").get("time_s") for each in (run, twin))
    if run.name != "run" or ours is None or theirs is None:
        return None
    return twin if abs(ours - theirs) <= 0.01 * ours else None

"""How far each model of a sweep has come. The content of its folder decides, and not Snakemake."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ldi import stages
from ldi.options import Words
from ldi.snapshots import snapshot_files
from ldi.sweep.job import analysis_of
from ldi.sweep.plan import Sweep
from ldi.tools import LdiError, ask

ANALYSES = ("analyze", "observe", "plot")


def holds_model(model: Words, folder: Path) -> bool:
    if state := stages.starting_state(folder):
        return not stages.differences(model, folder, state) and not stages.ends_sooner(
            model, folder
        )
    # The user has kept the results alone.
    kept = folder / "resolved.toml"
    return is_cleared(folder) and kept.exists() and not ask("ldi-init", *model, "--compare", kept)


def is_cleared(folder: Path) -> bool:
    """Whether the run has been deleted to save space, and its statistics have been kept."""
    home = folder.parent if folder.name == "twin" else folder
    return not stages.holds_run(folder) and (home / "stats/summary.json").exists()


def is_evolved(model: Words, folder: Path) -> bool:
    summary = "evolved.json" if is_cleared(folder) else "run/summary.json"
    return stages.has_reached(stages.end_s(model), folder / summary)


def is_done(sweep: Sweep, name: str, stage: str) -> bool:
    model, folder = sweep.models[name].arguments(), Path(sweep.output, name)
    if stage == "init":
        return not sweep.models[name].fault() and holds_model(model, folder)
    if stage == "evolve":
        return is_evolved(model, folder)
    if stage == "twin":
        model, folder = stages.twin_of(model), folder / "twin"
        return (is_cleared(folder) or holds_model(model, folder)) and is_evolved(model, folder)
    return analysis_of(stage, sweep.task(name)).is_current()


def stages_due(sweep: Sweep, name: str) -> list[str]:
    """The first stage of the model whose result is not current, and all that follow it."""
    outputs = sweep.stage_outputs(name)
    for at, (stage, file) in enumerate(outputs.items()):
        try:
            is_due = not (Path(file).exists() and is_done(sweep, name, stage))
        except (LdiError, OSError):
            # The stage's job reports the fault.
            is_due = True
        if is_due:
            return [*outputs][at:]
    return []


def survey(sweep: Sweep) -> dict[str, list[str]]:
    """`stages_due` for each model. Most of the time goes to waiting for ldi-init."""
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda name: stages_due(sweep, name), sweep.models)
        return dict(zip(sweep.models, found, strict=True))


def has_lost_snapshots(sweep: Sweep, name: str, due: list[str]) -> bool:
    """If so, no job may be forced: Snakemake would delete results that cannot be made again."""
    return bool(due) and due[0] in ANALYSES and not snapshot_files(Path(sweep.output, name, "run"))

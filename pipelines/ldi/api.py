"""The package's two entry points."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ldi import stages
from ldi.model import as_path, default_folder, init_arguments
from ldi.options import as_words, observing_keys
from ldi.pipeline import Plan, run_model
from ldi.results import AnyPath, Run
from ldi.settings import setting
from ldi.tools import BadInput


def open(folder: AnyPath) -> Run:
    """Opens the results of an earlier run. Nothing is written to the folder.

    Args:
        folder: A model's folder, a run's folder, or a folder of snapshots, from any release.

    Raises:
        BadInput: If the folder holds no run.
    """
    return Run(folder)


def run(
    config: AnyPath = "demo",
    settings: Mapping[str, Any] | None = None,
    output: AnyPath | None = None,
    *,
    converge: bool = False,
    threads: int | None = None,
    analyze: Sequence[str] = (),
    observe: Sequence[str] | bool = True,
    figures: bool = True,
    verbose: bool = False,
) -> Run:
    """Simulates a wind and analyses it, as the command `ldi run` does.

    The same call resumes an interrupted run, and repeats no stage whose result is current.

    Args:
        config: A preset, or the path of a TOML file. The recommended preset is `"wind"`.
        settings: Configuration keys to change, such as `{"star.teff_k": 36000}`. Values may be
            astropy quantities. Settings of ldi-observe, such as `broadening.vsini_kms`, go to
            that tool.
        output: The model's folder. By default it lies in `runs/` and is named after the model.
        converge: Also run a twin with cells of half the size, to measure the effect of the grid.
        threads: The number of threads. By default all cores are used.
        analyze: Options of ldi-analyze, such as `["--from=300ks"]`.
        observe: Options of ldi-observe, such as `["--line=pv=0.5"]`, or `False` to leave it out.
        figures: Whether to draw the figures and the report.
        verbose: Show all that the tools print. It is in the folder's `ldi.log` in any case.

    Raises:
        BadInput: If a setting or an option is refused, or the folder holds another model.
        Stopped: If a signal stopped the run. The checkpoint has been written by then.
        LdiError: For any other failure, such as a folder that another process is using.
    """
    sets = [setting(*each) for each in (settings or {}).items()]
    options = None if observe is False else [] if observe is True else as_words(observe, "observe")
    sets, options = route_settings(sets, options)
    config = os.fspath(config)
    model = init_arguments(config, sets)
    folder = Path(as_path(output or default_folder(config, sets, stages.free_keys(model), "")))
    plan = Plan(converge, threads, as_words(analyze, "analyze"), options, figures, verbose)
    return run_model(model, folder, plan, shows_results=False)


def route_settings(
    settings: list[str], observe: list[str] | None
) -> tuple[list[str], list[str] | None]:
    """The model's settings, and the options of ldi-observe with its own settings added."""
    theirs = observing_keys(settings)
    if observe is None and theirs:
        raise BadInput(f"{min(theirs)} is a setting of ldi-observe, which is left out; drop one")
    added = [f"--set={each}" for each in settings if each in theirs]
    ours = [each for each in settings if each not in theirs]
    return ours, None if observe is None else observe + added

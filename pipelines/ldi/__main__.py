"""Simulates how the winds of hot stars break into clumps. `ldi COMMAND --help` tells more."""

import argparse
import os
import shutil
import sys
from pathlib import Path
from typing import Any

from ldi import pipeline, stages, tools
from ldi.api import route_settings
from ldi.model import as_path, default_folder, init_arguments
from ldi.options import as_words
from ldi.results import Run
from ldi.terminal import say
from ldi.tools import BadInput


def observe_options(given: argparse.Namespace) -> list[str] | None:
    """None if ldi-observe is left out."""
    options = [f"--line={line}" for line in given.line] + ["--series"] * given.series
    for flag in ("spectrum", "photosphere"):
        options += [f"--{flag}={file.absolute()}" for file in [vars(given)[flag]] if file]
    options += as_words(given.observe, "--observe")
    if given.no_observe and options:
        raise BadInput(
            f"--no-observe leaves out the tool that takes {options[0]}; drop one of them"
        )
    return None if given.no_observe else options


def require_observables(result: Run, plan: pipeline.Plan) -> None:
    """Observables that the command line asks for must not be missed with exit code 0."""
    if plan.observe:
        try:
            _ = result.observed
        except BadInput as refusal:
            refusal.is_shown = True
            raise


def run(given: argparse.Namespace, _others: list[str]) -> None:
    """simulate one wind and analyse it; the same command resumes"""
    if given.output and given.name:
        raise BadInput("--output and --name both choose the folder; give one of them")
    sets, observe = route_settings(given.set, observe_options(given))
    model = init_arguments(given.config, sets) + ["--force"] * given.force
    model += [f"--from={given.snapshot}"] if given.snapshot else []
    folder = given.output or default_folder(given.config, sets, stages.free_keys(model), given.name)
    analyze = as_words(given.analyze, "--analyze")
    plan = pipeline.Plan(given.converge, given.threads, analyze, observe, verbose=given.verbose)
    require_observables(pipeline.run_model(model, folder, plan, shows_results=True), plan)


def reanalyze(given: argparse.Namespace, others: list[str]) -> None:
    """redo a run's statistics, observables and figures; other options go to ldi-analyze"""
    if others and not others[0].startswith("-"):
        if given.output:
            raise BadInput(f"both {others[0]} and --output name the folder to write to; give one")
        given.output = path(others.pop(0))
    sets, observe = route_settings(given.set, observe_options(given))
    if sets:
        cure = "`ldi-observe --list-settings` lists those that it can change"
        raise BadInput(f"--set {sets[0]}: a reanalysis cannot change the model; {cure}")
    plan = pipeline.Plan(False, given.threads, others, observe, verbose=given.verbose)
    require_observables(pipeline.reanalyze(given.run, given.output, plan), plan)


def stars(given: argparse.Namespace, _others: list[str]) -> None:
    """show how a table of stars is read, without running anything"""
    from ldi.star_table import listing

    listing.show(given.table, renamings(given.column), given.output)


def sweep(given: argparse.Namespace, others: list[str]) -> None:
    """run a table of stars, or a sweep's YAML file; other options go to Snakemake"""
    try:
        from ldi.sweep.launch import launch
    except ModuleNotFoundError as error:
        cure = "pip install 'snakemake>=9,<10' snakemake-executor-plugin-slurm"
        raise BadInput(f"{error}: a sweep needs ldi's extra [sweep], or `{cure}`") from None
    keys = {"output": given.output, "configs": given.preset, "converge": given.converge}
    launch(others, keys | {"columns": renamings(given.column), "command_line": given.set})


def slurm(given: argparse.Namespace, _others: list[str]) -> None:
    """copy the batch script evolve.sbatch and the sweep's profile slurm/ here, for you to edit"""
    for name in ("evolve.sbatch", "slurm/config.yaml"):
        if os.path.lexists(copy := (given.output or Path()) / name):
            say(f"{copy} exists, and is left as it is")
        else:
            copy.parent.mkdir(parents=True, exist_ok=True)
            say(f"wrote {shutil.copy(tools.WORKFLOW / name, copy)}")


def path(text: str) -> Path:
    return Path(as_path(text))


def renaming(text: str) -> tuple[str, str]:
    heading, meaning = text.rsplit("=", 1)
    return heading, meaning


def renamings(pairs: list[tuple[str, str]]) -> dict[str, str]:
    for heading, meaning in pairs:
        if any(old.lower() == heading.lower() and new != meaning for old, new in pairs):
            raise BadInput(f"--column renames {heading} twice; give it one meaning")
    return dict(pairs)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser("ldi", description=__doc__, allow_abbrev=False)
    top.add_argument("--version", action="store_true", help="print the version, and stop")
    commands, add = top.add_subparsers(metavar="COMMAND"), {}
    for work in (run, stars, sweep, reanalyze, slurm):
        text = work.__doc__
        command = commands.add_parser(work.__name__, help=text, description=text)
        command.allow_abbrev = False
        command.set_defaults(work=work)
        if work is sweep:
            command.usage = "ldi sweep TABLE|SWEEP.yaml [OPTION]..."
        add[work] = command.add_argument
        text = "a CSV file to write" if work is stars else "the folder to write to"
        add[work]("-o", "--output", type=path, help=text)
    text = "a TOML file, or a preset such as wind, the recommended one; default: demo"
    add[run]("config", nargs="?", default="demo", help=text)
    add[run]("--name", default="", help="write to runs/NAME")
    text = "start from a snapshot, as ldi-init does"
    add[run]("--from", dest="snapshot", type=path, help=text)
    add[run]("--force", action="store_true", help=argparse.SUPPRESS)
    add[reanalyze]("run", type=path, help="the folder of a model or a run; it is only read")
    add[stars]("table", type=path, help="CSV, VizieR, CDS, ECSV, VOTable, FITS, LaTeX or xlsx")
    text = "the model, such as wind, the recommended one; default for a table: star"
    add[sweep]("--preset", action="append", metavar="NAME", help=text)
    repeated: dict[str, Any] = {"action": "append", "default": []}
    for work in (run, sweep, reanalyze):
        text = "a setting of ldi-observe"
        text = "change " + (text if work is reanalyze else f"a configuration key, or {text}")
        add[work]("--set", **repeated, metavar="KEY=VALUE", help=text)
    for work in (run, sweep):
        text = "also run a twin with half the cell, in twin/, for each number's error from the grid"
        add[work]("--converge", action="store_true", help=text)
    for work in (run, reanalyze):
        add[work]("--threads", type=int, metavar="N", help="threads to use; default: all cores")
        text = "show all that the tools print; the folder's ldi.log has it in any case"
        add[work]("-v", "--verbose", action="store_true", help=text)
        add[work]("--no-observe", action="store_true", help="leave out ldi-observe")
        text = "compute a UV line (civ, nv, siiv or pv), with its ion fraction as in pv=0.5"
        add[work]("--line", **repeated, metavar="NAME", help=text)
        text = "compare the lines with an observed spectrum, from a text or FITS file"
        add[work]("--spectrum", type=path, metavar="FILE", help=text)
        text = "take the photospheric profile of Hα from a file"
        add[work]("--photosphere", type=path, metavar="FILE", help=text)
        add[work]("--series", action="store_true", help="also compute time series of the lines")
        text = "pass an option to ldi-observe, as in --observe=--only=halpha"
        add[work]("--observe", **repeated, metavar="OPTION", help=text)
    text = "pass an option to ldi-analyze, as in --analyze=--from=300ks"
    add[run]("--analyze", **repeated, metavar="OPTION", help=text)
    for work in (stars, sweep):
        text = "read a column under another heading, or with OLD= leave it out"
        add[work]("--column", **repeated, type=renaming, metavar="OLD=NEW", help=text)
    return top


def main() -> int:
    top = parser()
    given, others = top.parse_known_args()
    if given.version:
        return tools.exit_code_of(lambda: print("ldi" + tools.ask("ldi-init", "--version")[8:-1]))
    if "work" not in given:
        top.error("give a command: run, stars, sweep, reanalyze or slurm")
    if others and given.work not in (sweep, reanalyze):
        top.error(f"unrecognized arguments: {' '.join(others)}")
    return tools.exit_code_of(lambda: given.work(given, others))


if __name__ == "__main__":
    sys.exit(main())

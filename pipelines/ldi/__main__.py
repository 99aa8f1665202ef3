"""Simulates how the winds of hot stars break into clumps. `ldi COMMAND --help` tells more."""

import argparse
import os
import shutil
import sys
from pathlib import Path

from ldi import stages, tools
from ldi.model import as_path, default_folder, init_arguments
from ldi.summaries import overview, read_summary


def conclude(folder: Path, summaries: list[Path]) -> None:
    tools.say(f"\n{overview(*map(read_summary, summaries))}".rstrip())
    tools.say(f"Everything is in {folder}. Begin with figures/report.html.")


def run(given: argparse.Namespace, _others: list[str]) -> None:
    """take a preset or a TOML file through all the stages; the same command resumes"""
    model = init_arguments(given.config, given.set) + ["--force"] * given.force
    model += [f"--from={given.snapshot}"] if given.snapshot else []
    free = stages.free_keys(model)
    folder = given.output or default_folder(given.config, given.set, free, given.name)
    twin = stages.simulate(model, folder, given.converge, given.threads)
    made = stages.examine(folder / "run", folder, (), given.observe, True, given.threads, twin)
    conclude(folder, made)


def reanalyze(given: argparse.Namespace, others: list[str]) -> None:
    """redo a run's statistics, observables and figures; other options go to ldi-analyze"""
    run = stages.run_in(given.run)
    if others and not others[0].startswith("-"):
        given.output = path(others.pop(0))
    name = os.path.normpath(run.absolute()).removesuffix("/snapshots").removesuffix("/run")
    folder = given.output or Path("runs/reanalysis", Path(name).name)
    twin = None if any(word.startswith("--twin") for word in others) else stages.finished_twin(run)
    conclude(folder, stages.examine(run, folder, others, given.observe, twin=twin, skip=False))


def stars(given: argparse.Namespace, _others: list[str]) -> None:
    """show how a table of stars is read, without running anything"""
    from ldi.star_table import listing

    listing.show(given.table, dict(given.column), given.output)


def sweep(given: argparse.Namespace, others: list[str]) -> None:
    """run a table of stars, or a sweep's YAML file; other options go to Snakemake"""
    try:
        from ldi.sweep.launch import launch
    except ModuleNotFoundError as error:
        cure = "pip install 'snakemake>=9,<10' snakemake-executor-plugin-slurm"
        raise tools.BadInput(f"{error}: a sweep needs ldi's extra [sweep], or `{cure}`") from None
    keys = {"output": given.output, "configs": given.preset, "converge": given.converge}
    launch(others, keys | {"columns": dict(given.column), "command_line": given.set})


def slurm(given: argparse.Namespace, _others: list[str]) -> None:
    """copy the batch script evolve.sbatch and the sweep's profile slurm/ here, for you to edit"""
    for name in ("evolve.sbatch", "slurm/config.yaml"):
        if os.path.lexists(copy := (given.output or Path()) / name):
            tools.say(f"{copy} exists, and is left as it is")
        else:
            copy.parent.mkdir(parents=True, exist_ok=True)
            tools.say(f"wrote {shutil.copy(tools.WORKFLOW / name, copy)}")


def path(text: str) -> Path:
    return Path(as_path(text))


def renaming(text: str) -> tuple[str, str]:
    heading, meaning = text.rsplit("=", 1)
    return heading, meaning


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
    add[run]("config", nargs="?", default="demo", help="a file, or one of ldi-init --list-presets")
    add[run]("--name", default="", help="write to runs/NAME")
    add[run]("--threads", type=int, metavar="N", help="threads to use; default: all cores")
    add[run]("--from", dest="snapshot", help="start from a snapshot, as ldi-init does")
    add[run]("--force", action="store_true", help=argparse.SUPPRESS)
    add[reanalyze]("run", type=path, help="the folder of a model or a run; it is only read")
    add[stars]("table", type=Path, help="CSV, VizieR, CDS, ECSV, VOTable, FITS, LaTeX or xlsx")
    add[sweep]("--preset", action="append", metavar="NAME", help="the model; star for a table")
    for work in (run, sweep):
        text = "change a key of the configuration"
        add[work]("--set", action="append", default=[], metavar="KEY=VALUE", help=text)
        text = "also run a twin with half the cell, in twin/, for each number's error from the grid"
        add[work]("--converge", action="store_true", help=text)
    for work in (run, reanalyze):
        text = "leave out ldi-observe"
        add[work](
            "--no-observe", dest="observe", action="store_const", const=None, default=(), help=text
        )
    for work in (stars, sweep):
        text = "read a column under another heading, or with OLD= leave it out"
        add[work](
            "--column", action="append", default=[], type=renaming, metavar="OLD=NEW", help=text
        )
    return top


def main() -> int:
    top = parser()
    given, others = top.parse_known_args()
    tools.shares_terminal = True
    if given.version:
        return tools.exit_code_of(lambda: print("ldi" + tools.ask("ldi-init", "--version")[8:-1]))
    if "work" not in given:
        top.error("give a command: run, stars, sweep, reanalyze or slurm")
    if others and given.work not in (sweep, reanalyze):
        top.error(f"unrecognized arguments: {' '.join(others)}")
    return tools.exit_code_of(lambda: given.work(given, others))


if __name__ == "__main__":
    sys.exit(main())

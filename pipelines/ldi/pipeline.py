"""One model, from its description to its figures: what `ldi run` and `ldi.run` share."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ldi import analysis, stages, terminal
from ldi.formatting import with_error
from ldi.options import Words, check_options, split_off
from ldi.ownership import owning
from ldi.results import Run
from ldi.snapshots import run_in, state_of
from ldi.summaries import explained_checks
from ldi.terminal import LOG, ModelTerminal
from ldi.tools import BadInput, answer, check


@dataclass(frozen=True)
class Plan:
    """What is done with a model, apart from the model itself."""

    converge: bool = False
    threads: int | None = None
    analyze: Words = ()
    observe: Words | None = ()
    """The options of ldi-observe, or None to leave that stage out."""
    figures: bool = True
    verbose: bool = False

    def check(self, model: Words = ()) -> None:
        """Refuses now what a stage would otherwise refuse after hours of simulation."""
        if self.threads is not None and not (type(self.threads) is int and self.threads > 0):
            raise BadInput(f"the number of threads is {self.threads!r}; give a whole number from 1")
        if self.converge and split_off(model, ["--from"])[0]:
            raise BadInput(
                "--converge cannot be used with --from, since the snapshot does not fit the twin's"
                " finer grid. Leave one of them out, or run the twin from a finer snapshot and"
                " give it to `ldi reanalyze` as --twin"
            )
        if self.converge and split_off(self.analyze, ["--twin"])[0]:
            raise BadInput("--converge runs a twin of its own; leave out either it or --twin")
        check_options("ldi-analyze", self.analyze)
        check_options("ldi-observe", self.observe or ())


def describe_star(printed_config: str) -> str:
    star = stages.values_in(printed_config)["star"]
    given = [f"T_eff {star['teff_k']:.0f} K"] * bool(star["teff_k"])
    given += [f"log g {star['log_g']:.2f}"] * bool(star["log_g"])
    sizes = [("R", "radius_rsun"), ("M", "mass_msun"), ("L", "luminosity_lsun")]
    given += [f"{symbol} {with_error(star[key])} {symbol}☉" for symbol, key in sizes]
    return f"The star has {', '.join(given)}"


def run_model(model: Words, folder: Path, plan: Plan, shows_results: bool) -> Run:
    """Takes a model, and its twin if that is wanted, through every stage that is not current."""
    printed = answer("ldi-init", *model, "--print-config")
    check("ldi-init", printed.returncode, printed.stderr)
    plan.check(model)
    homes = {folder: model}
    if plan.converge:
        homes[folder / "twin"] = stages.twin_of(model)
        stages.free_keys(homes[folder / "twin"])
    with owning(folder), terminal.using(ModelTerminal(folder / LOG, plan.verbose)) as screen:
        if plan.converge:
            stages.refuse_another_model(model, folder)
            stages.refuse_another_model(homes[folder / "twin"], folder / "twin")
        screen.stage(describe_star(printed.stdout))
        if model[0] == "--preset=demo":
            screen.notice("note: `demo` is a quick test; the preset `wind` replaces it for science")
        # In verbose output ldi-init prints them itself.
        for notice in [] if plan.verbose else terminal.notices_in(printed.stderr):
            screen.notice(notice)
        for home, each in homes.items():
            if home != folder:
                screen.say(f"The twin, on a grid that is twice as fine, goes into {home}")
            stages.prepare(each, home, threads=plan.threads)
            if stages.evolve(each, home, plan.threads):
                # Where locks hold only within a node, another node may have put its model here.
                stages.refuse_another_model(each, home)
        twin = folder / "twin/run" if plan.converge else None
        return examine(folder / "run", folder, plan, twin, screen, shows_results)


def reanalyze(source: Path, folder: Path | None, plan: Plan) -> Run:
    """Makes the results of an archived run in another folder. The archive is only read."""
    run = run_in(source)
    name = os.path.normpath(run.absolute()).removesuffix("/snapshots").removesuffix("/run")
    folder = folder or Path("runs/reanalysis", Path(name).name)
    if not source.exists():
        raise BadInput(f"there is no {source}; give the folder of a model or of a run")
    if stages.holds_run(folder) and not state_of(folder / "run").covers(state_of(run)):
        raise BadInput(f"{folder} holds another run than {source}; choose another folder with -o")
    plan.check()
    twin = None if split_off(plan.analyze, ["--twin"])[0] else analysis.finished_twin(run)
    with owning(folder), terminal.using(ModelTerminal(folder / LOG, plan.verbose)) as screen:
        return examine(run, folder, plan, twin, screen, shows_results=True)


def examine(
    run: Path,
    folder: Path,
    plan: Plan,
    twin: Path | None,
    screen: ModelTerminal,
    shows_results: bool,
) -> Run:
    screen.is_simulating = False
    analysis.examine(run, folder, plan.analyze, plan.observe, plan.figures, plan.threads, twin)
    result = Run(folder, snapshots=run)
    warnings: Sequence[str] = result.warnings
    if plan.observe is None and result._has_outdated("observables"):
        warnings = [*warnings, f"{folder}/observables is from an earlier call, and is not used"]
    if shows_results:
        closing = f"Everything is in {folder}. Begin with figures/report.html."
        covered = [each["name"] for each in explained_checks(result._health())]
        screen.conclude(warnings, f"\n{result}{closing}", covered)
    else:
        screen.conclude(warnings, f"This run is {result.verdict}.", [])
    return result

"""The stages that simulate a model, and what they resume or refuse.

A model's folder holds init.nc, run/, stats/, observables/, figures/ and perhaps twin/.
`model` is a list of the arguments that describe the model to ldi-init.
"""

import contextlib
import itertools
import os
import re
import tomllib
from pathlib import Path
from typing import Any

from ldi import origin, terminal
from ldi.analysis import examine
from ldi.options import Words
from ldi.records import load
from ldi.tools import BadInput, LdiError, ask, call

__all__ = ["evolve", "examine", "prepare"]


def starting_state(folder: Path) -> Path | None:
    """The file that says which model the folder holds. A broken link is refused."""
    states = [folder / "init.nc", folder / "run/checkpoint.nc"]
    for path in (folder, folder / "run", *states):
        if path.is_symlink() and not path.exists():
            cure = "Bring that back, or remove the link."
            raise BadInput(f"{path} is a link to {path.readlink()}, which is not there. {cure}")
    state = next(filter(Path.exists, states), None)
    if not state and holds_run(folder):
        raise BadInput(
            f"{folder}/run holds a run, but there is neither init.nc nor run/checkpoint.nc to go on"
            " from.\nUnpack them if they are compressed, use `ldi reanalyze` on the snapshots, or"
            " move the folder away."
        )
    return state


def holds_run(folder: Path) -> bool:
    return any(folder.glob("run/[!.]*"))


def free_keys(model: Words) -> dict[str, str]:
    """The keys that may change during a run."""
    return dict(line.split("=", 1) for line in ask("ldi-init", *model, "--print-free-keys").split())


def end_s(model: Words) -> float:
    return 1e3 * float(free_keys(model)["time.end_ks"])


def values_in(printed_config: str) -> dict[str, Any]:
    """The tables of `ldi-init --print-config`, with the derived keys that it comments out."""
    return tomllib.loads(re.sub(r"(?m)^# (?=[a-z0-9_]+ = \S+$)", "", printed_config))


def resolved(model: Words) -> dict[str, Any]:
    return values_in(ask("ldi-init", *model, "--print-config"))


def twin_of(model: Words) -> list[str]:
    """The same model, with cells of half the size."""
    return [*model, f"--set=grid.refinement={2 * resolved(model)['grid']['refinement']}"]


def differences(model: Words, folder: Path, state: Path) -> str:
    """What makes the model another run than the folder's, line by line. Empty if nothing."""
    found = ask("ldi-init", *model, "--compare", state).strip()
    checkpoint = folder / "run/checkpoint.nc"
    if not found and state != checkpoint and checkpoint.exists():
        # ldi-evolve recovers from a damaged checkpoint by itself.
        with contextlib.suppress(LdiError):
            found = ask("ldi-init", *model, "--compare", checkpoint).strip()
    return found or origin.difference(model, folder)


def ends_sooner(model: Words, folder: Path) -> bool:
    with contextlib.suppress(LdiError):
        checkpoint = folder / "run/checkpoint.nc"
        return checkpoint.exists() and end_s(model) < end_s([f"--from={checkpoint}"])
    return False


def has_reached(end: float, summary: Path) -> bool:
    """Whether the run with this summary.json stands at `end` seconds or later."""
    return bool(load(summary).get("time_s", -1) >= end * (1 - 1e-12))


def set_run_aside(folder: Path) -> None:
    for path in (folder / "run", folder / "init.nc"):
        if path.is_symlink():
            cure = "Move the earlier run away by hand."
            raise BadInput(f"the model has changed, but {path} is a link. {cure}")
    names = (folder / f"run.replaced-{count}" for count in itertools.count(1))
    aside = (folder / "run").rename(next(name for name in names if not os.path.lexists(name)))
    for name in ("init.nc", origin.RECORD, "twin"):
        if (folder / name).exists():
            (folder / name).rename(aside / name)
    terminal.say(f"the model has changed: its earlier run is now {aside}")


def refuse_another_model(model: Words, folder: Path) -> None:
    state = starting_state(folder)
    if state and holds_run(folder) and (found := differences(model, folder, state)):
        raise another_model(folder, found)


def another_model(folder: Path, found: str) -> BadInput:
    return BadInput(
        f"{folder} was made from another configuration:\n{found}\n"
        "Move or remove that folder, or choose another one with --name or -o."
    )


def prepare(model: Words, folder: Path, replace: bool = False, threads: int | None = None) -> None:
    """Leaves the folder ready for `evolve`. Another model's run is refused, or set aside.

    The same model keeps its init.nc: one made anew on another processor could differ in its last
    bits, and the run could not go on from it.
    """
    if state := starting_state(folder):
        found = differences(model, folder, state)
        if not found and not (replace and ends_sooner(model, folder)):
            origin.adopt(model, folder)
            return
        if holds_run(folder) and not replace:
            raise another_model(folder, found)
        if holds_run(folder):
            set_run_aside(folder)
            terminal.say(found or "time.end_ks is earlier than it was")
    terminal.current().stage("Finding the initial wind")
    messages = call("ldi-init", *model, "-o", folder / "init.nc", threads=threads)
    origin.record(model, folder, messages)


def evolve(model: Words, folder: Path, threads: int | None, options: Words = ()) -> bool:
    """Starts, resumes or extends the run, and returns whether there was anything to do."""
    state, free = starting_state(folder) or folder / "init.nc", free_keys(model)
    words = [f"--set={key}={value}" for key, value in free.items()]
    words += [] if threads is None else [f"--threads={threads}"]
    # Under mpirun or srun each copy of a script has a model of its own, since it owns the folder.
    command = ["ldi-evolve", str(state), "-o", str(folder / "run"), *words, *options]
    command.append("--independent")
    end_ks = float(free["time.end_ks"])
    if has_reached(1e3 * end_ks, folder / "run/summary.json"):
        # ldi-evolve still checks that the run began with this state, but there is nothing to log.
        ask(*command)
        terminal.say(f"The run has already reached {end_ks:g} ks")
        return False
    verb = "Resuming the run" if holds_run(folder) else "Evolving the wind"
    terminal.current().stage(f"{verb} to {end_ks:g} ks")
    call(*command)
    return True

"""The record of a model's first stage: the snapshot that it started from, and ldi-init's warnings.

The model itself needs no record, since init.nc holds its resolved configuration.
"""

import contextlib
import tempfile
from pathlib import Path
from typing import Any

from ldi import terminal
from ldi.options import Words, split_off
from ldi.records import load, store
from ldi.snapshots import fingerprint, opened
from ldi.tools import ask

RECORD = ".origin.json"


def start_of(model: Words) -> dict[str, str]:
    """The snapshot of --from, by name and by content. Both are empty without one."""
    given = split_off(model, ["--from"])[0]
    name = str(Path(given[0].partition("=")[2]).absolute()) if given else ""
    return {"snapshot": name, "content": name and fingerprint(Path(name))}


def record(model: Words, folder: Path, messages: str) -> None:
    notices = terminal.notices_in(messages)
    warnings = [text.removeprefix("warning: ") for text in notices if text.startswith("warning: ")]
    state = fingerprint(folder / "init.nc")
    store(folder / RECORD, start_of(model) | {"state": state, "warnings": warnings})


def recorded(folder: Path) -> dict[str, str]:
    """Empty for a folder of an earlier release, or if init.nc has since been replaced."""
    stored, state = load(folder / RECORD), folder / "init.nc"
    return stored if not state.exists() or stored.get("state") == fingerprint(state) else {}


def warnings_of(folder: Path) -> list[str]:
    return [*recorded(folder).get("warnings", [])]


def difference(model: Words, folder: Path) -> str:
    """How the model's start differs from that of the folder's run. Empty if it does not."""
    wanted, stored = start_of(model), recorded(folder)
    if wanted["content"] == stored.get("content", ""):
        return ""
    if not wanted["snapshot"] and not Path(stored["snapshot"]).exists():
        gone = f"{folder} started from {stored['snapshot']}, which is gone; that run goes on"
        terminal.current().notice(f"warning: {gone}")
        return ""
    if not wanted["snapshot"]:
        return f"it started from {stored['snapshot']}, and --from is now left out"
    if stored and not stored["snapshot"]:
        return f"it started from no snapshot, and --from now names {wanted['snapshot']}"
    # The snapshot may only have been recompressed, or the folder may be of an earlier release.
    if (folder / "init.nc").exists() and gives_state(model, folder / "init.nc"):
        return ""
    if not stored and not (folder / "init.nc").exists():
        unknown = f"without init.nc, ldi cannot check that {folder} started from --from's snapshot"
        terminal.current().notice(f"warning: {unknown}")
        return ""
    return f"it started from another state than {wanted['snapshot']} now holds"


def adopt(model: Words, folder: Path) -> None:
    """Gives a record to an init.nc that an earlier release made, or the user."""
    state = folder / "init.nc"
    if recorded(folder) or not state.exists():
        return
    if not start_of(model)["snapshot"] and "--from" in history_of(state):
        text = f"{state} was made from a snapshot, and the run goes on from it without --from"
        terminal.current().notice(f"warning: {text}; remove the folder to start afresh")
        return
    with contextlib.suppress(OSError):
        record(model, folder, "")


def gives_state(model: Words, state: Path) -> bool:
    """Whether ldi-init makes this state of the model, to within the rounding of f32."""
    import numpy

    def values_in(path: Path) -> list[Any]:
        with opened(path) as file:
            return [numpy.array(file[name][...]) for name in ("rho", "v_r", "v_y")]

    with tempfile.TemporaryDirectory(prefix="ldi-") as scratch:
        ask("ldi-init", *model, "-o", made := Path(scratch, "init.nc"))
        pairs = zip(values_in(made), values_in(state), strict=True)
    return all(a.shape == b.shape and numpy.allclose(a, b, rtol=1e-6, atol=0) for a, b in pairs)


def history_of(state: Path) -> str:
    with contextlib.suppress(OSError), opened(state) as file:
        return str(getattr(file, "history", ""))
    return ""

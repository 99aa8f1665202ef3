"""The one rule for whether a result is current: its recorded inputs equal today's, by content.

`ldi run`, `ldi reanalyze`, the sweep and `ldi.open` all ask `is_current`. Each folder of results
has its record in the file `.inputs.json`.
"""

import hashlib
import json
import os
import threading
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ldi.model import checksum
from ldi.options import WINDOW, options_in_history, split_off
from ldi.snapshots import RunState, agree, last_snapshot, state_of
from ldi.summaries import read_summary

RECORD = ".inputs.json"
# Earlier releases marked a finished stage with the first file, and a sweep's refused wind with the
# second.
OLD_MARKER, REFUSAL = ".finished", "observed.txt"


@dataclass(frozen=True)
class Inputs:
    """All that a folder of statistics, observables or figures is made from."""

    version: str
    """The tool's name, version and commit."""
    run: RunState
    options: list[str]
    window: list[str] | None = None
    """--from and --to, where ldi-observe takes them over from the statistics."""
    sources: dict[str, str] = field(default_factory=dict)
    """A hash of each further input: a twin, a summary, or a file that an option names."""


@dataclass(frozen=True)
class Record:
    inputs: Inputs
    summary: str = ""
    """The hash of summary.json. It voids the record if someone else writes to the folder."""
    files: list[str] = field(default_factory=list)
    """The files that the stage wrote."""
    refusal: str = ""
    """Why the tool made nothing of these inputs, if it did not."""


def is_current(record: Record | None, wanted: Inputs) -> bool:
    if record is None or not record.inputs.run.covers(wanted.run):
        return False
    made = replace(record.inputs, run=wanted.run)
    # A newer tool is no reason to give up results that cannot be made again.
    return (made if wanted.run.snapshots else replace(made, version=wanted.version)) == wanted


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def digest_of(path: Path) -> str:
    """Empty if there is no such file."""
    try:
        return digest(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return ""


def load(path: Path) -> dict[str, Any]:
    """Empty if the file is missing or damaged, which leaves its result without a record."""
    try:
        return dict(read_summary(path))
    except (OSError, ValueError, TypeError):
        return {}


def store(path: Path, content: dict[str, Any]) -> None:
    if load(path) != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"{path.name}.{os.getpid()}.{threading.get_ident()}")
        draft.write_text(json.dumps(content, indent=1), "utf-8")
        draft.replace(path)


def write_record(output: Path, inputs: Inputs, files: list[str], refusal: str = "") -> None:
    record = Record(inputs, digest_of(output / "summary.json"), files, refusal)
    store(output / RECORD, asdict(record))
    (output / OLD_MARKER).unlink(missing_ok=True)


def record_of(output: Path, run: Path) -> Record | None:
    """What the results in `output` were made from. None if there are none."""
    record = stored_record(output)
    if record and record.summary == digest_of(output / "summary.json"):
        return record
    return reconstructed(output, run)


def stored_record(output: Path) -> Record | None:
    try:
        fields = load(output / RECORD)
        inputs = Inputs(**fields["inputs"] | {"run": RunState(**fields["inputs"]["run"])})
        return Record(inputs, fields["summary"], fields["files"], fields["refusal"])
    except (KeyError, TypeError):
        return None


def is_whole(output: Path, record: Record | None) -> bool:
    return record is not None and all((output / name).exists() for name in record.files)


def reconstructed(output: Path, run: Path) -> Record | None:
    """The record of results that an earlier release made, or a tool that was called by hand."""
    refusal, is_observables = output.parent / REFUSAL, output.name == "observables"
    if not (summary := load(output / "summary.json")):
        return None
    options, window = options_in_history(summary.get("history", "")), None
    reaches_end = not split_off(options, ["--to"])[0]
    if is_observables and ((output / OLD_MARKER).exists() or refusal.exists()):
        if refusal.exists() and refusal.stat().st_size:
            return None
        window, options = split_off(options, WINDOW)

    present, (run_id, last_s) = state_of(run), last_snapshot(run)
    is_of_this_run = agree(summary.get("run_id"), run_id or present.run_id)
    is_behind = reaches_end and summary.get("window_to_s", 0) < last_s * (1 - 1e-6)
    if is_of_this_run and not is_behind and not is_marked_as_behind(output, run):
        state = replace(present, run_id=present.run_id or summary.get("run_id") or "")
    else:
        state = RunState(summary.get("run_id") or "unknown")
    return Record(Inputs("", state, options, window))


def is_marked_as_behind(output: Path, run: Path) -> bool:
    """The old marker begins with the checksum of the run's summary, as it was then."""
    marker, end = output / OLD_MARKER, run / "summary.json"
    if not (marker.exists() and end.exists()):
        return False
    return not marker.read_text("utf-8").startswith(checksum(end.read_bytes()))

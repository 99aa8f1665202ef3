"""A run's identity and extent, by the content of its snapshots."""

import contextlib
import gzip
import hashlib
import os
import threading
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ldi.summaries import read_summary

SEAL = b"ldi-xx64"
"""A state file ends in this text and an 8-byte hash of its content, until it is rewritten."""
GZIPPED = "gz-"
BLOCK_BYTES, MOST_BLOCKS = 1 << 16, 256
# The NetCDF library is not thread-safe.
_netcdf = threading.Lock()


@dataclass(frozen=True)
class RunState:
    """A run at one moment. It survives copying, and depends on no file's time."""

    run_id: str = ""
    """Empty in a run of format 1."""
    end_s: float | None = None
    """Known only while the run stands at its end."""
    snapshots: dict[str, str] = field(default_factory=dict)
    """Each snapshot's fingerprint, by name."""

    def covers(self, present: "RunState") -> bool:
        """Whether results that were made from this state describe the `present` one.

        Deleting or gzipping snapshots leaves the results valid. Adding or editing one does not.
        """
        if not (agree(self.run_id, present.run_id) and agree(self.end_s, present.end_s)):
            return False
        for name, theirs in present.snapshots.items():
            ours = self.snapshots.get(name)
            # To unpack a file would take too long, so the run's identity has to vouch for it.
            is_repacked = ours and ours.startswith(GZIPPED) != theirs.startswith(GZIPPED)
            if ours != theirs and not (is_repacked and self.run_id and present.run_id):
                return False
        return True


def agree(one: object, other: object) -> bool:
    """Equal, as far as both are known."""
    return one == other or one in (None, "") or other in (None, "")


def run_in(path: Path) -> Path:
    """The run of a model's folder. Any other path is the run itself."""
    is_model = os.path.lexists(path / "run") and not os.path.lexists(path / "snapshots")
    return path / "run" if is_model else path


def snapshot_files(run: Path) -> dict[str, Path]:
    """In the order of their names, which are given without `.gz`."""
    folder = run / "snapshots" if (run / "snapshots").exists() else run
    files = [run] if run.is_file() else sorted(folder.glob("[!.]*"), reverse=True)
    # In reverse order a plain file comes after its gzipped copy, and so replaces it.
    by_name = {file.name.removesuffix(".gz"): file for file in files if file.is_file()}
    others = () if run.is_file() else ("init.", "checkpoint.")
    return {
        name: file
        for name, file in sorted(by_name.items())
        if name.endswith((".nc", ".nc4")) and not name.startswith(others)
    }


def fingerprint(path: Path) -> str:
    """The file's own seal, or else a hash: of all of it up to 16 MB, and of samples beyond."""
    with path.open("rb") as file:
        size = file.seek(0, os.SEEK_END)
        file.seek(max(0, size - 16))
        if (tail := file.read()).startswith(SEAL):
            return tail.removeprefix(SEAL).hex()
        if path.suffix == ".gz":
            # The CRC-32 and the length of the unpacked file.
            return GZIPPED + tail[-8:].hex()
        digest = hashlib.sha256(b"%d%b" % (size, tail))
        for offset in range(0, size, max(BLOCK_BYTES, size // MOST_BLOCKS)):
            file.seek(offset)
            digest.update(file.read(BLOCK_BYTES))
    return digest.hexdigest()[:16]


def state_of(run: Path) -> RunState:
    snapshots = {name: fingerprint(file) for name, file in snapshot_files(run).items()}
    summary = read_summary(run / "summary.json") if (run / "summary.json").is_file() else {}
    if "time_s" in summary:
        return RunState(summary.get("run_id") or "", summary["time_s"], snapshots)
    return RunState(last_snapshot(run)[0], None, snapshots)


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Any]:
    """A plain or gzipped state file, as a `netCDF4.Dataset`."""
    import netCDF4

    unpacked = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else None
    with _netcdf, netCDF4.Dataset(path, memory=unpacked) as file:
        yield file


def last_snapshot(run: Path) -> tuple[str, float]:
    """Its `run_id` and its time in seconds. Damaged files are left for the tools to report."""
    unreadable = (OSError, EOFError, IndexError, RuntimeError, zlib.error)
    for path in reversed(snapshot_files(run).values()):
        with contextlib.suppress(*unreadable), opened(path) as file:
            return str(getattr(file, "run_id", "")), float(file["time"][...].max())
    return "", 0.0

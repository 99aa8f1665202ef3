"""One process owns a model's folder, from its first stage to its last."""

import contextlib
import fcntl
import os
import threading
from collections.abc import Iterator
from pathlib import Path

from ldi.tools import LdiError

LOCK = ".stages.lock"
# On NFS, flock does not keep the threads of one process apart.
_owned_here: set[Path] = set()
_guard = threading.Lock()


@contextlib.contextmanager
def owning(folder: Path) -> Iterator[None]:
    """Creates the folder and locks it. The lock ends with the process, however that ends."""
    # If the folder cannot be made, the first stage says why.
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    path = Path(os.path.realpath(folder), LOCK)
    with _guard:
        if path in _owned_here:
            raise busy(folder, "another thread of this process")
        _owned_here.add(path)
    try:
        with locked(path, folder):
            yield
    finally:
        _owned_here.discard(path)


@contextlib.contextmanager
def locked(path: Path, folder: Path) -> Iterator[None]:
    while True:
        try:
            file = path.open("a+", encoding="utf-8")
        except OSError:
            # A finished model may be read-only. If it is not finished, the first write says so.
            yield
            return
        with file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                file.seek(0)
                raise busy(folder, file.read() or "another process") from None
            except OSError:
                # This file system has no locks. The tools' own `.owner` still guards the run.
                pass
            # The previous owner may have removed the file between our opening and our locking it.
            if not os.fstat(file.fileno()).st_nlink:
                continue
            try:
                file.truncate(0)
                print(f"process {os.getpid()} on {os.uname().nodename}", end="", file=file)
                file.flush()
                yield
            finally:
                path.unlink(missing_ok=True)
            return


def busy(folder: Path, owner: str) -> LdiError:
    return LdiError(f"{folder} is in use by {owner}; wait for it, or choose another folder with -o")

"""Whether a kept result can be traced to code that still gives it."""

import functools
import re
import subprocess
from pathlib import Path

from ldi.tools import BadInput, ask

ROOT = Path(__file__).parent.parent
KERNELS = "crates/ldi-simd/src/dispatch.rs"


def git(*words: str) -> str | None:
    done = subprocess.run(["git", "-C", ROOT, *words], capture_output=True, text=True)
    return None if done.returncode else done.stdout


def revision_in(source: str) -> int:
    found = re.search(r"const REVISION: u32 = (\d+)", source)
    return int(found[1]) if found else 0


@functools.cache
def fault(tool: str, steps: bool = True) -> str | None:
    """What is wrong with a tool's `source`, such as "ldi-evolve 0.3.0 (commit 0123456789ab)".

    The revision of the step matters only for a tool that `steps`.
    """
    found = re.search(r"commit ([0-9a-f]{7,})(-modified)?", tool)
    if not found:
        return f"{tool} names no commit"
    if found[2]:
        return f"{tool} was built with changes that were not committed"
    if git("merge-base", "--is-ancestor", found[1], "HEAD") is None:
        return f"{tool} is not in the history (a shallow clone needs `git fetch --unshallow`)"
    then = revision_in(git("show", f"{found[1]}:{KERNELS}") or "")
    now = revision_in((ROOT / KERNELS).read_text("utf-8"))
    if steps and then != now:
        return f"{tool} has revision {then} of the step, which is now {now}"
    return None


def require_committed_tools() -> None:
    if reason := fault(ask("ldi-evolve", "--version").splitlines()[0]):
        raise BadInput(f"{reason}; commit, and build again")

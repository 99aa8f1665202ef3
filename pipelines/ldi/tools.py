"""Finds and calls the five tools, and passes requests to stop on to them."""

import contextlib
import functools
import os
import selectors
import shutil
import signal
import subprocess
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ldi import terminal

PACKAGE = Path(__file__).absolute().parent
IS_INSTALLED = (PACKAGE / "workflow").is_dir()
# The Snakefile and the Slurm files.
WORKFLOW = PACKAGE / "workflow" if IS_INSTALLED else PACKAGE.parent
STOP_SIGNALS = [signal.Signals[f"SIG{name}"] for name in "HUP INT TERM USR1 USR2 XCPU".split()]  # noqa: SIM905
# In order of precedence, as the tools read them.
THREAD_VARIABLES = ("RAYON_NUM_THREADS", "OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK")


class LdiError(Exception):
    """Any failure of ldi. The text says what was found, and what to do."""

    exit_code = 1
    is_shown = False


class BadInput(LdiError, ValueError):
    """A setting, an option or a file was refused. The command `ldi` then exits with 2."""

    exit_code = 2


class Stopped(LdiError):
    """The work was stopped early, and the same call resumes it. `ldi` then exits with 75."""

    exit_code = 75


def find(tool: str) -> str:
    """The wheel's own tools come first: a notebook's PATH often lacks their folder."""
    prefixes = [PACKAGE.parent, *PACKAGE.parents[3:4]] if IS_INSTALLED else []
    folders = [*(str(prefix / "bin") for prefix in prefixes), *os.get_exec_path()]
    if found := shutil.which(tool, path=os.pathsep.join(folders)):
        return found
    raise LdiError(f"{tool} is not on PATH; install ldi with pip, or build it with `just build`")


def failure_of(tool: str, status: int, messages: str, is_shown: bool = False) -> LdiError:
    _, found, reason = f"\n{messages}".partition("\nerror: ")
    text = reason if found else messages.strip().rpartition("\n")[2]
    if status < 0:
        text, status, is_shown = f"{tool} was killed by signal {-status}", 128 - status, False
    error = {2: BadInput, 75: Stopped}.get(status, LdiError)(text.strip())
    error.exit_code, error.is_shown = status, is_shown
    return error


def check(tool: str, status: int, messages: str) -> None:
    if status:
        raise failure_of(tool, status, messages)


def answer(tool: str, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
    command = [find(tool), *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")


def ask(tool: str, *arguments: str | Path) -> str:
    """What a tool prints in answer to a quick question."""
    result = answer(tool, *arguments)
    check(tool, result.returncode, result.stderr)
    return result.stdout


def version_of(tool: str) -> str:
    """Its name, version and commit. The instruction set is left out: it differs between nodes."""
    return version_when_built(tool, path := find(tool), Path(path).stat().st_mtime_ns)


@functools.cache
def version_when_built(tool: str, _path: str, _built_ns: int) -> str:
    return ask(tool, "--version").partition("\n")[0].partition(";")[0].replace("(", "")


def has_spare_core(threads: int | None) -> bool:
    """Whether the user allows more than one thread, so that two tools may run side by side."""
    limits = [str(threads or ""), *(os.environ.get(name, "") for name in THREAD_VARIABLES)]
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count()
    return next(filter(None, limits), str(cores)).partition(",")[0] != "1"


def catch_stop_signals(handler: Callable[[int, Any], None]) -> dict[signal.Signals, Any]:
    """Returns the earlier handlers. A signal that is ignored, as under nohup, stays ignored."""
    if threading.current_thread() is not threading.main_thread():
        return {}
    heeded = [each for each in STOP_SIGNALS if signal.getsignal(each) not in (signal.SIG_IGN, None)]
    return {each: signal.signal(each, handler) for each in heeded}


@contextlib.contextmanager
def forwarding_signals(commands: Sequence[Sequence[str]], **options: Any) -> Iterator[list[Any]]:
    """Starts the tools. A signal goes to them first, and acts here once they have ended."""
    received: list[int] = []
    children: list[subprocess.Popen[Any]] = []

    def forward(number: int, _frame: Any) -> None:
        received.append(number)
        for child in children:
            child.send_signal(number)

    earlier = catch_stop_signals(forward)
    try:
        with contextlib.ExitStack() as stack:
            try:
                for tool, *arguments in commands:
                    started = subprocess.Popen([find(tool), *arguments], **options)
                    children.append(stack.enter_context(started))
                    if received:
                        started.terminate()
                yield children
            except BaseException:
                for child in children:
                    child.terminate()
                raise
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
    if received:
        signal.raise_signal(received[0])
        raise Stopped(f"stopped by {signal.Signals(received[0]).name}")


def lines_of(children: list[Any]) -> Iterator[tuple[int, str, bool]]:
    """Each line as it comes: the index of its process, its text, and whether it is from stdout."""
    with selectors.DefaultSelector() as selector:
        for index, child in enumerate(children):
            for pipe in (child.stdout, child.stderr):
                selector.register(pipe, selectors.EVENT_READ, (index, bytearray()))
        while selector.get_map():
            for key, _ in selector.select():
                (index, pending), chunk = key.data, os.read(key.fd, 1 << 16)
                if not chunk:
                    selector.unregister(key.fileobj)
                pending += chunk or b"\n" * bool(pending)
                *lines, pending[:] = pending.split(b"\n")
                for line in lines:
                    yield (
                        index,
                        line.decode(errors="replace"),
                        key.fileobj is children[index].stdout,
                    )


def call_together(commands: Sequence[Sequence[str]], threads: int | None) -> list[str | LdiError]:
    """Runs tools side by side, and returns the messages of each, or its failure."""
    screen, messages = terminal.current(), [list[str]() for _ in commands]
    options: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    options |= {"env": os.environ | {"RAYON_NUM_THREADS": str(threads)}} if threads else {}
    for command in commands:
        screen.command(command)
    with forwarding_signals(commands, **options) as children:
        for index, line, is_stdout in lines_of(children):
            screen.relay(line, is_stdout)
            messages[index] += [] if is_stdout else [line]
        codes = [child.wait() for child in children]
    texts = ["\n".join(lines) for lines in messages]
    if not screen.verbose:
        for notice in terminal.notices_in("\n".join(texts)):
            screen.notice(notice)
    return [
        failure_of(command[0], code, text, screen.verbose) if code else text
        for command, code, text in zip(commands, codes, texts, strict=True)
    ]


def call(tool: str, *arguments: str | Path, threads: int | None = None) -> str:
    """Runs a tool, relays its lines as they come, and returns what it wrote to stderr."""
    [outcome] = call_together([[tool, *map(str, arguments)]], threads)
    if isinstance(outcome, LdiError):
        raise outcome
    return outcome


def exit_code_of(work: Callable[[], None]) -> int:
    """Does a command's work, and ends it as the tools end theirs."""

    def stop(number: int, _frame: Any) -> None:
        raise Stopped(f"stopped by {signal.Signals(number).name}; the same command goes on")

    catch_stop_signals(stop)
    try:
        work()
    except LdiError as error:
        if not error.is_shown:
            terminal.say(str(error) if isinstance(error, Stopped) else f"error: {error}")
        return error.exit_code
    except OSError as error:
        terminal.say(f"error: {error}")
        return 1
    return 0

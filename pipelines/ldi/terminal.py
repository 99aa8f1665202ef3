"""Where the tools' lines go: all of them to the model's log, and few to the terminal."""

import contextlib
import re
import shlex
import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path

LOG = "ldi.log"
MOST_LINES = 40
"""Of a quiet `ldi run`, from its first line to its last."""
MOST_EARLY_WARNINGS, MOST_PROGRESS_LINES = 5, 5
PROGRESS = re.compile(r"[\w -]+: (\d+)%.*")
PREFIXES = ("warning: ", "note: ")


def write(text: str, to_stdout: bool = False, end: str = "\n") -> None:
    stream = sys.stdout if to_stdout else sys.stderr
    encoding = getattr(stream, "encoding", None) or "utf-8"
    # Neither a closed terminal nor one without Greek letters is a reason to lose a run.
    with contextlib.suppress(OSError):
        print(text.encode(encoding, "replace").decode(encoding), file=stream, end=end, flush=True)


def notices_in(messages: str) -> list[str]:
    """A tool's warnings and notes, with their prefix, each on one line with its indented rest."""
    joined = re.sub(r"\n[ \t]+", " ", messages)
    return [line for line in joined.splitlines() if line.startswith(PREFIXES)]


class Terminal:
    """Shows all that the tools print."""

    verbose = True

    def say(self, text: str) -> None:
        write(text)

    def stage(self, text: str) -> None:
        """Announces a stage. The tools' own lines make that needless here."""

    def command(self, words: Sequence[str]) -> None:
        """Notes that a tool starts."""

    def relay(self, line: str, is_stdout: bool) -> None:
        """Takes a line from a tool."""
        write(line)

    def notice(self, text: str) -> None:
        """Shows a warning or a note that no tool is about to print."""
        write(text)


class ModelTerminal(Terminal):
    """Shows a line for each stage, the progress, and each warning once, unless it is `verbose`."""

    def __init__(self, log: Path | None, verbose: bool = False) -> None:
        self.log, self.verbose = log, verbose
        self.is_simulating = True
        """Warnings then come at once, since they may be a reason to stop the run."""
        self._lines = self._progress_lines = self._next_percent = 0
        self._shown, self._held = set[str](), list[str]()
        self._has_status = False

    def say(self, text: str) -> None:
        self.clear_status()
        self._lines += text.count("\n") + 1
        write(text)

    def stage(self, text: str) -> None:
        self._next_percent = 0
        if not self.verbose:
            self.say(text)

    def command(self, words: Sequence[str]) -> None:
        self.append_to_log(f"\n{time.strftime('%Y-%m-%d %H:%M:%S')} $ {shlex.join(words)}")

    def relay(self, line: str, is_stdout: bool) -> None:
        self.append_to_log(line)
        if self.verbose:
            self._shown |= {*notices_in(line)}
            write(line, is_stdout)
        elif progress := PROGRESS.fullmatch(line):
            self._show_progress(line, int(progress[1]))
        # A warning that ends in a colon has further lines, and is shown whole when the tool ends.
        elif self.is_simulating and line.startswith(PREFIXES) and not line.endswith(":"):
            self.notice(line)

    def notice(self, text: str) -> None:
        # If only the first line of a longer warning has been shown, its rest is in the log.
        if any(f"{text} ".startswith(f"{seen} ") for seen in self._shown):
            return
        if self.verbose or (self.is_simulating and len(self._shown) < MOST_EARLY_WARNINGS):
            self._shown.add(text)
            self.say(text)
        else:
            self._held.append(text)

    def conclude(self, warnings: Sequence[str], ending: str, covered: Sequence[str]) -> None:
        """Shows the warnings that remain, as far as they fit, and then the `ending`.

        `covered` names the checks that the ending describes itself.
        """
        repeats = tuple(f"warning: {name}:" for name in covered)
        every = dict.fromkeys([*(f"warning: {text}" for text in warnings), *self._held])
        left = [text for text in every if text not in self._shown and not text.startswith(repeats)]
        last = ending.split("\n") if ending else []
        room = MOST_LINES - self._lines - len(last)
        if (surplus := bool(left) - room) > 0 and not self.verbose:
            # The results come in order of importance, and the closing line follows them.
            del last[-1 - surplus : -1]
        room = max(1, room)
        if len(left) > room and self.log and not self.verbose:
            self.append_to_log("\n".join(left))
            left[room - 1 :] = [f"warning: {len(left) - room + 1} more are in {self.log}"]
        for text in [*left, *last]:
            self.say(text)

    def append_to_log(self, text: str) -> None:
        if self.log:
            with contextlib.suppress(OSError), self.log.open("a", encoding="utf-8") as file:
                print(text.encode(errors="replace").decode(), file=file)

    def clear_status(self) -> None:
        if self._has_status:
            write("\r\x1b[K", end="")
            self._has_status = False

    def _show_progress(self, line: str, percent: int) -> None:
        if sys.stderr.isatty():
            write(f"\r\x1b[K  {line}"[: shutil.get_terminal_size().columns + 3], end="")
            self._has_status = True
        elif percent >= self._next_percent and self._progress_lines < MOST_PROGRESS_LINES:
            self._progress_lines += 1
            self._next_percent = percent + 33
            self.say(f"  {line}")


_current = ContextVar[Terminal]("terminal")


def current() -> Terminal:
    return _current.get(None) or Terminal()


def say(text: str) -> None:
    current().say(text)


@contextlib.contextmanager
def using(terminal: ModelTerminal) -> Iterator[ModelTerminal]:
    token = _current.set(terminal)
    try:
        yield terminal
    finally:
        terminal.clear_status()
        _current.reset(token)

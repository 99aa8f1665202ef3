"""The lists of options that users pass on to ldi-analyze, ldi-observe and ldi-plot."""

import os
import re
import shlex
import tempfile
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

from ldi.model import CONFIG_TABLES
from ldi.tools import BadInput, answer, ask, check

Words = Sequence[str]
WINDOW = ("--from", "--to")


def as_words(options: Iterable[Any], name: str) -> list[str]:
    """Each option as text. A leading ~/ in a value is expanded, as a shell would."""
    if isinstance(options, str):
        raise BadInput(f"`{name}` must be a list of options, such as {options.split()}")
    home = os.path.expanduser("~")  # noqa: PTH111
    return [re.sub(r"^(--[\w-]+=|)~(?=/)", lambda at: at[1] + home, str(each)) for each in options]


def split_off(options: Words, flags: Collection[str]) -> tuple[list[str], list[str]]:
    """The options among `flags`, as sorted --flag=value, and the others as they were."""
    taken, others, words = list[str](), list[str](), iter(options)
    for word in words:
        flag, is_joined, _ = word.partition("=")
        if flag in flags:
            taken.append(word if is_joined else f"{flag}={next(words, '')}")
        else:
            others.append(word)
    return sorted(taken), others


def inherited_window(observe: Words, analyze: Words) -> list[str]:
    """The ends of the statistics' window that the options of ldi-observe do not set themselves."""
    own = {option.partition("=")[0] for option in observe}
    return split_off(analyze, {*WINDOW} - own)[0]


def options_in_history(history: str) -> list[str]:
    """The options of the last command in a summary's `history`, without its run and output."""
    command = history.strip().rpartition("\n")[2].partition(": ")[2]
    try:
        words = split_off(shlex.split(command)[1:], ("-o", "--output"))[1]
    except ValueError:
        return []
    for at, word in enumerate(words):
        is_value = at > 0 and re.fullmatch(r"--(?!strict$|series$)[\w-]+", words[at - 1])
        if not (word.startswith("-") or is_value):
            return words[:at] + words[at + 1 :]
    return words


def files_named_in(options: Words) -> list[Path]:
    values = (option.rpartition("=")[2] for option in options)
    return [Path(value) for value in values if os.path.isfile(value)]  # noqa: PTH113


def observing_keys(keys: Iterable[str]) -> set[str]:
    """Those of the keys that are settings of ldi-observe, and not of the model."""
    foreign = {key for key in keys if key.strip().partition(".")[0].lower() not in CONFIG_TABLES}
    listing = ask("ldi-observe", "--list-settings") if foreign else ""
    tables = set(re.findall(r"^(\w+)\.\w+", listing, re.MULTILINE))
    return {key for key in foreign if key.strip().partition(".")[0] in tables}


def check_options(tool: str, options: Words) -> None:
    """Raises the refusal of ldi-analyze or ldi-observe, before there is a run to try options on.

    Both tools check their options before they open the run. So the options are valid if the tool
    gives the same answer to an empty folder with them as without them.
    """
    if not options:
        return
    with tempfile.TemporaryDirectory(prefix="ldi-") as empty:
        command = [tool, empty, "-o", f"{empty}-output"]
        ours, expected = answer(*command, *options), answer(*command)
    if ours.stderr.partition("error: ")[2] != expected.stderr.partition("error: ")[2]:
        check(tool, ours.returncode, ours.stderr.partition("\nUsage:")[0])
        raise BadInput(f"{tool} makes no results with {shlex.join(options)}; call it yourself")

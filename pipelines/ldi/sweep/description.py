"""Checks a sweep's YAML or JSON file for what Snakemake's reader would drop, or choke on."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from ldi.tools import BadInput

DEEPEST, MOST_VALUES = 20, 1_000_000


@dataclass
class Level:
    """A list or a mapping whose end has not yet been read."""

    is_mapping: bool
    anchor: str | None
    values_before: int
    members: int = 0
    keys: dict[str, int] = field(default_factory=dict)
    """The line of each key."""


def check_file(path: Path) -> None:
    try:
        text = path.read_text("utf-8-sig")
        # JSON is YAML too, except that it may be indented with tabs.
        check_events(text.replace("\t", " ") if is_json(text) else text)
    except (OSError, UnicodeError) as error:
        raise BadInput(f"{path}: cannot read it: {getattr(error, 'strerror', error)}") from None
    except (yaml.YAMLError, BadInput) as error:
        reason = " ".join(str(error).replace('in "<unicode string>", ', "at ").split())
        raise BadInput(f"{path}: {reason}") from None


def is_json(text: str) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def check_events(text: str) -> None:
    """Reads the text as a stream, so that no depth or size costs time or stack."""
    levels, values, anchored = list[Level](), 0, dict[str | None, int]()
    event: Any
    for event in yaml.parse(text):
        line = event.start_mark.line + 1
        if isinstance(event, yaml.CollectionEndEvent):
            level = levels.pop()
            anchored[level.anchor] = values - level.values_before
        if not isinstance(event, yaml.NodeEvent):
            continue
        if levels:
            note_member(levels[-1], getattr(event, "value", None), line)
        elif values or not isinstance(event, yaml.MappingStartEvent):
            raise BadInput(f"line {line}: the file must hold one mapping, as in `configs: [wind]`")
        if isinstance(event, yaml.CollectionStartEvent):
            levels.append(Level(isinstance(event, yaml.MappingStartEvent), event.anchor, values))
        values += anchored.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(levels) > DEEPEST:
            raise BadInput(f"line {line} is nested over {DEEPEST} deep; a sweep needs at most 5")
        if values > MOST_VALUES:
            raise BadInput(f"it holds over {MOST_VALUES:,} values by line {line}; split the sweep")


def note_member(level: Level, text: str | None, line: int) -> None:
    level.members += 1
    if level.is_mapping and level.members % 2 and text not in (None, "<<"):
        if text in level.keys:
            places = f"in lines {level.keys[text]} and {line}"
            raise BadInput(f"`{text}` is given twice, {places}; merge the two, or remove one")
        level.keys[str(text)] = line

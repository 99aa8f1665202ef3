"""Moves FOLDER/run aside unless the resolved configuration on standard input can continue it.

ldi-evolve rightly refuses to resume a run with other physics, and --force would also wipe the
checkpoint on every retry. So a changed model gets an empty folder, and the old run is kept.

Usage: ldi-init CONFIG --print-config | python make_way.py FOLDER
"""

import itertools
import sys
import tomllib
from pathlib import Path


def continues(old_text: str, new_text: str) -> bool:
    old, new = tomllib.loads(old_text), tomllib.loads(new_text)
    old_end, new_end = old["time"].pop("end_ks"), new["time"].pop("end_ks")
    for config in (old, new):
        del config["output"]["checkpoint_every_min"]
    return bool(new_end >= old_end and old == new)


def make_way(folder: Path, resolved: str) -> None:
    run, record = folder / "run", folder / "resolved.toml"
    # Without a record, ldi-evolve is left to judge.
    if run.exists() and record.exists() and not continues(record.read_text("utf-8"), resolved):
        names = (folder / f"run.replaced-{count}" for count in itertools.count(1))
        aside = run.rename(next(name for name in names if not name.exists()))
        print(f"the model has changed: its earlier run is now {aside}", file=sys.stderr)
    partial = folder / ".resolved.toml.partial"
    partial.write_text(resolved, "utf-8")
    partial.replace(record)


if __name__ == "__main__":
    text = sys.stdin.buffer.read().decode()
    if len(sys.argv) != 2 or not text:
        sys.exit(__doc__)
    make_way(Path(sys.argv[1]), text)

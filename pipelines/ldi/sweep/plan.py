"""Checks a sweep's description and lists its models."""

import contextlib
import difflib
import itertools
import json
import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ldi import stages, terminal
from ldi.model import Model, as_path, is_preset, plain, toml_value
from ldi.options import as_words, check_options, observing_keys, split_off
from ldi.star_table import Star, read_stars
from ldi.star_table.columns import TARGETS
from ldi.tools import BadInput, answer, ask

DEFAULTS: dict[str, Any] = {
    "configs": [],
    "stars": "",
    "columns": {},
    "grid": {},
    "set": {},
    "output": "runs/sweep",
    "analyze": [],
    "observe": [],
    "figures": ["all"],
    "format": "png",
    "threads": 1,
    "retries": 3,
    "converge": False,
    # The values of `ldi sweep --set`, as text: Snakemake's --config would lose their types.
    "command_line": [],
}
KINDS = {list: "a list", dict: "a mapping", str: "text", int: "a whole number"}
KINDS[bool] = "true or false"
MOST_RUNS = 100_000


@dataclass(frozen=True)
class Sweep:
    models: dict[str, Model]
    output: str
    analyze: list[str]
    observe: list[str] | None
    """The options of ldi-observe, or None if that stage is left out."""
    figures: list[str]
    format: str
    threads: int
    retries: int
    converge: bool
    comparison: str
    """The figure of all the runs together."""
    notes: list[str]
    """How the table of stars was read."""

    @classmethod
    def from_config(cls, config: Mapping[str, Any]) -> "Sweep":
        keys = DEFAULTS | dict(config)
        if keys["stars"]:
            folder = f"runs/{plain(Path(str(keys['stars'])).stem)}"
            keys |= {"configs": ["star"], "output": folder} | dict(config)
        if isinstance(keys["set"], dict):
            keys["set"] = keys["set"] | dict(map(parse_setting, keys["command_line"]))
        if faults := find_faults(keys):
            raise BadInput("\n".join(["the sweep's description is not valid:", *faults]))
        stars, notes = stars_of(keys)
        observe = observe_options(keys)
        return cls(
            models=list_models(keys, stars, notes),
            output=as_path(keys["output"]),
            analyze=as_words(keys["analyze"], "analyze"),
            observe=observe,
            figures=[str(name) for name in keys["figures"]],
            format=keys["format"],
            threads=keys["threads"],
            retries=keys["retries"],
            converge=keys["converge"],
            comparison="hr" if stars else "compare",
            notes=notes,
        )

    def stage_outputs(self, name: str) -> dict[str, str]:
        """The file by which each stage of a model is known to have finished, in their order."""
        files = {
            "init": f".prepared-{self.models[name].fingerprint()}",
            "evolve": "evolved.json",
            **({"twin": "twin/evolved.json"} if self.converge else {}),
            "analyze": "stats/summary.json",
        }
        if self.observe is not None:
            files["observe"] = "observed.txt"
        if self.figures:
            files["plot"] = "figures"
        return {stage: f"{self.output}/{name}/{file}" for stage, file in files.items()}

    def task(self, name: str) -> dict[str, Any]:
        """All that a job needs to know about its model."""
        model = self.models[name]
        task = {"folder": f"{self.output}/{name}", "model": model.arguments()}
        task |= {"analyze": self.analyze, "plot": [*self.figures, f"--format={self.format}"]}
        return task | {"fault": model.fault(), "observe": self.observe, "converge": self.converge}

    def task_as_text(self, name: str) -> str:
        return json.dumps(self.task(name))

    def given_keys(self) -> list[str]:
        return [*dict.fromkeys(key for model in self.models.values() for key in model.settings())]

    def check_with_tools(self) -> list[str]:
        """Refuses bad options before any run, and returns ldi-init's notes on the presets."""
        check_options("ldi-analyze", self.analyze)
        check_options("ldi-observe", self.observe or [])
        # ldi-plot checks the names that stand before --help.
        ask("ldi-plot", *self.figures, "--help")
        presets = sorted({at.config for at in self.models.values() if is_preset(at.config)})
        printed = (answer("ldi-init", f"--preset={name}", "--print-config") for name in presets)
        notices = (text for each in printed for text in terminal.notices_in(each.stderr))
        return [text for text in notices if text.startswith("note: ")]


def observe_options(keys: dict[str, Any]) -> list[str] | None:
    """None if that stage is left out. Moves the settings of ldi-observe out of `set`."""
    theirs = {key: keys["set"][key] for key in sorted(observing_keys(keys["set"]))}
    keys["set"] = {key: value for key, value in keys["set"].items() if key not in theirs}
    if keys["observe"] is False:
        if theirs:
            raise BadInput(f"`set` has {min(theirs)} for ldi-observe, but `observe` is false")
        return None
    options = as_words([] if keys["observe"] is True else keys["observe"], "observe")
    return options + [f"--set={key}={toml_value(value)}" for key, value in theirs.items()]


def parse_setting(text: str) -> tuple[str, Any]:
    key, _, value = map(str.strip, text.partition("="))
    try:
        return key, tomllib.loads(f"value = {value}")["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        return key, value


def stars_of(keys: Mapping[str, Any]) -> tuple[list[Star], list[str]]:
    if not keys["stars"]:
        return [], []
    stars, notes = read_stars(Path(as_path(keys["stars"])), keys["columns"])
    for key in keys["grid"]:
        if any(key in star.settings for star in stars):
            raise BadInput(f"{key} is in both `grid` and {keys['stars']}; remove one")
    return stars, notes


def as_begun(model: Model, output: Path) -> Model:
    """A star goes on as it was begun, by a release that read fewer of the table's columns."""
    for star in model.star.plainer_readings() if model.star else []:
        begun = replace(model, star=star)
        with contextlib.suppress(BadInput):
            state = stages.starting_state(output / begun.name())
            if state and not ask("ldi-init", *begun.arguments(), "--compare", state):
                left_out = model.settings().keys() - begun.settings().keys() - {*TARGETS}
                # Only a model without a stirred photosphere can do without the observed one.
                if not (
                    left_out and stages.resolved(begun.arguments())["boundary"].get("stirring")
                ):
                    return begun
    return model


def list_models(keys: Mapping[str, Any], stars: list[Star], notes: list[str]) -> dict[str, Model]:
    models: dict[str, Model] = {}
    rows: list[Star | None] = [*stars] or [None]
    if (count := math.prod(map(len, [keys["configs"], rows, *keys["grid"].values()]))) > MOST_RUNS:
        cure = "give `grid` fewer values, or split the sweep"
        raise BadInput(
            f"the sweep would have {count:,} runs, and the limit is {MOST_RUNS:,}; {cure}"
        )
    for config, star, *values in itertools.product(keys["configs"], rows, *keys["grid"].values()):
        model = Model(config, dict(zip(keys["grid"], values, strict=True)), keys["set"], star)
        wanted, begun = model, as_begun(model, Path(as_path(keys["output"])))
        model = wanted if begun.name() in models else begun
        if model.star and (wanted.settings().keys() - model.settings().keys()) & {*TARGETS}:
            note = "begun without the table's Ṁ and v∞, and goes on so"
            note += "; to aim at them, move its folder away"
            notes.append(f"{model.name()} was {note}")
            note = "; ".join(filter(None, [model.star.note, f"the run was {note}"]))
            model = replace(model, star=replace(model.star, note=note))
        if models.setdefault(model.name(), model) is not model:
            raise BadInput(f"two runs would be called {model.name()}: rename or remove one")
    return models


def find_faults(keys: Mapping[str, Any]) -> list[str]:
    faults = []
    for key, value in keys.items():
        if key not in DEFAULTS:
            known = difflib.get_close_matches(str(key), DEFAULTS, n=1) or DEFAULTS
            faults.append(f"unknown key `{key}`; did you mean {', '.join(known)}?")
        elif key == "observe" and isinstance(value, bool):
            continue
        elif not isinstance(value, kind := type(DEFAULTS[key])):
            faults.append(f"`{key}` must be {KINDS[kind]}, not {value!r}")
    if faults:
        return faults
    if not keys["configs"]:
        faults.append("give `configs` or `stars`, in a file that you pass with --configfile")
    for path in keys["configs"]:
        if not isinstance(path, str) or not (is_preset(path) or Path(as_path(path)).is_file()):
            faults.append(f"`configs`: there is no file {path} in {Path.cwd()}")
    for key in (key for key in [*keys["set"], *keys["grid"]] if not isinstance(key, str)):
        faults.append(f"{key!r} is no configuration key; those have the form table.key")
    for key, values in keys["grid"].items():
        if not isinstance(values, list) or not values:
            faults.append(f"`grid`: give {key} a list of values, as in `init.seed: [1, 2]`")
        if key in keys["set"]:
            faults.append(f"{key} is in both `grid` and `set`; remove one")
    if keys["format"] not in ("png", "svg", "pdf"):
        faults.append("`format` must be png, svg or pdf")
    if keys["threads"] < 1 or keys["retries"] < 0:
        faults.append("`threads` must be at least 1, and `retries` at least 0")
    if re.search("[{}]", " ".join(map(str, [keys["output"], *keys["configs"]]))):
        faults.append("`output` and `configs` must have no braces, which mark wildcards")
    if keys["converge"] and split_off([*map(str, keys["analyze"])], ["--twin"])[0]:
        faults.append("`converge` runs a twin of its own; leave out either it or --twin")
    results = Path(as_path(keys["output"]), "sweep.csv")
    if Path(as_path(keys["stars"])).resolve() == results.resolve():
        faults.append("the results would replace the table of stars; choose another `output`")
    return faults

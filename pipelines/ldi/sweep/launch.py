"""Starts Snakemake on a sweep's description, or on a table of stars."""

import contextlib
import io
import json
import os
import re
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from snakemake import cli
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry

from ldi.model import as_path
from ldi.sweep.description import check_file
from ldi.tools import IS_INSTALLED, WORKFLOW, BadInput


def launch(arguments: list[str], keys: Mapping[str, Any]) -> None:
    provide_cache()
    cli.main(snakemake_arguments(arguments, keys))


def provide_cache() -> None:
    """Snakemake needs a cache folder, and on a compute node the home folder may be read-only."""
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    cache = Path(as_path(os.environ.get("XDG_CACHE_HOME") or usual), "snakemake")
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        os.environ["XDG_CACHE_HOME"] = str(Path(".snakemake/cache").absolute())


def snakemake_arguments(arguments: list[str], keys: Mapping[str, Any]) -> list[str]:
    """Those of `keys` that have a value replace the description's."""
    description, options = str(WORKFLOW / "sweep.yaml"), arguments
    if arguments and not arguments[0].startswith("-"):
        description, *options = arguments
    elif IS_INSTALLED:
        raise BadInput("name a table of stars or a YAML file first, as in `ldi sweep stars.csv`")
    options = [f"--snakefile={WORKFLOW / 'Snakefile'}", *options]
    if Path(description).suffix.lower() in (".yaml", ".yml", ".json"):
        check_file(Path(as_path(description)))
        if any(option.partition("=")[0] in ("--configfile", "--configfiles") for option in options):
            raise BadInput(f"--configfile would replace {description}; put all keys in one file")
        options = ["--configfile", as_path(description), *options]
    else:
        keys = {**keys, "stars": description}
    dumped = {k: json.dumps(v, ensure_ascii=False, default=str) for k, v in keys.items() if v}
    words = [f"{key}={'True' if text == 'true' else text}" for key, text in dumped.items()]
    # Snakemake reads only its last --config, so ours join the user's.
    options = [part for word in options for part in re.split(r"(?<=^--config)=", word)]
    given = [at + 1 for at, option in enumerate(options) if option in ("--config", "-C")]
    if len(given) > 1:
        raise BadInput("--config is given twice; list all keys after one, as in --config a=1 b=2")
    if given:
        options[given[0] : given[0]] = words
    elif words:
        options = ["--config", *words, *options]
    return ["--cores=all", *options] if needs_cores(options) else options


def needs_cores(options: list[str]) -> bool:
    """Whether the jobs run on this machine, with no limit given here or in a profile.

    On a cluster, --cores would cap each job's threads at the cores of the login node.
    """
    messages = io.StringIO()
    try:
        with contextlib.redirect_stderr(messages):
            _, parsed = cli.parse_args(options)
    except SystemExit:
        sys.stderr.write(messages.getvalue())
        raise
    executor = ExecutorPluginRegistry().get_plugin(parsed.executor or "local")
    return executor.common_settings.local_exec and parsed.cores is None and parsed.jobs is None

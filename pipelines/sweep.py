"""Starts Snakemake on a sweep's description, or on a table of stars.

Usage: python sweep.py SWEEP.yaml|STARS.csv [OPTION OF SNAKEMAKE]...
"""

import contextlib
import io
import sys
from pathlib import Path

from snakemake import cli
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry

HERE = Path(__file__).absolute().parent


def snakemake_arguments(arguments: list[str]) -> list[str]:
    description, options = str(HERE / "sweep.yaml"), arguments
    if arguments and not arguments[0].startswith("-"):
        description, *options = arguments
    if Path(description).suffix.lower() in (".yaml", ".yml", ".json"):
        options = ["--configfile", description, f"--snakefile={HERE / 'Snakefile'}", *options]
    else:
        # Snakemake reads only its last --config.
        given = [at for at, option in enumerate(options) if option in ("--config", "-C")]
        if given:
            options.insert(given[-1] + 1, f"stars={description}")
        stars = [] if given else ["--config", f"stars={description}"]
        options = [*stars, f"--snakefile={HERE / 'Snakefile'}", *options]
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


if __name__ == "__main__":
    cli.main(snakemake_arguments(sys.argv[1:]))

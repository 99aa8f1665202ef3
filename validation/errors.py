"""Sets the quoted errors against the scatter among runs that differ only in their random seeds."""

import argparse
import math
import sys
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

import ldi
from cells import table
from ldi.summaries import MAIN_RESULTS, XRAYS, error_column, results
from ldi.tools import exit_code_of

MODELS: dict[str, dict[str, Any]] = {
    "wind-1d": {},
    "wind-2d": {"grid.n_y": 16},
    "wind-xray": {"grid.spacing_rstar": 0.002, "grid.outer_rstar": 4},
}
SEEDS = range(1, 9)
# Eight seeds give a scatter to a quarter, so a right error is seldom outdone by so much.
LARGEST_RATIO = 2


def ratios(preset: str, folder: Path) -> dict[str, float]:
    """The scatter over the rms error, for the main results and all observables."""
    runs = []
    for seed in SEEDS:
        settings = MODELS[preset] | {"boundary.seed": seed, "init.seed": seed}
        run = ldi.run(preset, settings, folder / f"{preset}-{seed}", figures=False)
        runs.append(results(run.summary, run.observed))
    found = {}
    for key in runs[0]:
        errors = [run.get(error_column(key)) or 0 for run in runs]
        if all(errors) and (key in MAIN_RESULTS | XRAYS or key.startswith("observed.")):
            quoted = math.sqrt(fmean(error**2 for error in errors))
            found[key] = stdev(run[key] for run in runs) / quoted
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path(__file__).parents[1] / "runs/errors")
    folder = parser.parse_args().folder
    rows = [(name, *each) for name in MODELS for each in ratios(name, folder).items()]
    print(table(["model", "key", "scatter over error"], [(*at, f"{x:.1f}") for *at, x in rows]))
    if small := [f"{name} {key}" for name, key, ratio in rows if ratio > LARGEST_RATIO]:
        raise ldi.LdiError(f"these errors are too small: {', '.join(small)}")


if __name__ == "__main__":
    sys.exit(exit_code_of(main))

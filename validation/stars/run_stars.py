"""Runs the stars of docs/stars.md in 1D, and keeps a line for each in results.csv.

ullyses_stars.csv is from the ULLYSES team's `ullyses-utils` (STScI), with each row's bibcodes.
"""

import argparse
import csv
import re
import resource
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import provenance
from ldi import stages
from ldi.model import init_arguments
from ldi.summaries import read_summary
from ldi.tools import BadInput, ask, exit_code_of

HERE = Path(__file__).absolute().parent
RESULTS = HERE / "results.csv"
COLUMNS = [
    "study",
    "name",
    "commit",
    "init_cpu_s",
    "verdict",
    "alpha",
    "q_bar",
    "mdot_msun_yr",
    "mdot_error",
    "v_inf_kms",
    "v_inf_error",
    "clumping",
    "clumping_error",
    "onset_rstar",
    "v_r_dispersion_kms",
    "base_mach_scatter",
    "floor",
    "Vink",
    "Björklund",
    "Krtička",
]

Row = dict[str, str]

STAR = ["teff_k", "log_g", "radius_rsun"]
# v∞ needs a longer grid than the preset's.
FAR = {"grid.outer_rstar": "4", "grid.grow_from_rstar": "2"}
THIN = dict(zip([*STAR, "metallicity"], ["24000", "3.6", "12.8", "0.2"], strict=True))
# A weak seed shows the base's own motion, and leaves smaller errors.
CALM = {"boundary.amplitude": "0.03"}
LOW_FLOOR = {"boundary.floor_scale": "0.01"}
THIN_CASES = {
    "deep": CALM | {"boundary.photosphere_column": "0"},
    "calm": CALM,
    "calm, low floor": CALM | LOW_FLOOR,
    "preset": {},
    "preset, low floor": LOW_FLOOR,
}


def read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def keys_of(star: Row, names: list[str]) -> Row:
    return {f"star.{name}": star[name] for name in names}


def model_of(settings: Row) -> list[str]:
    return init_arguments("wind-1d", [f"{key}={value}" for key, value in settings.items()])


def coarser(settings: Row, factor: int) -> Row:
    """Wider cells and fewer snapshots. The cost falls as the factor squared."""
    printed = ask("ldi-init", *model_of(settings), "--print-config")

    def scaled(key: str) -> str:
        [value] = re.findall(rf"{key.partition('.')[2]} = (\S+)", printed)
        return f"{factor * float(value):.3g}"

    return settings | {k: scaled(k) for k in ("grid.spacing_rstar", "output.snapshot_every_ks")}


def models() -> Iterator[tuple[str, str, Row]]:
    """Each model's study, name and settings."""
    catalogue, given = read(HERE / "ullyses_stars.csv"), [*STAR, "metallicity"]
    for star in catalogue:
        yield "targets", star["name"], keys_of(star, [*given, "mdot_msun_yr", "v_inf_kms"]) | FAR
    for name, settings in THIN_CASES.items():
        yield "thin", name, coarser(keys_of(THIN, given) | settings, 2)
    for star in catalogue:
        yield "predicted", star["name"], coarser(keys_of(star, given) | FAR | CALM, 4)


def cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(settings: Row, folder: Path) -> Row:
    start = cpu_s()
    try:
        shown = ask("ldi-init", *model_of(settings), "-o", folder / "init.nc")
    except BadInput as refusal:
        return {"init_cpu_s": f"{cpu_s() - start:.1f}", "verdict": f"refused: {refusal}"}
    row = {"init_cpu_s": f"{cpu_s() - start:.1f}"}
    row |= {name: rate for rate, name in re.findall(r"(\S+) M☉/yr by (\w+)", shown)}
    [(row["alpha"], row["q_bar"])] = re.findall(r"α (\S+), Q̄ (\S+),", shown)
    stages.evolve(model_of(settings), folder, threads=1)
    [summary] = map(read_summary, stages.examine(folder / "run", folder, (), None, figures=False))
    errors, status = summary["uncertainty"], {c["name"]: c["status"] for c in summary["checks"]}
    numbers = {
        "mdot_msun_yr": summary["mdot_msun_yr"],
        "mdot_error": errors["mdot_msun_yr"],
        "v_inf_kms": (summary["beta_law"] or {}).get("v_inf_kms"),
        "v_inf_error": errors["beta_law.v_inf_kms"],
        "clumping": summary["clumping_outer"],
        "clumping_error": errors["clumping_outer"],
        "onset_rstar": summary["clumping_onset_rstar"],
        "v_r_dispersion_kms": summary["v_r_dispersion_kms"],
        "base_mach_scatter": summary["base_mach_scatter"],
    }
    failed = " ".join(name for name in status if status[name] == "fail")
    row |= {"verdict": failed or "healthy", "floor": status["density_floor"]}
    return row | {key: f"{value:.4g}" for key, value in numbers.items() if value is not None}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="studies or stars to run again")
    again = set(parser.parse_args().names)
    rows = {(row["study"], row["name"]): row for row in (read(RESULTS) if RESULTS.exists() else [])}
    [commit] = re.findall(r"commit ([\w-]+)", ask("ldi-init", "--version"))
    for study, name, settings in models():
        if (study, name) in rows and not again & {study, name}:
            continue
        provenance.require_committed_tools()
        with tempfile.TemporaryDirectory() as folder:
            found = measure(settings, Path(folder))
        rows[study, name] = {"study": study, "name": name, "commit": commit} | found
        print(study, name, found["verdict"], sep=": ", flush=True)
        with RESULTS.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows.values())


if __name__ == "__main__":
    sys.exit(exit_code_of(main))

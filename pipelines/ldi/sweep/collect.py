"""Gathers the results of a sweep: its tables, its figure and the verdict for the terminal."""

import json
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ldi import origin, records
from ldi.summaries import checks_with, health, misses, read_summary, results, warnings_in
from ldi.sweep import status
from ldi.sweep.job import analysis_of
from ldi.sweep.plan import Sweep
from ldi.sweep.tables import Row, write_csv, write_parquet
from ldi.tools import LdiError, call, version_of

COMPLETE = ".complete"
"""Marks results that lack no model, and holds a hash of all that went into them."""
# In a configuration, 0 means that these are not given.
OPTIONAL = ("mdot_msun_yr", "v_inf_kms", "teff_k", "log_g", "v_macro_kms", "nu_char_per_day")
Survey = Mapping[str, list[str]]


def error_in(log: Path) -> str:
    text = log.read_text("utf-8", errors="replace") if log.is_file() else ""
    return " ".join(text.partition("error: ")[2].split())


def failure_of(sweep: Sweep, name: str, due: list[str]) -> str:
    """Why the first stage that is due has no result."""
    if status.has_lost_snapshots(sweep, name, due):
        return f"ldi-{due[0]} must run again, but the snapshots are gone; restore or remove {name}"
    log = f"init-{sweep.models[name].fingerprint()}" if due[0] == "init" else due[0]
    reason = error_in(Path(sweep.output, name, "logs", f"{log}.log"))
    work = "the twin" if due[0] == "twin" else f"ldi-{due[0]}"
    return f"{work} did not finish" + (f": {reason}" if reason else "")


def observables_of(sweep: Sweep, name: str, due: list[str]) -> tuple[Any, str]:
    """The summary, or None and the reason."""
    if sweep.observe is None:
        return None, ""
    if "observe" in due:
        return None, failure_of(sweep, name, due)
    stage = analysis_of("observe", sweep.task(name))
    if refusal := " ".join(stage.refusal().split()):
        return None, refusal
    return read_summary(stage.output / "summary.json"), ""


def row_of(sweep: Sweep, name: str, due: list[str]) -> Row:
    """A model whose statistics are not current has a `failure`, and shows no earlier result."""
    model, folder = sweep.models[name], Path(sweep.output, name)
    failure = failure_of(sweep, name, due) if "analyze" in due else ""
    row: Row = {"run": name, "healthy": False, "verdict": f"no result: {failure}"}
    row |= {"failed_checks": "", "cautions": "", "failure": failure, "config": model.config}
    row |= {"star": model.star.name, "note": model.star.note} if model.star else {}
    if failure:
        settings = model.settings().items()
        return row | {key: value for key, value in settings if type(value) in (int, float)}

    statistics = read_summary(folder / "stats/summary.json")
    observables, refusal = observables_of(sweep, name, due)
    for table, keys in tomllib.loads(statistics["config"]).items():
        row |= {f"{table}.{key}": value for key, value in keys.items()}
    row |= {f"star.{key}": None for key in OPTIONAL if row.get(f"star.{key}") == 0}
    row |= results(statistics, observables) | misses(statistics)
    verdict = health(statistics, observables)
    row |= {"healthy": verdict["healthy"], "verdict": verdict["verdict"]}
    for column, level in (("failed_checks", "fail"), ("cautions", "caution")):
        row[column] = " ".join(check["name"] for check in checks_with(level, verdict))
    warnings = warnings_in(origin.warnings_of(folder), statistics, observables)
    return row | {"observe_refusal": refusal, "warnings": "\n".join(warnings)}


def rows_of(sweep: Sweep, survey: Survey) -> list[Row]:
    return [row_of(sweep, name, due) for name, due in survey.items()]


def digest_of(sweep: Sweep, rows: list[Row]) -> str:
    inputs = [rows, sweep.given_keys(), sweep.format, version_of("ldi-plot")]
    return records.digest(json.dumps(inputs, default=str).encode())


def is_current(sweep: Sweep, survey: Survey) -> bool:
    """Whether the sweep's tables and figure are those of its models as they are now."""
    marker = Path(sweep.output, COMPLETE)
    if not marker.exists() or any({*due} - {"plot"} for due in survey.values()):
        return False
    return marker.read_text("utf-8") == digest_of(sweep, rows_of(sweep, survey))


def write_results(sweep: Sweep, rows: list[Row]) -> None:
    """Snakemake discards the files of a job that fails, so these need no temporary names."""
    folder = Path(sweep.output)
    write_parquet(rows, folder / "sweep.parquet")
    write_csv(rows, sweep.given_keys(), folder / "sweep.csv")

    finished = [row for row in rows if not row["failure"]]
    stars = [row.get("star") for row in finished]
    label = "star" if all(stars) and len(set(stars)) == len(stars) else "run"
    command = ["ldi-plot", sweep.comparison, f"--output={folder}", f"--format={sweep.format}"]
    for row in finished:
        command += [f"--stats={folder / row['run'] / 'stats'}", f"--label={row[label]}"]
    if finished:
        call(*command)


def write_complete_results(sweep: Sweep) -> None:
    survey = status.survey(sweep)
    for name, due in survey.items():
        if {*due} - {"plot"}:
            raise LdiError(f"{name}: {failure_of(sweep, name, due)}")
    write_results(sweep, rows := rows_of(sweep, survey))
    Path(sweep.output, COMPLETE).write_text(digest_of(sweep, rows), "utf-8")


def write_results_so_far(sweep: Sweep, rows: list[Row]) -> None:
    folder = Path(sweep.output)
    folder.mkdir(parents=True, exist_ok=True)
    for stale in (COMPLETE, f"{sweep.comparison}.{sweep.format}"):
        (folder / stale).unlink(missing_ok=True)
    write_results(sweep, rows)


def overview(sweep: Sweep, rows: list[Row]) -> str:
    lines = [f"{sum(row['healthy'] for row in rows)} of {len(rows)} runs are healthy."]
    for row in rows:
        if not row["healthy"]:
            lines.append(f"  {row['run']}: {row['verdict']}")
        if row.get("observe_refusal"):
            lines.append(f"  {row['run']}: no observables: {row['observe_refusal']}")
    if warned := sum(bool(row.get("warnings")) for row in rows):
        lines.append(f"{warned} of {len(rows)} runs have warnings, in the column `warnings`.")
    return "\n".join([*lines, f"The results are in {sweep.output}. Begin with sweep.csv."])

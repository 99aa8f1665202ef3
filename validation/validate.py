"""Runs or resumes validation models, keeps their results, and writes the manual's tables."""

import argparse
import re
import sys
from pathlib import Path

import comparisons
import literature
import provenance
import runs
import summaries
import xrays
from claims import claims
from figure import draw
from ldi import tools
from models import HERE, MODELS
from stars import show_stars
from summaries import Result

DOCS = HERE.parent / "docs"
README = HERE.parent / "README.md"


def current_results(folder: Path) -> dict[str, Result]:
    """The result of every model; one that is missing or stale is refused."""
    found, faults = {}, []
    for name, model in MODELS.items():
        result = summaries.load(folder, model)
        if result is None:
            faults.append(f"{name} has no result")
        elif changes := summaries.staleness(model, result):
            faults.append(f"{name} is stale: {'; '.join(changes)}")
        else:
            found[name] = result
    if faults:
        raise tools.BadInput("\n".join([*faults, "Run those models again: just validate NAME..."]))
    if untraced := show_stars.faults():
        raise tools.BadInput(
            "\n".join([*untraced, "Run the stars again: just validate-stars STUDY..."])
        )
    return found


def all_tables(results: dict[str, Result]) -> dict[str, str]:
    tables = {"claims": claims(results)} | show_stars.tables()
    return tables | comparisons.tables(results) | literature.tables(results) | xrays.tables(results)


def fill(page: str, tables: dict[str, str]) -> str:
    """Replaces what stands between `<!-- table: NAME -->` and `<!-- end -->`."""
    marked = re.compile(r"(<!-- table: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)
    return marked.sub(lambda found: f"{found[1]}\n{tables[found[2]]}\n{found[3]}", page)


def needs_running(folder: Path, name: str) -> bool:
    result = summaries.load(folder, MODELS[name])
    return result is None or bool(summaries.staleness(MODELS[name], result))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", help="by default, those without a current result")
    parser.add_argument("--folder", type=Path, default=HERE.parent / "runs/validation")
    parser.add_argument("--results", type=Path, default=HERE / "results")
    parser.add_argument("--threads", type=int, help="for ldi-evolve")
    parser.add_argument("--no-run", action="store_true", help="only print the tables")
    parser.add_argument("--update-docs", action="store_true", help="put the tables in docs/ too")
    args = parser.parse_args()
    if unknown := [name for name in args.models if name not in MODELS]:
        parser.error(f"no model is called {unknown[0]}; choose from {', '.join(MODELS)}")

    try:
        stale = (name for name in MODELS if needs_running(args.results, name))
        for model in [] if args.no_run else [MODELS[name] for name in args.models or stale]:
            provenance.require_committed_tools()
            print(f"== {model.name}", file=sys.stderr, flush=True)
            home = args.folder / model.name
            runs.run(model, home, args.threads)
            path = summaries.save(args.results, model, runs.condense(model, home))
            print(f"wrote {path}; commit it", file=sys.stderr)
        if args.models and not args.update_docs:
            return 0
        found = current_results(args.results)
    except tools.LdiError as failure:
        print(f"error: {failure}", file=sys.stderr)
        return failure.exit_code

    tables = all_tables(found)
    print("\n".join(f"## {name}\n\n{text}" for name, text in tables.items()))
    if args.update_docs:
        for page in [README, *DOCS.glob("*.md")]:
            page.write_text(fill(page.read_text("utf-8"), tables), "utf-8")
        draw(found, DOCS / "images/convergence.png")
        show_stars.draw(DOCS / "images/stars.png")
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""Runs or resumes the validation models, and writes the tables that compare them with the paper."""

import argparse
import re
import sys
from pathlib import Path
from subprocess import CalledProcessError

from claims import claims
from comparisons import comparisons
from runs import HERE, MODELS, Runs
from stars import all_tried, try_all


def fill(page: str, tables: dict[str, str]) -> str:
    """Replaces what stands between `<!-- table: NAME -->` and `<!-- end -->`."""
    marked = re.compile(r"(<!-- table: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)
    return marked.sub(lambda found: f"{found[1]}\n{tables[found[2]]}\n{found[3]}", page)


def has_results(runs: Runs, name: str) -> bool:
    return all_tried(runs.folder) if name == "stars" else runs.summary(name) is not None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", help="from models.toml, or 'stars'; all by default")
    parser.add_argument("--folder", type=Path, default=HERE.parent / "runs/validation")
    parser.add_argument("--threads", help="for ldi-evolve")
    parser.add_argument("--no-run", action="store_true", help="only write the tables")
    parser.add_argument("--update-docs", action="store_true", help="put the tables in docs/ too")
    args = parser.parse_args()
    known = [*MODELS, "stars"]
    if unknown := [name for name in args.models if name not in known]:
        parser.error(f"no model is called {unknown[0]}; choose from {', '.join(known)}")

    runs = Runs(args.folder)
    chosen = [] if args.no_run else args.models or known
    absent = [name for name in known if name not in chosen and not has_results(runs, name)]
    if args.update_docs and absent:
        parser.error(f"--update-docs would blank rows of the manual; first run {' '.join(absent)}")
    try:
        for name in chosen:
            print(f"== {name}", file=sys.stderr, flush=True)
            if name == "stars":
                try_all(runs.folder)
            else:
                runs.make(name, ["--threads", args.threads] if args.threads else [])
    except CalledProcessError as failure:
        print(
            f"{failure.stderr or ''}{failure.cmd[0]} stopped; run this again to resume",
            file=sys.stderr,
        )
        return failure.returncode

    tables = {"claims": claims(runs), **comparisons(runs)}
    report = "\n".join(f"## {name}\n\n{text}" for name, text in tables.items())
    runs.folder.mkdir(parents=True, exist_ok=True)
    (runs.folder / "validation.md").write_text(report, "utf-8")
    print(report)
    if args.update_docs:
        for page in (HERE.parent / "docs/validation.md", HERE.parent / "docs/extensions.md"):
            page.write_text(fill(page.read_text("utf-8"), tables), "utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())

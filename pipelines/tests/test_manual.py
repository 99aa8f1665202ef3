"""The manual's tutorial runs as written, its options are current, and its links lead somewhere."""

import os
import re
import shlex
import sys

from tools import LDI, ROOT, run

SHORTER = [
    "grid.outer_rstar=1.7",
    "grid.n_y=1",
    "init.settle_ks=100",
    "time.end_ks=100",
    "output.snapshot_every_ks=4",
]


def test_the_tutorial_runs_when_shortened(tmp_path, stand_in):
    stand_in("ldi", f'{shlex.join(LDI)} "$@" ' + " ".join(f"--set {value}" for value in SHORTER))
    stand_in("ldi-observe", '"$REAL" --set sphere.rays=400 --set sphere.views=2 "$@"')
    tutorial = (ROOT / "docs/tutorial.md").read_text("utf-8")
    commands = "".join(re.findall(r"```sh\n(.*?)```", tutorial, re.DOTALL))
    assert "THICK" in run("bash", "-euc", commands, cwd=tmp_path).stdout
    [script] = re.findall(r"```python\n(.*?)```", tutorial, re.DOTALL)
    assert "Angstrom" in run(sys.executable, "-c", script, cwd=tmp_path).stdout
    named = re.findall(r"`(?:zeta/figures/)?(\w+\.(?:png|html))`", tutorial)
    assert len(named) == 3 and all((tmp_path / "zeta/figures" / name).exists() for name in named)


def test_the_table_of_options_is_that_of_the_help(monkeypatch):
    monkeypatch.setenv("COLUMNS", "1000")
    options = run(*LDI, "run", "--help").stdout.partition("options:")[2]
    _help, *rows = re.findall(r"(--[\w-]+)(?: \S+)?\s\s+(.*)", options)
    table = "".join(f"| `{flag}` | {meaning} |\n" for flag, meaning in rows)
    block = f"<!-- ldi: run -->\n\n| option | meaning |\n|---|---|\n{table}\n"
    page = ROOT / "docs/workflows.md"
    if os.environ.get("UPDATE_MANUAL"):
        text = re.sub(r"(?s)<!-- ldi: run -->.*?(?=<!-- end)", block, page.read_text("utf-8"))
        page.write_text(text, "utf-8")
    assert len(rows) > 5 and f"{block}<!-- end -->" in page.read_text("utf-8"), "run `just manual`"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for path, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []

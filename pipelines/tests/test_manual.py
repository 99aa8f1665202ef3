"""The tutorial and the notebook run as written, and the manual's options and links are current."""

import os
import re
import shlex
import sys

import pytest

from tools import LDI, ROOT, read_json, run

# A coarse wind without trial runs: it has no targets, and its riding speed is given.
SHORTER = {
    "star.mdot_msun_yr": 0,
    "star.v_inf_kms": 0,
    "grid.riding_speed_kms": 1300,
    "grid.spacing_rstar": 0.012,
    "grid.n_y": 8,
    "time.end_ks": 60,
    "output.snapshot_every_ks": 4,
}


@pytest.fixture
def few_rays(stand_in):
    few = "--set sphere.rays=40 --set sphere.views=2"
    stand_in("ldi-observe", f'[ $# = 1 ] || set -- {few} "$@"; exec "$REAL" "$@"')


def test_the_tutorial_runs_when_shortened(tmp_path, stand_in, few_rays):
    shorter = " ".join(f"--set {key}={value}" for key, value in SHORTER.items())
    stand_in("ldi", f'{shlex.join(LDI)} "$@" {shorter}')
    tutorial = (ROOT / "docs/tutorial.md").read_text("utf-8")
    commands = "".join(re.findall(r"```sh\n(.*?)```", tutorial, re.DOTALL))
    assert "THICK" in run("bash", "-euc", commands, cwd=tmp_path).stdout
    [script] = re.findall(r"```python\n(.*?)```", tutorial, re.DOTALL)
    assert "Angstrom" in run(sys.executable, "-c", script, cwd=tmp_path).stdout
    named = re.findall(r"`((?:zeta|pv)/[\w/.]+)`", tutorial)
    assert len(named) == 5 and all((tmp_path / name).exists() for name in named)


def test_the_notebook_runs_when_shortened(tmp_path, monkeypatch, few_rays):
    monkeypatch.setenv("MPLBACKEND", "agg")
    script = []
    for cell in read_json(ROOT / "examples/zeta-pup.ipynb")["cells"]:
        if cell["cell_type"] == "code":
            assert cell["outputs"] == [], "clear the notebook's output before you commit it"
            script.append("".join(cell["source"]))
        if "parameters" in cell["metadata"].get("tags", []):
            script.append(f"zeta_pup |= {SHORTER}; coarse = {{}}")
            script.append("macroturbulences = macroturbulences[[0, -1]]")
    script += [
        "assert line['flux_structured'].min() < 0.9",
        "assert any(line['flux_structured'] != line['flux_unbroadened'])",
        "assert study['clumping_at_1_1_rstar'][0] < study['clumping_at_1_1_rstar'][1]",
    ]
    assert "THICK" in run(sys.executable, "-c", "\n".join(script), cwd=tmp_path).stdout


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

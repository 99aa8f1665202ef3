import dataclasses
import subprocess

import pytest

import provenance
import summaries
import validate
from models import HERE, MODELS, Model
from spherical import largest_difference
from stars import show_stars
from stars.run_stars import THIN_CASES, read

HAS_HISTORY = provenance.git("rev-parse", "--is-shallow-repository") == "false\n"
needs_history = pytest.mark.skipif(not HAS_HISTORY, reason="this is no whole clone")


def test_the_radial_ray_gives_the_spherical_1d_force(tmp_path):
    sets = ["grid.n_r=500", "init.settle_ks=30", "time.end_ks=0"]
    init = tmp_path / "init.nc"
    subprocess.run(["ldi-init", *Model("", "radial-1d", sets).arguments(), "-o", init], check=True)
    subprocess.run(["ldi-evolve", init, "-o", tmp_path / "run"], check=True)
    assert 0 < largest_difference(tmp_path / "run") < 2e-3


@needs_history
def test_the_manual_shows_the_current_result_of_every_model():
    tables = validate.all_tables(validate.current_results(HERE / "results"))
    manual = "".join(page.read_text("utf-8") for page in validate.DOCS.glob("*.md"))
    assert validate.fill(manual, tables) == manual
    readme = validate.README.read_text("utf-8")
    assert validate.fill(readme, tables) == readme
    assert all(manual.count(f"<!-- table: {name} -->") == 1 for name in tables)
    assert {path.stem for path in (HERE / "results").iterdir()} == set(MODELS)


def test_a_run_leaves_a_result_that_is_refused_once_its_model_changes(
    tmp_path, monkeypatch, capsys
):
    sets = ["grid.n_r=100", "grid.n_y=4", "time.end_ks=8", "output.snapshot_every_ks=0.5"]
    model = Model("tiny", "paper", sets)
    # The tools under test may well be built from changes that are not yet committed.
    monkeypatch.setattr(provenance, "fault", lambda *_: None)

    def call(model, *options):
        monkeypatch.setattr(validate, "MODELS", {"tiny": model})
        folders = ["--folder", str(tmp_path / "runs"), "--results", str(tmp_path / "results")]
        monkeypatch.setattr("sys.argv", ["validate", *folders, *options])
        return validate.main(), capsys.readouterr().err

    assert call(model, "--no-run", "--update-docs")[1].startswith("error: tiny has no result")
    assert call(model, "tiny")[0] == 0
    result = summaries.load(tmp_path / "results", model)
    assert "commit" in result.content["evolved_by"] and 1e-6 < result.value("mdot_msun_yr") < 3e-6
    assert summaries.staleness(model, result) == []
    for change, words in [
        ({"set": [*sets, "lines.q_max=9"]}, "lines.q_max was 8, and is now 9"),
        ({"set": [*sets, "time.end_ks=9"]}, "now time.end_ks=9"),
        ({"analyze": ["--from", "1ks"]}, "options"),
    ]:
        code, message = call(dataclasses.replace(model, **change), "--no-run", "--update-docs")
        assert code == 2 and "tiny is stale" in message and words in message
    monkeypatch.setattr(provenance, "fault", lambda *_: "it cannot be traced")
    for options in [["tiny"], ["--no-run"]]:
        code, message = call(model, *options)
        assert code == 2 and "it cannot be traced" in message


@needs_history
def test_a_result_must_come_from_a_known_commit_with_the_present_step():
    made = summaries.load(HERE / "results", MODELS["wind-2d"]).content["evolved_by"]
    assert provenance.fault(made) is None
    for tool, words in [
        (made.replace(")", "-modified)"), "not committed"),
        ("ldi-evolve 0.2.0 (commit unknown)", "names no commit"),
        ("ldi-evolve 0.2.0 (commit 0123456789ab)", "not in the history"),
        ("ldi-evolve 0.2.0 (commit 64bd8d03ad19)", "revision 3 of the step"),
    ]:
        assert words in provenance.fault(tool)
    assert provenance.fault("ldi-analyze 0.2.0 (commit 64bd8d03ad19)", steps=False) is None


def test_the_health_checks_quote_the_kept_results():
    source = (HERE.parent / "crates/ldi-stats/src/health/grid.rs").read_text("utf-8")
    for names in [["narrow-fixed", "narrow"], ["wind-coarse", "wind", "wind-fine"]]:
        results = (summaries.load(HERE / "results", MODELS[name]) for name in names)
        assert f"= {[round(result.value('clumping_outer'), 1) for result in results]};" in source
    in_3d = summaries.load(HERE / "results", MODELS["wind-3d-32"]).value("clumping_outer")
    assert f"f64 = {in_3d:.1f};" in source


def test_no_star_of_the_catalogue_is_picked_out():
    names = {star["name"] for star in read(HERE / "stars/ullyses_stars.csv")}
    for study, expected in [("targets", names), ("predicted", names), ("thin", set(THIN_CASES))]:
        assert {row["name"] for row in show_stars.study(study)} == expected

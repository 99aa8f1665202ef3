import subprocess

import pytest

import validate
from cells import measured
from comparisons import comparisons
from runs import HERE, MODELS, Runs, overrides
from spherical import largest_difference


def test_the_radial_ray_gives_the_spherical_1d_force(tmp_path):
    sets = ["--set", "grid.n_r=500", "--set", "time.end_ks=30", "--set", "init.noise=0.01"]
    init = tmp_path / "init.nc"
    subprocess.run(["ldi-init", "--preset", "radial-1d", "-o", init, *sets], check=True)
    subprocess.run(["ldi-evolve", init, "-o", tmp_path / "run"], check=True)
    assert 0 < largest_difference(tmp_path / "run") < 2e-3


def test_every_model_is_a_valid_config():
    for name, model in MODELS.items():
        command = ["ldi-init", "--preset", model.get("preset", "paper"), "--print-config"]
        result = subprocess.run([*command, *overrides(model.get("set", {}))], capture_output=True)
        assert result.returncode == 0, (name, result.stderr)
        assert model.get("start", name) in MODELS


def test_every_table_has_its_place_in_the_manual(tmp_path):
    tables = {name: f"<{name}>" for name in ["claims", *comparisons(Runs(tmp_path))]}
    pages = [HERE.parent / "docs" / name for name in ("validation.md", "extensions.md")]
    filled = validate.fill("".join(page.read_text("utf-8") for page in pages), tables)
    assert all(filled.count(text) == 1 for text in tables.values())


def test_the_manual_is_not_updated_from_missing_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(validate, "HERE", tmp_path / "validation")
    options = ["--no-run", "--update-docs", "--folder", str(tmp_path)]
    monkeypatch.setattr("sys.argv", ["validate", *options])
    with pytest.raises(SystemExit, match="2"):
        validate.main()
    assert capsys.readouterr().err.split("first run")[1].split() == [*MODELS, "stars"]


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (1.2753e-6, 1.6e-8, "(1.275 ± 0.016)e-6"),
        (1193.2, 17.4, "1193 ± 17"),
        (10.05, 0.61, "10.1 ± 0.6"),
        (0.01062, None, "0.0106"),
        (1.0012, 5e-5, "1.001"),
        (None, None, "–"),
    ],
)
def test_a_value_is_given_to_the_precision_of_its_error(value, error, text):
    assert measured(value, error) == text

"""A sweep's description, and the models that it lists."""

import json
import os
import tomllib

import pytest

from ldi import BadInput
from ldi.sweep import description, launch, plan


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"gird": {}}, "did you mean grid"),
        ({"configs": "one.toml"}, "must be a list"),
        ({"configs": ["absent.toml"]}, "no file absent.toml"),
        ({"stars": "absent.csv"}, "absent.csv: cannot read it"),
        ({"stars": "sweep.csv", "output": "."}, "would replace the table"),
        ({"grid": {"init.seed": 1}}, "a list of values"),
        ({"grid": {"init.seed": [1, 1]}}, "two runs would be called"),
        ({"grid": {"init.seed": [1]}, "set": {"init.seed": 2}}, "in both"),
        ({"grid": dict.fromkeys("abcdefgh", [*range(10)])}, "100,000,000 runs"),
        ({"converge": True, "analyze": ["--twin=x"]}, "twin of its own"),
        ({"observe": False, "set": {"sphere.rays": 9}}, "`observe` is false"),
    ],
)
def test_a_faulty_description_is_refused(change, message):
    with pytest.raises(BadInput, match=message):
        plan.Sweep.from_config({"configs": [__file__]} | change)


def test_any_value_reaches_the_tools_as_toml_and_names_one_folder():
    values = [1e-12, True, "../a b'\"", [{"from_ks": 1, "to_ks": 2.5}], []]
    sweep = plan.Sweep.from_config({"configs": [__file__], "grid": {"key": values}})
    for (name, model), value in zip(sweep.models.items(), values, strict=True):
        assert tomllib.loads(model.arguments()[1].removeprefix("--set=")) == {"key": value}
        assert not set(name) & set("/, '")


def test_folders_keep_the_names_that_the_first_release_gave_them():
    grid = {"output.bursts": [[{"from_ks": 1, "to_ks": 2.5}]], "init.noise": [1e-6]}
    [name] = plan.Sweep.from_config({"configs": ["paper"], "grid": grid}).models
    assert name == "paper__init.noise=1e-06__output.bursts=15947635"


def test_a_long_name_is_shortened_and_stays_distinct():
    grid = {f"boundary.a_rather_long_key_{n}": [1] for n in range(9)} | {"time.end_ks": [1, 2]}
    names = plan.Sweep.from_config({"configs": ["wind"], "grid": grid}).models
    assert len(names) == 2 and all(len(name) < 200 for name in names)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("grid: {a: [1]}\nset: {}\ngrid: {b: [2]}", "`grid` is given twice, in lines 1 and 3"),
        ("set:\n  star.log_g: 3\n  star.log_g: 4", "`star.log_g` is given twice"),
        ('{\n\t"set": {"a": 1, "a": 2}}', "`a` is given twice"),
        ("set: {}\n---\ngrid: {}", "one mapping"),
        ("set: " + "[" * 20_000 + "]" * 20_000, "nested over 20 deep"),
        ('{"set": ' * 20_000 + "1" + "}" * 20_000, "nested over 20 deep"),
        ("a: &a [0]\n" + "".join(f"k{n}: &a [*a, *a]\n" for n in range(40)), "1,000,000 values"),
        ("set: {a: 1", "line 1"),
    ],
    ids=range(8),
)
def test_a_file_that_would_lose_keys_or_take_for_ever_is_refused(tmp_path, text, message):
    (tmp_path / "sweep.yaml").write_text(text)
    with pytest.raises(BadInput, match=message):
        launch.snakemake_arguments([str(tmp_path / "sweep.yaml")], {})


def test_equal_values_and_equal_keys_of_two_mappings_are_no_fault(tmp_path):
    content = {"set": {"a": "a", "b": "a"}, "grid": {"a": [{"c": 1}, {"c": 1}]}}
    (tmp_path / "sweep.json").write_text(json.dumps(content, indent="\t"))
    assert description.check_file(tmp_path / "sweep.json") is None


@pytest.mark.parametrize("keys", [{"figures": ["denisty"]}, {"observe": ["--set=uv.denisty=1"]}])
def test_the_options_of_the_tools_are_checked_before_any_run(keys):
    with pytest.raises(BadInput, match="denisty"):
        plan.Sweep.from_config({"configs": ["wind"]} | keys).check_with_tools()


def test_a_sweep_expands_the_tilde_and_does_without_a_writable_home(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "file"))
    monkeypatch.setenv("XDG_CACHE_HOME", "")
    sweep = plan.Sweep.from_config({"configs": ["wind"], "output": "~/sweep"})
    assert sweep.output == str(tmp_path / "file/sweep")
    launch.provide_cache()
    assert os.environ["XDG_CACHE_HOME"] == str(tmp_path / ".snakemake/cache")

"""What `ldi run` shows, and what it keeps for the log."""

import pytest

from ldi import terminal
from ldi.formatting import with_error
from tools import LDI, QUICK, WIND_1D, run


def test_the_terminal_is_quiet_and_the_log_has_the_rest(tmp_path, stand_in, monkeypatch):
    stand_in("ldi-plot", 'echo "wrote a figure" >&2; mkdir -p model/figures')
    stand_in("ldi-init", 'echo "note: wind replaces this preset" >&2; exec "$REAL" "$@"')
    noise = 'for n in $(seq 60); do echo "evolving: $n%"; echo "warning: number $n"; done >&2'
    stand_in("ldi-evolve", f'{noise}; exec "$REAL" "$@"')
    # As for one of several copies under mpirun.
    monkeypatch.setenv("OMPI_COMM_WORLD_SIZE", "2")
    monkeypatch.setenv("OMPI_COMM_WORLD_RANK", "1")
    (tmp_path / "wind.toml").write_text(WIND_1D)
    command = [*LDI, "run", "wind.toml", "-o", "model", "--threads=2", "--converge"]
    command += [f"--observe={option}" for option in QUICK]
    shown = run(*command, "--set=sphere.seed=5", cwd=tmp_path)
    lines = shown.stderr.splitlines()
    assert shown.stdout == "" and len(lines) == 40 and "M 40.4 M☉" in lines[0]
    assert lines.count("note: wind replaces this preset") == lines.count("warning: number 1") == 1
    assert lines[-1] == "Everything is in model. Begin with figures/report.html."
    log = (tmp_path / "model/ldi.log").read_text()
    for text in ("warning: number 60", "clumping_outer", "--set=sphere.seed=5", "wrote a figure"):
        assert text in log and text not in shown.stderr
    assert "clumping_outer" in run(*command, "--analyze=--from=0", "-v", cwd=tmp_path).stdout


@pytest.mark.parametrize(
    "options",
    [["--converge", "--from=start.nc"], ["--name=a", "-o", "b"], ["--no-observe", "--line=pv"]],
)
@pytest.mark.parametrize("model", [1], indirect=True, ids=["2D"])
def test_flags_that_cannot_work_together_are_refused(model, tmp_path, options):
    (tmp_path / "start.nc").symlink_to(model / "init.nc")
    refusal = run(*LDI, "run", model / "tiny.toml", *options, cwd=tmp_path, code=2).stderr
    assert options[0].partition("=")[0] in refusal
    assert [path.name for path in tmp_path.iterdir()] == ["start.nc"]


def test_the_default_preset_points_to_wind_once(tmp_path, stand_in):
    stand_in("ldi-init", 'case $* in *" -o "*) exit 9 ;; esac; exec "$REAL" "$@"')
    assert run(*LDI, "run", cwd=tmp_path, code=9).stderr.count("`wind`") == 1
    assert (tmp_path / "runs/demo/ldi.log").exists()


def test_the_least_important_results_give_way_to_the_limit(tmp_path, capsys):
    screen = terminal.ModelTerminal(tmp_path / "log")
    screen.conclude(["one", "two"], "\n".join([*map(str, range(50)), "end"]), [])
    lines = capsys.readouterr().err.splitlines()
    assert lines == [f"warning: 2 more are in {tmp_path}/log", *map(str, range(38)), "end"]


def test_a_warning_keeps_its_further_lines():
    text = "wrote a\nwarning: other physics:\n  lines.alpha is 0.6\nwrote b\n  indented"
    assert terminal.notices_in(text) == ["warning: other physics: lines.alpha is 0.6"]


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (1698.2, 131, "1700 ± 130"),
        (1309.9, 55.2, "1310 ± 60"),
        (0.7937, 0.062, "0.79 ± 0.06"),
        (1.594e-6, 9.7e-8, "1.59e-06 ± 0.10e-06"),
        (-363.4, 15.1, "-363 ± 15"),
        (0.02, 0.4, "0.0 ± 0.4"),
        (3.14159, 1e-7, "3.142"),
        (667334, None, "6.67e+05"),
        (0, 0, "0.00"),
    ],
)
def test_a_value_is_rounded_to_its_error(value, error, text):
    assert with_error(value, error) == text

import pytest

from tools import TINY, run


@pytest.fixture(scope="session", params=[1, 3], ids=["2D", "3D"])
def model(request, tmp_path_factory):
    """A folder with the init.nc, run and stats of a tiny model."""
    folder = tmp_path_factory.mktemp("model")
    (folder / "tiny.toml").write_text(TINY)
    run("ldi-init", "tiny.toml", "-o", "init.nc", f"--set=grid.n_z={request.param}", cwd=folder)
    run("ldi-evolve", "init.nc", "-o", "run", "--threads=1", cwd=folder)
    run("ldi-analyze", "run", "-o", "stats", "--from=0", cwd=folder)
    return folder

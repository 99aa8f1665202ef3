"""Runs the ldi tools, which must be on PATH, and compares what they write."""

import json
import subprocess
import sys
from pathlib import Path

import netCDF4

ROOT = Path(__file__).parents[2]
LDI = [sys.executable, "-m", "ldi"]

TINY = """
[grid]
n_r = 64
n_y = 6

[init]
noise = 0.05

[time]
end_ks = 1

[output]
snapshot_every_ks = 0.1
bursts = [{ from_ks = 0.8, to_ks = 0.9, every_ks = 0.02 }]
"""
# A wind that is long enough to observe, and runs in a fraction of a second.
WIND_1D = """
star = {auto = true, teff_k = 36000, log_g = 3.4, radius_rsun = 21}
grid = {n_y = 1, riding = true, spacing_rstar = 0.02, riding_speed_kms = 920, riding_beta = 0.77}
boundary = {amplitude = 0.3}
init = {settle_ks = 50}
radiation = {rays = "disk"}
time = {end_ks = 60}
output = {snapshot_every_ks = 10}
"""
QUICK = ["--only=halpha", "--set=sphere.rays=20", "--set=sphere.views=1"]
ENDLESS = TINY.replace("every_ks = 0.1", "every_ks = 1e4").replace("end_ks = 1", "end_ks = 1e8")


def run(*command, cwd=None, code=0):
    result = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert result.returncode == code, result.stdout + result.stderr
    return result


def snapshot_bytes(folder):
    """The bytes of every variable of every snapshot."""
    contents = {}
    for path in (folder / "snapshots").glob("*.nc"):
        with netCDF4.Dataset(path) as file:
            contents |= {(path.name, key): file[key][:].tobytes() for key in file.variables}
    assert contents
    return contents


def modified(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def read_json(path):
    return json.loads(path.read_bytes())


def sweep(folder, description, *options, code=0):
    """Runs a sweep and returns its messages."""
    (folder / "sweep.json").write_text(json.dumps(description))
    command = [*LDI, "sweep", "sweep.json", "--scheduler=greedy"]
    return run(*command, *options, cwd=folder, code=code).stderr

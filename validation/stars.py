"""Tries stars across the OB range in 1D as a user would: give the star, and follow the advice."""

import json
import math
import re
import subprocess
from pathlib import Path

from runs import overrides

BAD_INPUT = 2

# Name, log L/L☉, M/M☉, R/R☉. The O dwarfs are from Martins, Schaerer & Hillier (2005), the O
# supergiants from Sternberg, Hoffmann & Pauldrach (2003). The B stars are round numbers of our own.
STARS = [
    ("O3 V", 5.83, 58.3, 13.84),
    ("O5 V", 5.51, 37.3, 11.08),
    ("O7 V", 5.10, 26.5, 9.37),
    ("O9.5 V", 4.62, 16.5, 7.39),
    ("O3 I", 6.27, 115.9, 17.8),
    ("O6 I", 6.07, 74.7, 20.6),
    ("O9.5 I", 5.74, 43.1, 25.4),
    ("B0.5 I", 5.5, 23.0, 31.0),
    ("B3 I", 5.3, 20.0, 55.0),
    ("B8 I", 5.0, 18.0, 75.0),
    ("B1 V", 4.1, 12.0, 5.7),
    ("B5 V", 2.8, 5.0, 3.4),
]


def attempt(home: Path, log_luminosity: float, mass: float, radius: float) -> dict[str, str]:
    """What came of one star: its grid and results, or the reason why it was refused."""
    temperature = 5772 * (10**log_luminosity / radius**2) ** 0.25
    # κe = 0.34 cm²/g, and the paper's sound speed scaled from 40 kK.
    eddington = 2.603e-5 * 10**log_luminosity / mass
    # Times scale with R*/v_esc, which is 1 here for the paper's star.
    pace = (radius / 20) ** 1.5 * math.sqrt(29 / (mass * (1 - eddington)))
    keys: dict[str, dict[str, object]] = {
        "star": {
            "luminosity_lsun": 10**log_luminosity,
            "mass_msun": mass,
            "radius_rsun": radius,
            "eddington_factor": eddington,
            "sound_speed_kms": 23.4 * math.sqrt(temperature / 40e3),
        },
        "grid": {},
        "time": {"end_ks": round(200 * pace), "max_step_s": 2.5 * pace},
        "output": {"snapshot_every_ks": round(pace, 2)},
    }
    command = ["ldi-init", "--preset", "paper-1d"]
    advice = call([*command, "--print-config", *overrides(keys)]).stderr
    for key in ("spacing_rstar", "n_r"):
        if found := re.search(rf"{key} = ([\d.e-]*\d)", advice.rpartition("use")[2]):
            keys["grid"][key] = float(found[1])
    for stage in (
        [*command, "-o", str(home / "init.nc"), *overrides(keys)],
        ["ldi-evolve", str(home / "init.nc"), "-o", str(home / "run")],
        ["ldi-analyze", str(home / "run"), "-o", str(home / "stats")],
    ):
        result = call(stage)
        if result.returncode == BAD_INPUT and stage[0] == "ldi-init":
            return {"refused": result.stderr.strip().splitlines()[-1].strip()}
        result.check_returncode()
    return {"spacing": f"{keys['grid'].get('spacing_rstar', 0.001):g}"}


def call(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False)


def folder_name(star: str) -> str:
    return "star-" + star.replace(" ", "")


def all_tried(folder: Path) -> bool:
    return all((folder / folder_name(name) / "outcome.json").exists() for name, *_ in STARS)


def try_all(folder: Path) -> None:
    for name, *star in STARS:
        home = folder / folder_name(name)
        home.mkdir(parents=True, exist_ok=True)
        (home / "outcome.json").write_text(json.dumps(attempt(home, *star)), "utf-8")

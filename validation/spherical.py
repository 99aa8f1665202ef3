"""The classic 1D SSF force of a spherical wind, computed with none of the project's code.

It works in accelerations and in cgs, sums each segment in small steps, and takes the inward optical
depth as the total less the outward one, as Owocki & Puls (1996) do.
"""

import subprocess
import tempfile
import tomllib
from pathlib import Path

import numpy as np
import xarray as xr

LIGHT, GM_SUN, R_SUN, L_SUN = 2.99792458e10, 1.3271244e26, 6.957e10, 3.828e33


def largest_difference(run: Path) -> float:
    """Between ldi's Γ_r on a radial run's last snapshot and this one, over 1 + |Γ|."""
    with tempfile.TemporaryDirectory() as folder:
        sets = ["--set", "time.end_ks=0", "--set", "output.forces=true"]
        last = max((run / "snapshots").glob("*.nc"))
        subprocess.run(["ldi-evolve", last, "-o", folder, *sets], check=True, capture_output=True)
        wind = xr.load_dataset(Path(folder) / "snapshots/000000.nc").squeeze().astype(float)
    config = tomllib.loads(wind.attrs["config"])
    star, lines = config["star"], config["lines"]
    radius, gm = star["radius_rsun"] * R_SUN, star["mass_msun"] * GM_SUN
    luminosity = star["luminosity_lsun"] * L_SUN
    kappa_e = 4 * np.pi * gm * LIGHT * star["eddington_factor"] / luminosity
    v_th = lines["thermal_speed_ratio"] * star["sound_speed_kms"] * 1e5
    kappa_max = lines["q_max"] * kappa_e * LIGHT / v_th

    r, rho, u = wind["r"].values, wind["rho"].values, wind["v_r"].values / v_th
    x = np.arange(np.floor(3 * u.min()) - 24, np.ceil(3 * u.max()) + 24) / 3
    column = np.zeros((r.size, x.size))
    for i in range(1, r.size):
        steps = 50 + int(30 * abs(u[i] - u[i - 1]))
        points = r[i - 1] + (np.arange(steps) + 0.5) / steps * (r[i] - r[i - 1])
        profile = np.exp(-((x - np.interp(points, r, u)[:, None]) ** 2)) / np.sqrt(np.pi)
        column[i] = column[i - 1] + np.interp(points, r, rho) @ profile * (r[i] - r[i - 1]) / steps
    profile = np.exp(-((x - u[:, None]) ** 2)) / np.sqrt(np.pi)
    outward = 1 + kappa_max * (column + np.exp(-(x**2)) / np.sqrt(np.pi) / kappa_e)
    inward = 1 + kappa_max * (column[-1] - column)
    plus, minus = ((profile * t ** -lines["alpha"]).sum(axis=1) / 3 for t in (outward, inward))

    height = np.minimum(1, (r / radius - 1) / (lines["ramp_end_rstar"] - 1))
    q_bar = lines["q_bar"] * (1 - (1 - lines["base_strength"]) * (1 - height) ** 4)
    flux = luminosity / (4 * np.pi * r**2)
    thin = kappa_e * flux / LIGHT * q_bar * (lines["q_max"] / lines["q0"]) ** lines["alpha"]
    dilution = (1 - np.sqrt(1 - (radius / r) ** 2)) / 2
    line = thin * (plus + dilution * (r / radius) ** 2 * (minus - plus))
    gamma = line * r**2 / (gm * (1 - star["eddington_factor"]))
    return float(np.max(np.abs(wind["gamma_r"].values - gamma) / (1 + np.abs(gamma))))

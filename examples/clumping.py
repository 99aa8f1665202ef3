"""Recomputes the clumping factor from the snapshots, and compares it with that of ldi-analyze.

Usage: python clumping.py RUN STATS
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr


def exact_mean(integral: xr.DataArray) -> xr.DataArray:
    """Over every step between the first and the last snapshot, from a stored time integral."""
    first, last = integral.isel(time=0), integral.isel(time=-1)
    return (last - first) / (last["time"] - first["time"])


def snapshot_mean(field: xr.DataArray) -> xr.DataArray:
    """Over the lateral directions, and over the snapshots by the trapezoid rule."""
    rows = field.mean([axis for axis in ("y", "z") if axis in field.dims])
    if rows.sizes["time"] == 1:
        return rows.squeeze("time")
    return rows.integrate("time") / float(rows["time"][-1] - rows["time"][0])


def main(run: Path, stats: Path) -> None:
    summary = json.loads((stats / "summary.json").read_bytes())
    profiles = pd.read_parquet(stats / "profiles.parquet")

    files = sorted((run / "snapshots").glob("*.nc"))
    with xr.open_mfdataset(files, data_vars="minimal", compat="equals") as whole_run:
        wind = whole_run.sel(time=slice(summary["window_from_s"], summary["window_to_s"]))
        if summary.get("averages") == "exact":
            mean, mean_square = exact_mean(wind["integral_rho"]), exact_mean(wind["integral_rho2"])
        else:
            rho = wind["rho"].astype("float64")
            mean, mean_square = snapshot_mean(rho), snapshot_mean(rho**2)
        clumping = (mean_square / mean**2).to_numpy()
        # Cells may differ in width. Release 0.1.0 had equal ones, and no `dr`.
        widths = wind["dr"].to_numpy() if "dr" in wind else np.ones_like(clumping)

    band = profiles["r_rstar"].between(summary["band_from_rstar"], summary["band_to_rstar"])
    in_band = np.average(clumping[band], weights=widths[band])
    print(f"f_cl in the band, from xarray:      {in_band:.6f}")
    print(f"f_cl in the band, from ldi-analyze: {summary['clumping_outer']:.6f}")
    np.testing.assert_allclose(clumping, profiles["clumping"], rtol=1e-9)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))

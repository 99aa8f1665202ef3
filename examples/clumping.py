"""Recomputes the clumping factor from the snapshots, and compares it with that of ldi-analyze.

Usage: python clumping.py RUN STATS
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr


def main(run: Path, stats: Path) -> None:
    summary = json.loads((stats / "summary.json").read_bytes())
    profiles = pd.read_parquet(stats / "profiles.parquet")

    files = sorted((run / "snapshots").glob("*.nc"))
    with xr.open_mfdataset(files, data_vars="minimal", compat="equals") as wind:
        window = slice(summary["window_from_s"], summary["window_to_s"])
        rho = wind["rho"].sel(time=window).astype("float64")

        def mean(field: xr.DataArray) -> xr.DataArray:
            """Over the lateral directions, and over time by the trapezoid rule."""
            rows = field.mean([axis for axis in ("y", "z") if axis in field.dims])
            if rows.sizes["time"] == 1:
                return rows.squeeze("time")
            return rows.integrate("time") / float(window.stop - window.start)

        clumping = (mean(rho**2) / mean(rho) ** 2).to_numpy()

    band = profiles["r_rstar"].between(summary["band_from_rstar"], summary["band_to_rstar"])
    print(f"f_cl in the band, from xarray:      {clumping[band].mean():.6f}")
    print(f"f_cl in the band, from ldi-analyze: {summary['clumping_outer']:.6f}")
    np.testing.assert_allclose(clumping, profiles["clumping"], rtol=1e-9)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))

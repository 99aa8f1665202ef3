"""The lateral width of the clumps alone, without the shells that they ride on."""

from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import NDArray

# Counted from the outer edge. Many rows hold many clumps, and make the error small.
ROWS = 400
BLOCKS = 5

Floats = NDArray[np.float64]


def pattern_power(rho: Floats) -> Floats:
    """The spectrum along axis 1 of ρ/ρ̄ − 1, where ρ̄ is a row's lateral mean."""
    pattern = rho / rho.mean(axis=(1, 2), keepdims=True) - 1
    return np.asarray(np.mean(np.abs(np.fft.fft(pattern, axis=1)) ** 2, axis=(0, 2)))


def width_at_half(power: Floats) -> float:
    """The full width, in cells, at which a spectrum's autocorrelation falls to one half."""
    correlation = np.fft.ifft(power).real / power.mean()
    # The pattern's mean is zero, so its correlation does fall that far.
    lag = int(np.argmax(correlation < 0.5))
    before, after = correlation[lag - 1], correlation[lag]
    return 2 * float(lag - (0.5 - after) / (before - after))


def clump_width(run: Path, from_s: float) -> tuple[float, float]:
    """The width along y in cells, and its jackknife error. The snapshots must be evenly spaced."""
    powers = []
    for path in sorted((run / "snapshots").glob("*.nc")):
        with xr.open_dataset(path, decode_timedelta=False) as state:
            if state["time"].item() >= from_s:
                rho = state["rho"].to_numpy()[0, -ROWS:].astype(np.float64)
                powers.append(pattern_power(np.atleast_3d(rho)))
    blocks = [block.sum(axis=0) for block in np.array_split(np.array(powers), BLOCKS)]
    total = np.sum(blocks, axis=0)
    without = [width_at_half(total - block) for block in blocks]
    return width_at_half(total), float(np.std(without)) * (BLOCKS - 1) ** 0.5

"""The manual's figure of what the clumping depends on."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from summaries import Result

PANELS = {
    "The size of the cell": {
        "wind-fine": "half the default",
        "wind": "the default",
        "wind-coarse": "twice the default",
    },
    "The macroturbulence": {
        "wind-speed-twice": "188 km/s",
        "wind": "94 km/s, the default",
        "wind-speed-10": "10 km/s",
    },
}
COLORS = ["#0072b2", "#009e73", "#e69f00"]


def draw(results: dict[str, Result], path: Path) -> None:
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    for axes, (title, models) in zip(figure.subplots(1, 2), PANELS.items(), strict=True):
        for (name, label), color in zip(models.items(), COLORS, strict=True):
            r, value, error = np.array([*results[name].content["clumping"].values()], dtype=float)
            axes.plot(r, value, color=color, label=label)
            axes.fill_between(r, value - error, value + error, color=color, alpha=0.2, lw=0)
        axes.set(title=title, xlabel="r (R*)", ylabel="clumping factor", xlim=(1, 2))
        axes.set_ylim(1, 5.5)
        axes.legend(frameon=False, loc="lower right", fontsize="small")
    figure.savefig(path, dpi=100)

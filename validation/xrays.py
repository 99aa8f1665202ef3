"""The table of the models with hot gas."""

import math

from cells import NONE, table
from summaries import Result

PREFIX = "hot-"
HEADER = ["model", "intrinsic", "emergent", "onset (R*)", "shocks", "slope", "f_cl"]
OBSERVED = ["observed", NONE, "−7.2", "1.5", "1", "−3", NONE]


def row(name: str, result: Result) -> list[str]:
    numbers = [
        (math.log10(result.value("xray_luminosity_lbol")), 2),
        (math.log10(result.value("emergent_lbol")), 2),
        (result.value("xray_onset_rstar"), 2),
        (result.value("shocks_per_parcel"), 2),
        (result.value("shock_slope"), 1),
    ]
    cells = [NONE if math.isnan(x) else f"{x:.{n}f}".replace("-", "−") for x, n in numbers]
    label = ", ".join(filter(None, [name.removeprefix(PREFIX), result.concerns("fail")]))
    return [label, *cells, result.text("clumping_outer")]


def xrays(results: dict[str, Result]) -> str:
    rows = [row(name, result) for name, result in results.items() if name.startswith(PREFIX)]
    return table(HEADER, [OBSERVED, *rows])

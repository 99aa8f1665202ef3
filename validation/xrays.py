"""The tables of the models with hot gas."""

import math

from cells import NONE, table
from summaries import Result, Results

HEADER = ["model", "emitted", "emergent", "onset (R*)", "shocks", "slope", "f_cl"]
OBSERVED = ["observed O stars", NONE, "−7.2", "1.5", "1", "−3", NONE]
STARS = {
    "xray-O4-I": "O4 I",
    "xray-O6-III": "O6 III",
    "xray-O7-V": "O7 V",
    "xray-O9.5-I": "O9.5 I",
    "xray-B1-I": "B1 I",
}
OLDER = {
    "hot-standard": "the preset, with twice the cell",
    "hot-seed-0.3": "to 4 R*, amplitude 0.3",
    "hot-refined-2": "the same, half the cell",
    "hot-refined-4": "the same, a quarter of the cell",
}


def row(name: str, result: Result) -> list[str]:
    numbers = [
        (math.log10(result.value("xray_luminosity_lbol")), 2),
        (math.log10(result.value("emergent_lbol")), 2),
        (result.value("xray_onset_rstar"), 2),
        (result.value("shocks_per_parcel"), 2),
        (result.value("shock_slope"), 1),
    ]
    cells = [NONE if math.isnan(x) else f"{x:.{n}f}".replace("-", "−") for x, n in numbers]
    label = ", ".join(filter(None, [name, result.concerns("fail")]))
    return [label, *cells, result.text("clumping_outer")]


def tables(results: Results) -> dict[str, str]:
    def of(models: dict[str, str]) -> str:
        return table(
            HEADER, [OBSERVED, *(row(text, results[name]) for name, text in models.items())]
        )

    return {"xrays": of(STARS), "older-xrays": of(OLDER)}

"""The manual's figure of what the clumping depends on."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from summaries import Result

STANDARD = {"1d": "resolved-1d", "2d": "2d"}
COLORS = {"1d": "#d55e00", "2d": "#0072b2"}
# Title, the standard value, and the models' suffix for each other value.
STUDIES = [
    ("seed", 0.03, {0.01: "seed-0.01", 0.1: "seed-0.1"}),
    ("q_max", 8.0, {24.0: "q-max-24", 80.0: "q-max-80"}),
    ("lateral drag", 1.0, {0.394: "drag-0.394", 4.0: "drag-4"}),
    ("refinement", 1.0, {2.0: "refined-2", 4.0: "refined-4"}),
]
MEASURES = {
    "clumping_outer": "clumping factor",
    "porosity_length_column_rstar": "porosity length (R*)",
    "width_without_shells_lateral_rstar": "lateral width (R*)",
}


def plot_study(axes: Axes, series: dict[float, Result], key: str, dimensions: str) -> None:
    places = sorted(series)
    values, errors = ([get(series[x], key) for x in places] for get in (Result.value, Result.error))
    axes.errorbar(
        places, values, errors, fmt="o-", color=COLORS[dimensions], label=dimensions.upper()
    )


def draw(results: dict[str, Result], path: Path) -> None:
    figure = Figure(figsize=(11, 6), layout="constrained")
    halves = figure.add_gridspec(1, 2, width_ratios=[2.4, 1])
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    panels = left.subplots(len(MEASURES), len(STUDIES), sharex="col", sharey="row", squeeze=False)
    for row, (key, label) in zip(panels, MEASURES.items(), strict=True):
        for axes, (title, standard, others) in zip(row, STUDIES, strict=True):
            for dimensions, name in STANDARD.items():
                names = {standard: name} | {x: f"{dimensions}-{end}" for x, end in others.items()}
                series = {x: results[name] for x, name in names.items() if name in results}
                if len(series) > 1:
                    plot_study(axes, series, key, dimensions)
            ticks = sorted([standard, *others])
            axes.set(
                xscale="log", xlabel=title, ylabel=label, xlim=(ticks[0] / 1.4, ticks[-1] * 1.4)
            )
            axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
            axes.minorticks_off()
            axes.label_outer()
        row[0].set_ylim(bottom=0)
    panels[0][2].legend(*panels[0][0].get_legend_handles_labels(), frameon=False)

    axes = right.subplots()
    for name, label, style in [
        ("resolved", "100 cells of 0.001 R*", "k:"),
        ("2d", "24 cells of 0.001 R*", "C0o-"),
        ("2d-refined-2", "48 cells of 0.0005 R*", "C2s-"),
    ]:
        spectrum = results[name].content["spectrum"]
        axes.loglog(
            spectrum["wavenumber_per_rstar"], spectrum["power_rstar"], style, ms=4, label=label
        )
    axes.set(xlabel="waves per R* along y", ylabel="power of ρ/⟨ρ⟩ (R*)")
    axes.legend(frameon=False)
    figure.savefig(path, dpi=100)

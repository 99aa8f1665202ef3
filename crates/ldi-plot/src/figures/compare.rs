//! Several runs on the same axes.

use anyhow::Result;

use super::axes::{dispersion_axis, lag_axis};
use super::labels::{CLUMPING, RADIUS, SICK};
use super::spectrum;
use crate::draw::color::{Colormap, DISTINCT};
use crate::draw::page::Page;
use crate::draw::text::Text;
use crate::input::Inputs;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

const ABSENT: &str = "none of the runs has this";

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let runs = &inputs.stats;
    let entries = runs.iter().enumerate().map(|(index, run)| {
        let name =
            if run.is_sick() { format!("{} ({SICK})", run.label) } else { run.label.clone() };
        Series { name: Text::plain(&name), ..line_style(index, runs.len()) }
    });
    let entries: Vec<Series> = entries.collect();

    let radius = options.radii.into_iter().fold(Axis::linear(RADIUS).from(1.0), Axis::between);
    let sound =
        runs.iter().map(|run| run.config.star.sound_speed_kms).fold(f64::INFINITY, f64::min);
    let profiles = [
        ("clumping", Axis::linear(CLUMPING).from(0.0)),
        ("rho_mean_gcm3", Axis::log("⟨$ρ$⟩ (g cm^{−3})")),
        ("v_r_mean_kms", Axis::linear("⟨$v$_{r}⟩ (km s^{−1})")),
        ("v_r_dispersion_kms", dispersion_axis("$v$_{r} dispersion", sound)),
        ("v_y_dispersion_kms", dispersion_axis("$v$_{y} dispersion", sound)),
        ("mdot_msun_yr", Axis::log("⟨$Ṁ$⟩ ($M$_{☉} yr^{−1})")),
    ];
    let mut correlations = vec![("radial", "radial correlation"), ("lateral", "$y$ correlation")];
    if runs.iter().any(|run| run.config.grid.n_z > 1) {
        correlations.push(("z", "$z$ correlation"));
    }

    let profiles = profiles.map(|(key, axis)| ("profiles", "r_rstar", key, radius.clone(), axis));
    let correlations = (correlations.into_iter())
        .map(|(key, title)| ("correlation", "lag_rstar", key, lag_axis(runs), Axis::linear(title)));
    let mut charts = Vec::new();
    for (table, along, key, x, y) in profiles.into_iter().chain(correlations) {
        let mut chart = Chart::new(x, y).or_say(ABSENT);
        for (run, entry) in runs.iter().zip(&entries) {
            let table = run.table(table)?;
            let curve = Series::line(&table.column(along)?, &table.column(key)?, entry.color);
            chart.series.push(curve.shaped(entry.shape));
        }
        charts.push(chart);
    }
    let mut spectra = spectrum::empty_chart().or_say(ABSENT);
    for (run, entry) in runs.iter().zip(&entries) {
        if spectrum::is_stored(run) && run.config.grid.shape()[1] > 1 {
            let [errors, curve] = spectrum::series(run, entry.color)?;
            spectra.series.extend([errors, curve.shaped(entry.shape)]);
        }
    }
    if !spectra.series.is_empty() {
        charts.push(spectra);
    }

    let columns = if charts.len() % 3 == 0 { 3 } else { 2 };
    Page::new(options.width(), &Text::default()).with_legend(&entries)?.with_charts(
        charts,
        columns,
        Proportions::Wide(0.42),
    )
}

/// Distinct colours, then the same dashed. A larger survey runs through a colour map, in order.
fn line_style(index: usize, count: usize) -> Series {
    if count > 2 * DISTINCT.len() {
        let color = Colormap::Viridis.at(0.92 * index as f64 / (count - 1) as f64);
        return Series::through(Vec::new(), color);
    }
    let shape = if index < DISTINCT.len() { Shape::Line } else { Shape::Dashed };
    Series::through(Vec::new(), DISTINCT[index % DISTINCT.len()]).shaped(shape)
}

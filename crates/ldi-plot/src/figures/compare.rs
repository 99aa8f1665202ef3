//! Several runs on the same axes.

use anyhow::Result;

use super::RADIUS;
use super::statistics::{CLUMPING, dispersion_axis, lag_axis};
use crate::args::Style;
use crate::draw::color::{Colormap, DISTINCT};
use crate::draw::text::Text;
use crate::draw::{Pen, Scene};
use crate::input::Stats;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::{self, Proportions};
use crate::layout::series::Series;

pub fn draw(runs: &[Stats], style: &Style) -> Result<Scene> {
    let radius = style.radii.into_iter().fold(Axis::linear(RADIUS).from(1.0), Axis::between);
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
        let mut chart = Chart::new(x, y).or_say("none of the runs has this");
        for (index, run) in runs.iter().enumerate() {
            let (table, pen) = (run.table(table)?, pen(index, runs.len()));
            chart.series.push(Series::line(&table.column(along)?, &table.column(key)?, pen));
        }
        charts.push(chart);
    }

    let entries = runs.iter().enumerate().map(|(index, run)| Series {
        name: Text::plain(&run.label),
        ..Series::through(Vec::new(), pen(index, runs.len()))
    });
    let mut scene = Scene::new(style.width());
    grid::shared_legend(&mut scene, &entries.collect::<Vec<_>>());
    let columns = if charts.len() % 3 == 0 { 3 } else { 2 };
    grid::charts(&mut scene, charts, columns, Proportions::Wide(0.42))?;
    Ok(scene)
}

/// Distinct colours, then the same dashed. A larger survey runs through a colour map, in order.
fn pen(index: usize, count: usize) -> Pen {
    if count > 2 * DISTINCT.len() {
        let level = Colormap::level(0.92 * index as f64 / (count - 1) as f64);
        return Pen::solid(Colormap::Viridis.palette()[usize::from(level)]);
    }
    Pen { dashed: index >= DISTINCT.len(), ..Pen::solid(DISTINCT[index % DISTINCT.len()]) }
}

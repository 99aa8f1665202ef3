//! Density and velocity along one radial line, over their means.

use std::ops::Range;

use anyhow::Result;
use ldi_model::units::KMS;
use ndarray::s;

use super::frames::{self, ALL_RADII, Lateral};
use super::statistics::window;
use super::{RADIUS, times};
use crate::args::Style;
use crate::draw::color::{BLACK, RED};
use crate::draw::{Pen, Scene};
use crate::input::{Run, Stats};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::{self, Proportions};
use crate::layout::heading;
use crate::layout::series::Series;

/// ⟨ρ⟩ in g/cm³ and ⟨v_r⟩ in km/s, and the times in ks that they cover.
struct Means {
    profiles: [Vec<f64>; 2],
    window: (f64, f64),
}

pub fn draw(run: &Run, stats: Option<&Stats>, style: &Style) -> Result<Scene> {
    let grid = &run.config.grid;
    let snapshot = times::single(&run.times_ks, style)?;
    let rows = frames::rows(grid, style, ALL_RADII)?;
    let (y, z) = (Lateral::Y.cell(grid, style)?, Lateral::Z.cell(grid, style)?);
    let mut cut = [Vec::new(), Vec::new()];
    run.read(snapshot, &rows, |_, wind| {
        cut[0].extend(wind.rho.slice(s![.., y, z]));
        cut[1].extend(wind.v_r.slice(s![.., y, z]).iter().map(|v| v / KMS));
    })?;
    let means = stats.map_or_else(|| late_means(run, &rows), |stats| stored_means(stats, &rows))?;

    let radii: Vec<f64> = rows.clone().map(|row| grid.r_rstar(row)).collect();
    let speed = Axis::linear("$v$_{r} (km s^{−1})");
    let speed = style.velocity_range.into_iter().fold(speed, Axis::between);
    let (time, mean) = (times::title(&run.times_ks, snapshot), window(means.window));
    let charts =
        [Axis::log("$ρ$ (g cm^{−3})"), speed].into_iter().zip(cut.iter().zip(&means.profiles));
    let charts = charts.map(|(axis, (cut, profile))| {
        Chart::new(Axis::linear(RADIUS).between(frames::faces(grid, &rows)), axis)
            .with(Series::line(&radii, cut, Pen::solid(RED).width(0.6)).named(&time.to_string()))
            .with(Series::line(&radii, profile, Pen::solid(BLACK)).named(&format!("mean, {mean}")))
    });

    let mut scene = Scene::new(style.width());
    let place = [(Lateral::Y, y), (Lateral::Z, z)]
        .map(|(axis, cell)| (axis.cells(grid) > 1).then(|| axis.position(grid, cell)));
    heading(&mut scene, &frames::remarks(place));
    grid::charts(&mut scene, charts.collect(), 2, Proportions::Wide(0.62))?;
    Ok(scene)
}

fn stored_means(stats: &Stats, rows: &Range<usize>) -> Result<Means> {
    let table = stats.table("profiles")?;
    let part = |name| -> Result<Vec<f64>> {
        Ok(table.column(name)?.into_iter().take(rows.end).skip(rows.start).collect())
    };
    Ok(Means { profiles: [part("rho_mean_gcm3")?, part("v_r_mean_kms")?], window: stats.window_ks })
}

/// Over the last three eighths of the run, by the trapezoid rule, as `ldi-analyze` does by default.
fn late_means(run: &Run, rows: &Range<usize>) -> Result<Means> {
    let (times, last) = (&run.times_ks, run.times_ks.len() - 1);
    let first = times.partition_point(|time| *time < 0.625 * times[last] * (1.0 - 1e-9)).min(last);
    let mut profiles = [vec![0.0; rows.len()], vec![0.0; rows.len()]];
    for snapshot in first..=last {
        let span = times[(snapshot + 1).min(last)] - times[snapshot.saturating_sub(1).max(first)];
        let weight = if first == last { 1.0 } else { span / (2.0 * (times[last] - times[first])) };
        let means = frames::lateral_means(run, snapshot, rows)?;
        for ((sums, means), unit) in profiles.iter_mut().zip(means).zip([1.0, KMS]) {
            sums.iter_mut().zip(means).for_each(|(sum, mean)| *sum += weight * mean / unit);
        }
    }
    Ok(Means { profiles, window: (times[first], times[last]) })
}

//! Lateral means against radius and time.

use anyhow::Result;
use ndarray::Array2;

use super::frames::{self, ALL_RADII};
use super::quantity::Quantity::{Density, RadialVelocity};
use super::{TIME, times};
use crate::args::Style;
use crate::draw::Scene;
use crate::draw::color::Colormap;
use crate::draw::text::Text;
use crate::input::Run;
use crate::layout::axis::Ruler;
use crate::layout::maps::{self, Maps};
use crate::layout::numbers::extent;
use crate::layout::panel::{Panel, Side};

const MAX_COLUMNS: usize = 1600;

pub fn draw(run: &Run, style: &Style) -> Result<Scene> {
    let grid = &run.config.grid;
    let lateral = grid.n_y * grid.n_z > 1;
    let rows = frames::rows(grid, style, if lateral { (1.0, 1.5) } else { ALL_RADII })?;
    let asked = times::asked(&run.times_ks, style)?.unwrap_or_default().concat();
    let first = asked.iter().copied().min().unwrap_or(0);
    let last = asked.iter().copied().max().unwrap_or(run.times_ks.len() - 1);
    let times = &run.times_ks[first..=last];

    // Each column shows the nearest snapshot, so bursts and gaps keep their true widths.
    let span = times[times.len() - 1] - times[0];
    let closest = extent(times.windows(2).map(|pair| pair[1] - pair[0])).map_or(1.0, |gaps| gaps.0);
    let columns = ((span / closest).round() as usize).min(MAX_COLUMNS - 1) + 1;
    let step = if columns > 1 { span / (columns - 1) as f64 } else { closest };
    let mut sets = [Density, RadialVelocity].map(|quantity| {
        (quantity, quantity.scale(run, style), Array2::zeros((rows.len(), columns)))
    });
    let (mut shown, mut means) = (None, [Vec::new(), Vec::new()]);
    for column in 0..columns {
        let snapshot = first + times::nearest(times, times[0] + step * column as f64);
        if shown.replace(snapshot) != Some(snapshot) {
            means = frames::lateral_means(run, snapshot, &rows)?;
        }
        for ((quantity, scale, levels), means) in sets.iter_mut().zip(&means) {
            for ((level, row), mean) in
                levels.column_mut(column).iter_mut().zip(rows.clone()).zip(means)
            {
                *level = Colormap::level(scale.ruler.fraction(quantity.shown(*mean, run, row)));
            }
        }
    }

    let ruler = Ruler::linear(TIME, (times[0] - step / 2.0, times[0] + span + step / 2.0));
    let sets = sets.map(|(_, scale, levels)| Maps {
        across: Side { ruler: Some(ruler.clone()), cells: columns, tiles: 1 },
        up: frames::radial_side(grid, &rows),
        scale,
        rows: vec![vec![Panel { title: Text::default(), levels }]],
        stretch: Some(0.45),
    });
    let remarks = frames::remarks([lateral.then(|| "lateral means".into())]);
    Ok(maps::page(style.width(), &remarks, &sets))
}

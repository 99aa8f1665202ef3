//! The autocorrelation of density against radial and lateral lag.

use anyhow::Result;
use ndarray::Array2;

use super::labels::{in_band, scope};
use super::needs::{Obstacle, SMOOTH};
use crate::draw::color::Colormap;
use crate::draw::page::Page;
use crate::draw::text::Text;
use crate::input::Inputs;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::colorbar::ColorScale;
use crate::layout::grid::Proportions;
use crate::layout::maps::{self, Maps};
use crate::layout::panel::{Panel, Side};
use crate::options::FigureOptions;

/// A table that cannot be read counts as existing, so that drawing it reports the fault.
pub fn exists(inputs: &Inputs) -> Option<Obstacle> {
    let values = inputs.stats[0].table("correlation_2d").ok()?.column("correlation").ok()?;
    let smooth = !values.iter().any(|value| value.is_finite());
    smooth.then_some(SMOOTH)
}

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let stats = inputs.only_stats()?;
    let table = stats.table("correlation_2d")?;
    let (lags_r, lags_y) = (table.column("lag_r_rstar")?, table.column("lag_y_rstar")?);
    let values = table.column("correlation")?;
    let titles = ["Δ$y$/$R$_{∗}", "Δ$r$/$R$_{∗}"];
    let width = options.width().min(300.0);
    let heading = scope(stats, in_band(stats, "density correlation"));

    // Radial lags that reach beyond the grid have no value.
    let columns = lags_r.iter().take_while(|lag| **lag == lags_r[0]).count().max(1);
    let known: Vec<usize> = (0..values.len() / columns)
        .filter(|row| values[row * columns..][..columns].iter().all(|value| value.is_finite()))
        .collect();
    let (Some(&first), Some(&last)) = (known.first(), known.last()) else {
        let chart = Chart::new(Axis::linear(titles[0]), Axis::linear(titles[1]))
            .or_say(stats.reason("fwhm_lateral_rstar"));
        return Page::new(width, &heading).with_charts(vec![chart], 1, Proportions::Square);
    };
    // Lags are multiples of the lateral cell on any grid.
    let (shown, cell) = (first * columns..(last + 1) * columns, stats.geometry.lateral_spacing());
    let in_place = |index: usize| {
        let steps = [(&lags_r, index / columns), (&lags_y, index % columns)];
        steps
            .iter()
            .all(|(lags, step)| ((lags[index] - lags[0]) / cell - *step as f64).abs() < 0.01)
    };
    if values.len() % columns != 0
        || known.len() != last - first + 1
        || !(0..values.len()).all(in_place)
    {
        return Err(table.fault("it is not a full grid of lags in order"));
    }
    let side = |title: &str, lags: &[f64], cells: usize| {
        let faces = (0..=cells).map(|face| lags[shown.start] + (face as f64 - 0.5) * cell);
        Side::new(title, faces.collect(), 1)
    };
    let colormap = options.colormap.unwrap_or(Colormap::BlueRed);
    let scale = ColorScale::new("correlation", (-1.0, 1.0), colormap);
    let values = Array2::from_shape_vec((known.len(), columns), values[shown.clone()].to_vec())?;
    let map = Maps {
        across: side(titles[0], &lags_y, columns),
        up: side(titles[1], &lags_r, known.len()),
        rows: vec![vec![Panel { title: Text::default(), levels: scale.levels(values.view()) }]],
        scale,
        stretch: None,
    };
    maps::page(width, &heading, &[map])
}

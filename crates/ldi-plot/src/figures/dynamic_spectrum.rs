//! The residuals of a time series of profiles, against velocity and time.

use std::ops::Range;

use anyhow::Result;
use ldi_model::units::KS;
use ndarray::{Array2, s};

use super::labels::{TIME, remarks};
use super::line_axis::{abscissa, line_title, lines_with};
use super::needs::Obstacle;
use crate::draw::color::Colormap;
use crate::draw::page::Page;
use crate::draw::text::Text;
use crate::input::{Inputs, Summary};
use crate::layout::colorbar::ColorScale;
use crate::layout::maps::{self, Maps};
use crate::layout::panel::{Panel, Side};
use crate::options::{FigureOptions, ProfileAxis};

/// The colours span this quantile of the residuals' size.
const COLOURED_QUANTILE: f64 = 0.97;
/// The wings are left out where they vary by less than this fraction of the line's largest residual.
const LEAST_SHOWN: f64 = 0.01;
/// In per cent. A steady wind has no residuals, but the colour bar needs a range.
const LEAST_RANGE: f64 = 1e-3;

pub fn followed(inputs: &Inputs) -> Option<Obstacle> {
    let is_absent = lines_with(inputs.obs.as_ref()?, "_series").is_empty();
    is_absent.then_some(Obstacle::Impossible("it needs ldi-observe --series"))
}

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let obs = inputs.obs()?;
    let sets = lines_with(obs, "_series").into_iter().map(|line| map(obs, line, options));
    let heading = remarks([Some("flux minus its mean over time".into())]);
    maps::page(options.width(), &heading, &sets.collect::<Result<Vec<_>>>()?)
}

fn map(obs: &Summary, line: &str, options: &FigureOptions) -> Result<Maps> {
    let table = obs.table(&format!("{line}_series"))?;
    let (times, (title, x)) =
        (table.column("time_s")?, abscissa(&table, options, ProfileAxis::Velocity)?);
    let rows = times.iter().take_while(|&&time| time == times[0]).count().max(1);
    let epochs: Vec<f64> = times.iter().step_by(rows).map(|time| time / KS).collect();
    let percent: Vec<f64> = table.column("residual")?.iter().map(|flux| 100.0 * flux).collect();
    let grid = Array2::from_shape_vec((epochs.len(), rows), percent).ok();
    let grid = grid.filter(|_| rows > 1 && epochs.len() > 1);
    let grid =
        grid.ok_or_else(|| table.fault("it does not hold whole profiles at several times"))?;
    let shown = varying_rows(&grid);
    let grid = grid.slice(s![.., shown.clone()]);

    let mut sizes: Vec<f64> = grid.iter().map(|residual| residual.abs()).collect();
    sizes.sort_by(f64::total_cmp);
    let range = sizes[(COLOURED_QUANTILE * sizes.len() as f64) as usize].max(LEAST_RANGE);
    let colormap = options.colormap.unwrap_or(Colormap::BlueRed);
    let scale = ColorScale::new("% of the continuum", (-range, range), colormap);
    let panel = Panel { title: Text::plain(line_title(obs, line)), levels: scale.levels(grid) };
    Ok(Maps {
        across: Side::new(&title, faces(&x[shown]), 1),
        up: Side::new(TIME, faces(&epochs), 1),
        scale,
        rows: vec![vec![panel]],
        stretch: Some(0.55),
    })
}

/// The velocities at which the line varies, or all of them if there are fewer than two such.
fn varying_rows(residuals: &Array2<f64>) -> Range<usize> {
    let largest = |column: ndarray::ArrayView1<f64>| column.fold(0.0, |most, x| x.abs().max(most));
    let sizes: Vec<f64> = residuals.columns().into_iter().map(largest).collect();
    let least = LEAST_SHOWN * sizes.iter().copied().fold(0.0, f64::max);
    let varies = |&size: &f64| size > least;
    match (sizes.iter().position(varies), sizes.iter().rposition(varies)) {
        (Some(first), Some(last)) if first < last => first..last + 1,
        _ => 0..sizes.len(),
    }
}

/// The cell edges for two or more centres in increasing order.
fn faces(centres: &[f64]) -> Vec<f64> {
    let inner: Vec<f64> = centres.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let first = 2.0 * centres[0] - inner[0];
    let last = 2.0 * centres[centres.len() - 1] - inner[inner.len() - 1];
    [&[first], &inner[..], &[last]].concat()
}

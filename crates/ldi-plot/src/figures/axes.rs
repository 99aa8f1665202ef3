//! The axes and curves that several figures of statistics share.

use anyhow::Result;

use super::frames::{self, ALL_RADII};
use super::labels::{DIRECTIONS, RADIUS};
use crate::draw::color::{ORANGE, Rgb};
use crate::input::{Columns, Summary};
use crate::layout::axis::Axis;
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

pub fn radius_axis(stats: &Summary, options: &FigureOptions) -> Result<Axis> {
    let (rows, radii) =
        (frames::rows(&stats.geometry, options, ALL_RADII)?, stats.geometry.radii());
    let below = rows.start.checked_sub(1).map_or(1.0, |row| radii[row]);
    Ok(Axis::linear(RADIUS).between((below, radii[rows.end - 1])))
}

/// The lags that are fitted, or all that are stored if a correlation is too wide for those.
pub fn lag_axis(runs: &[Summary]) -> Axis {
    let wide = |run: &Summary| {
        let width = |key| run.number(&format!("fwhm_{key}_rstar"));
        DIRECTIONS.iter().any(|(key, ..)| width(key).is_some_and(|width| width > 0.03))
    };
    let reach = if runs.iter().any(wide) { 0.1 } else { 0.05 };
    Axis::linear("lag Δ/$R$_{∗}").between((0.0, reach))
}

/// Logarithmic, to hold both the radial and the far smaller lateral dispersion.
pub fn dispersion_axis(name: &str, sound_speed_kms: f64) -> Axis {
    Axis::log(&format!("{name} (km s^{{−1}})")).from(sound_speed_kms / 40.0)
}

/// A column against radius.
pub fn profile(table: &Columns, key: &str, color: Rgb) -> Result<Series> {
    Ok(Series::line(&table.column("r_rstar")?, &table.column(key)?, color))
}

/// A column against radius, and the band of its standard error. Both are empty if the
/// statistics are too old to have it.
pub fn with_errors(table: &Columns, key: &str, name: &str, color: Rgb) -> Result<[Series; 2]> {
    let (radii, values) = (table.column("r_rstar")?, table.column_or_gaps(key)?);
    let errors = table.column_or_gaps(&format!("{key}_error"))?;
    Ok([
        Series::band(&radii, &values, &errors, color),
        Series::line(&radii, &values, color).named(name),
    ])
}

/// Shades the area under f_cl where the gas is stirred photosphere. It is empty without stirring.
pub fn stirred_layer(stats: &Summary, profiles: &Columns) -> Result<Series> {
    let top = stats.config.stirred_layer_rstar().map_or(0.0, |[_, top]| top);
    let mut outline = profile(profiles, "clumping", ORANGE)?;
    outline.points.retain(|point| point.0 <= top);
    let floor: Vec<_> = outline.points.iter().rev().map(|point| (point.0, 0.0)).collect();
    outline.points.extend(floor);
    Ok(outline.shaped(Shape::Area(0.45)).named("stirred photosphere"))
}

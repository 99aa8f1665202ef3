//! Beyond the paper: `lengths` against radius, and the `correlation` in two dimensions.

use anyhow::Result;
use ldi_cli::bad_input;
use ndarray::Array2;

use super::statistics::{DIRECTIONS, radius_axis, scope};
use crate::args::Style;
use crate::draw::color::{BLACK, BLUE, Colormap, GREEN, GREY, RED, Rgb};
use crate::draw::text::Text;
use crate::draw::{Pen, Scene};
use crate::input::Stats;
use crate::layout::axis::{Axis, Ruler};
use crate::layout::chart::Chart;
use crate::layout::colorbar::ColorScale;
use crate::layout::grid::{self, Proportions};
use crate::layout::heading;
use crate::layout::maps::{self, Maps};
use crate::layout::panel::{Panel, Side};
use crate::layout::series::Series;

pub fn lengths(stats: &Stats, style: &Style) -> Result<Scene> {
    let (zones, profiles) = (stats.table("by_radius")?, stats.table("profiles")?);
    let (zone_radii, radii) = (zones.column("r_rstar")?, profiles.column("r_rstar")?);
    let by_zone = |key: &str, name: &str, color: Rgb| -> Result<[Series; 2]> {
        let (values, errors) = (zones.column(key)?, zones.column(&format!("{key}_error"))?);
        let line = Series::line(&zone_radii, &values, Pen::solid(color)).named(name);
        Ok([Series::band(&zone_radii, &values, &errors, color), line])
    };
    let by_row = |key: &str, name: &str, pen: Pen| -> Result<Series> {
        Ok(Series::line(&radii, &profiles.column(key)?, pen).named(name))
    };
    let radius = radius_axis(stats, style)?;
    let chart = |axis: Axis| Chart::new(radius.clone(), axis);

    let mut widths = chart(Axis::linear("correlation FWHM/$R$_{∗}").from(0.0));
    for (key, name, color) in DIRECTIONS {
        widths.series.extend(by_zone(&format!("fwhm_{key}_rstar"), name, color)?);
    }
    // It grows without bound towards the base, where the wind is slow.
    let supersonic = |speed: &f64| *speed > 5.0 * stats.config.star.sound_speed_kms;
    let base = profiles.column("v_r_mean_kms")?.iter().rposition(|speed| !supersonic(speed));
    let mut sobolev = by_row("sobolev_length_rstar", "Sobolev length", Pen::dashed(BLUE))?;
    sobolev.points.drain(..base.map_or(0, |row| row + 1));
    widths.series.push(sobolev);

    let mut porosity = chart(Axis::linear("porosity length/$R$_{∗}").from(0.0))
        .or_say(stats.reason("porosity_length_rstar"));
    porosity.series.extend(by_zone("porosity_length_rstar", "($f$_{cl} − 1)$ℓ$", BLACK)?);

    let mut masses = chart(Axis::log("clump mass (g)")).or_say(stats.reason("clump_mass_g"));
    masses.series.extend(by_zone("clump_mass_g", "$ℓ$^{3}$ρ$_{cl}", BLACK)?);
    masses.series.extend(by_zone("catalogue_mass_g", "catalogue", GREEN)?);
    let [_, mut estimate] = by_zone("clump_mass_sobolev_g", "Sobolev estimate", BLUE)?;
    estimate.points.retain(|point| base.is_none_or(|row| point.0 > radii[row]));
    masses.series.push(Series { pen: Pen::dashed(BLUE), ..estimate });

    let speeds = chart(Axis::linear("$v$_{r} (km s^{−1})"))
        .with(by_row("v_smooth_kms", "smooth", Pen::dashed(GREY))?)
        .with(by_row("v_r_mean_kms", "mean", Pen::solid(BLACK))?)
        .with(by_row("v_r_mass_weighted_kms", "mass-weighted", Pen::solid(RED))?);

    let mut scene = Scene::new(style.width());
    heading(&mut scene, &scope(stats, None));
    grid::charts(&mut scene, vec![widths, porosity, masses, speeds], 2, Proportions::Wide(0.56))?;
    Ok(scene)
}

/// A table that cannot be read counts as existing, so that drawing it reports the fault.
pub fn exists(stats: &Stats) -> bool {
    let values = stats.table("correlation_2d").and_then(|table| table.column("correlation"));
    values.map_or(true, |values| values.iter().any(|value| value.is_finite()))
}

pub fn plane(stats: &Stats, style: &Style) -> Result<Scene> {
    let table = stats.table("correlation_2d")?;
    let (lags_r, lags_y) = (table.column("lag_r_rstar")?, table.column("lag_y_rstar")?);
    let values = table.column("correlation")?;
    let titles = ["Δ$y$/$R$_{∗}", "Δ$r$/$R$_{∗}"];
    let width = style.width().min(300.0);
    let title = scope(stats, Some("density correlation"));

    // Radial lags that reach beyond the grid have no value.
    let columns = lags_r.iter().take_while(|lag| **lag == lags_r[0]).count().max(1);
    let known: Vec<usize> = (0..values.len() / columns)
        .filter(|row| values[row * columns..][..columns].iter().all(|value| value.is_finite()))
        .collect();
    let (Some(&first), Some(&last)) = (known.first(), known.last()) else {
        let chart = Chart::new(Axis::linear(titles[0]), Axis::linear(titles[1]))
            .or_say(stats.reason("fwhm_lateral_rstar"));
        let mut scene = Scene::new(width);
        heading(&mut scene, &title);
        grid::charts(&mut scene, vec![chart], 1, Proportions::Square)?;
        return Ok(scene);
    };
    if values.len() % columns != 0 || known.len() != last - first + 1 {
        let path = table.path.display();
        return Err(bad_input(format!("{path} is not a full grid of lags; run ldi-analyze again")));
    }
    let shown = first * columns..(last + 1) * columns;
    let half = stats.config.grid.spacing_rstar / 2.0;
    let side = |title: &str, lags: &[f64], cells: usize| {
        let range = (lags[shown.start] - half, lags[shown.end - 1] + half);
        Side { ruler: Some(Ruler::linear(title, range)), cells, tiles: 1 }
    };
    let colormap = style.colormap.unwrap_or(Colormap::BlueRed);
    let scale = ColorScale::new("correlation", (-1.0, 1.0), colormap);
    let values = Array2::from_shape_vec((known.len(), columns), values[shown.clone()].to_vec())?;
    let map = Maps {
        across: side(titles[0], &lags_y, columns),
        up: side(titles[1], &lags_r, known.len()),
        rows: vec![vec![Panel { title: Text::default(), levels: scale.levels(values.view()) }]],
        scale,
        stretch: None,
    };
    Ok(maps::page(width, &title, &[map]))
}

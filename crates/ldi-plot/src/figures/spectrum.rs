//! The lateral power spectrum of the density.

use anyhow::Result;

use super::labels::{in_band, page_about};
use super::needs::{self, Obstacle};
use crate::draw::color::{BLACK, BLUE, Colormap, GREY, Rgb};
use crate::draw::page::Page;
use crate::input::{Inputs, Summary};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::numbers::{extent, trimmed};
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

/// The most zones whose spectra are shown.
const ZONES: usize = 5;
/// The key of the summary that comes with a spectrum.
const MEDIAN: &str = "median_wavelength_rstar";

/// Whether the statistics are recent enough to have a spectrum.
pub fn is_stored(stats: &Summary) -> bool {
    stats.has(MEDIAN)
}

pub fn measured(inputs: &Inputs) -> Option<Obstacle> {
    needs::measured(
        inputs,
        MEDIAN,
        Obstacle::Pointless("the wind is laterally uniform in the band"),
    )
}

pub fn empty_chart() -> Chart {
    Chart::new(Axis::log("wavenumber $R$_{∗}/$λ$"), Axis::log("lateral power $P$/$R$_{∗}"))
}

/// The spectrum in the band of radii: its standard error, and its curve.
pub fn series(stats: &Summary, color: Rgb) -> Result<[Series; 2]> {
    let table = stats.table("power_spectrum")?;
    let (wavenumbers, power) =
        (table.column("wavenumber_per_rstar")?, table.column("power_rstar")?);
    let band = Series::band(&wavenumbers, &power, &table.column("power_rstar_error")?, color);
    Ok([band, Series::line(&wavenumbers, &power, color)])
}

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let stats = inputs.only_stats()?;
    let (excuse, [errors, curve]) = (stats.reason(MEDIAN), series(stats, BLACK)?);
    let heights = extent(curve.points.iter().map(|point| point.1).filter(|power| *power > 0.0));
    let mut band = empty_chart().or_say(&excuse).with(errors.named("standard error")).with(curve);
    let marks = [
        (stats.number("sobolev_length_rstar"), "$λ$ = Sobolev length", BLUE),
        (Some(4.0 * stats.geometry.lateral_spacing()), "$λ$ = 4 cells", GREY),
    ];
    for (wavelength, name, color) in marks {
        let mark = wavelength
            .zip(heights)
            .map(|(at, (low, high))| Series::line(&[1.0 / at; 2], &[low, high], color));
        band.series.extend(mark.map(|mark| mark.shaped(Shape::Dashed).named(name)));
    }
    let charts = vec![band, by_radius(stats)?.or_say(excuse)];
    page_about(stats, in_band(stats, "first panel"), options).with_charts(
        charts,
        2,
        Proportions::Wide(0.66),
    )
}

/// A few zones that have structure, counted from the outermost.
fn by_radius(stats: &Summary) -> Result<Chart> {
    let table = stats.table("power_spectrum_by_radius")?;
    let (radii, power) = (table.column("r_rstar")?, table.column("power_rstar")?);
    let wavenumbers = table.column("wavenumber_per_rstar")?;
    let rows: Vec<usize> = (0..radii.len()).filter(|&row| power[row] > 0.0).collect();
    let zones: Vec<&[usize]> = rows.chunk_by(|&a, &b| radii[a] == radii[b]).collect();
    let mut chart = empty_chart();
    for (index, rows) in zones.iter().rev().step_by(zones.len().div_ceil(ZONES).max(1)).enumerate()
    {
        let color = Colormap::Viridis.at(0.85 * index as f64 / (ZONES - 1) as f64);
        let points = rows.iter().map(|&row| (wavenumbers[row], power[row])).collect();
        let name = format!("{} $R$_{{∗}}", trimmed(radii[rows[0]], 2));
        chart.series.push(Series::through(points, color).named(&name));
    }
    Ok(chart)
}

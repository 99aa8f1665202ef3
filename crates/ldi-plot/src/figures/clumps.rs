//! Distributions of the density, and of the whole clumps in the band.

use std::collections::BTreeMap;

use anyhow::Result;

use super::labels::{in_band, page_about};
use crate::draw::color::{BLACK, BLUE, GREY, RED, Rgb};
use crate::draw::page::{Page, Point};
use crate::input::{Inputs, Summary};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::numbers::{extent, trimmed};
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

const SHARE: &str = "fraction per dex";

/// A vertical line: its key in the summary, its name and its style.
type Mark = (&'static str, &'static str, Rgb, Shape);

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let stats = inputs.only_stats()?;
    let clumps = stats.table("clumps")?;
    let (radii, weights) = (clumps.column("r_rstar")?, clumps.column("weight")?);
    let (wraps, cut) = (clumps.column("wraps")?, clumps.column("cut")?);
    let [first, last] = <[f64; 2]>::from(stats.band()).map(|r| stats.geometry.nearest_row(r));
    let band = stats.geometry.faces()[first]..stats.geometry.faces()[last + 1];
    let whole: Vec<usize> = (0..radii.len())
        .filter(|&clump| band.contains(&radii[clump]) && wraps[clump] == 0.0 && cut[clump] == 0.0)
        .collect();

    let chart = |key: &str, title: &str, bin: f64, marks: &[Mark]| -> Result<Chart> {
        let values = clumps.column(key)?;
        let outline = histogram(whole.iter().map(|&clump| (values[clump], weights[clump])), bin);
        let excuse = "no whole clumps in the band";
        let mut chart = Chart::new(Axis::log(title), Axis::linear(SHARE).from(0.0)).or_say(excuse);
        if let Some((_, top)) = extent(outline.iter().map(|point| point.1)) {
            let name = format!("{} clumps", whole.len());
            chart.series.push(Series::through(outline, BLACK).named(&name));
            for &(key, name, color, shape) in marks {
                let mark = stats.number(key).map(|at| Series::line(&[at, at], &[0.0, top], color));
                chart.series.extend(mark.map(|mark| mark.shaped(shape).named(name)));
            }
        }
        Ok(chart)
    };
    let sizes = [
        ("width_at_half_radial_rstar", "radial correlation width", RED, Shape::Dashed),
        ("sobolev_length_rstar", "Sobolev", BLUE, Shape::Dashed),
    ];
    let mut masses = vec![
        ("clump_mass_without_fit_g", "from widths", RED, Shape::Dashed),
        ("clump_mass_sobolev_g", "Sobolev", BLUE, Shape::Dashed),
    ];
    if !stats.fit_is_bad("lateral") && !stats.fit_is_bad("radial") {
        masses.push(("clump_mass_g", "from Gaussian fits", RED, Shape::Dotted));
    }
    let mut charts =
        vec![density(stats)?, chart("size_rstar", "clump size/$R$_{∗}", 0.16, &sizes)?];
    // The shells of a 1D wind have only a thickness.
    if stats.config.grid.shape()[1..] != [1, 1] {
        charts.push(chart("mass_g", "clump mass (g)", 0.3, &masses)?);
        charts.push(chart("aspect_ratio", "clump aspect ratio", 0.1, &[])?);
    }
    page_about(stats, in_band(stats, "gas and whole clumps"), options).with_charts(
        charts,
        2,
        Proportions::Wide(0.56),
    )
}

fn density(stats: &Summary) -> Result<Chart> {
    let table = stats.table("density_distribution")?;
    let bins = table.column("log_contrast")?;
    let (volume, mass) = (table.column("volume_pdf")?, table.column("mass_pdf")?);
    let floor = 1e-4;
    let filled = (0..bins.len()).filter(|&bin| volume[bin].max(mass[bin]) > floor);
    let (low, high) = extent(filled.map(|bin| bins[bin])).unwrap_or((0.0, 0.0));
    let x = Axis::linear("log_{10}($ρ$/⟨$ρ$⟩)").between((low.min(-0.5) - 0.1, high.max(0.5) + 0.1));
    let mut chart = Chart::new(x, Axis::log(SHARE).from(floor))
        .with(Series::line(&bins, &volume, BLACK).named("by volume"))
        .with(Series::line(&bins, &mass, RED).named("by mass"));
    let peak = extent(volume.into_iter().chain(mass));
    if let (Some(contrast), Some((_, peak))) = (stats.number("clump_contrast"), peak) {
        let mark = Series::line(&[contrast.log10(); 2], &[floor, peak], GREY).shaped(Shape::Dashed);
        chart.series.push(mark.named(&format!("clumps: > {}⟨$ρ$⟩", trimmed(contrast, 3))));
    }
    Ok(chart)
}

/// The outline of a histogram of (value, weight), in bins `width` dex wide, with unit area.
fn histogram(samples: impl Iterator<Item = (f64, f64)>, width: f64) -> Vec<Point> {
    let mut bins = BTreeMap::<i64, f64>::new();
    for (value, weight) in
        samples.filter(|(value, weight)| value.is_normal() && *value > 0.0 && *weight > 0.0)
    {
        *bins.entry((value.log10() / width + 1e-9).floor() as i64).or_default() += weight;
    }
    let (Some(&first), Some(&last)) = (bins.keys().next(), bins.keys().next_back()) else {
        return Vec::new();
    };
    let area = width * bins.values().sum::<f64>();
    let edge = |bin: i64| 10f64.powf(bin as f64 * width);
    (first - 1..=last + 1)
        .flat_map(|bin| {
            let height = bins.get(&bin).map_or(0.0, |weight| weight / area);
            [(edge(bin), height), (edge(bin + 1), height)]
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::histogram;

    #[test]
    fn histograms_are_weighted_and_have_unit_area() {
        let outline =
            histogram([(2.0, 1.0), (3.0, 2.0), (20.0, 1.0), (f64::NAN, 5.0)].into_iter(), 0.5);
        let heights: Vec<f64> = outline.iter().step_by(2).map(|point| point.1).collect();
        assert_eq!(heights, [0.0, 1.5, 0.0, 0.5, 0.0]);
        assert_eq!(outline[2].0, 1.0);
    }
}

//! Clumping across the Hertzsprung–Russell diagram.

use anyhow::Result;

use super::labels::{CLUMPING, SICK, remarks};
use super::needs::Obstacle;
use crate::draw::color::{BLACK, Colormap, GREY, RED};
use crate::draw::page::{Page, Point};
use crate::draw::text::Text;
use crate::input::{Inputs, Summary};
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::colorbar::ColorScale;
use crate::layout::grid::Proportions;
use crate::layout::numbers::{extent, interval};
use crate::layout::series::{Series, Shape};
use crate::options::FigureOptions;

/// T_eff in kK, and log10 of the luminosity in L☉.
fn place(run: &Summary) -> Point {
    (run.config.star.effective_temperature() / 1e3, run.config.star.luminosity_lsun.log10())
}

fn clumping(run: &Summary) -> f64 {
    run.number("clumping_outer").unwrap_or(f64::NAN)
}

pub fn several_stars(inputs: &Inputs) -> Option<Obstacle> {
    let alike = inputs.stats.iter().all(|run| place(run) == place(&inputs.stats[0]));
    alike.then_some(Obstacle::Pointless("the runs are all of one star"))
}

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let runs = &inputs.stats;
    let padded = |values: &dyn Fn(&Summary) -> f64, least: f64| {
        let (low, high) = extent(runs.iter().map(values)).unwrap_or_default();
        let spare = least.max(0.12 * (high - low));
        (low - spare, high + spare)
    };
    let (cool, hot) = padded(&|run| place(run).0, 2.0);
    let temperature = Axis::linear("$T$_{eff} (kK)").between((hot, cool));
    let luminosity =
        Axis::linear("log_{10}($L$/$L$_{☉})").between(padded(&|run| place(run).1, 0.1));
    let mut diagram = Chart::new(temperature.clone(), luminosity);
    let top = padded(&clumping, 1.0).1;
    let mut trend = Chart::new(temperature, Axis::linear(CLUMPING).between((0.0, top)));

    // A sick run's clumping is an artefact, so it gets no colour and does not set the range.
    let healthy = extent(runs.iter().filter(|run| !run.is_sick()).map(clumping));
    let colormap = options.colormap.unwrap_or(Colormap::Viridis);
    let scale =
        healthy.map(|(_, most)| ColorScale::new(CLUMPING, (1.0, most.ceil().max(2.0)), colormap));
    let marker =
        |at: Point, color, shape, size| Series::through(vec![at], color).shaped(shape).sized(size);
    for run in runs {
        let (star, value) = (place(run), clumping(run));
        let error = run.error("clumping_outer").unwrap_or(f64::NAN);
        trend.series.push(Series::line(&[star.0; 2], &[value - error, value + error], GREY));
        for (chart, at, size) in [(&mut diagram, star, 4.5), (&mut trend, (star.0, value), 3.0)] {
            match scale.as_ref().filter(|_| !run.is_sick() && value.is_finite()) {
                Some(scale) => {
                    chart.series.push(marker(
                        at,
                        scale.color(scale.level(value)),
                        Shape::Dots,
                        size,
                    ));
                    chart.series.push(marker(at, BLACK, Shape::Rings, size));
                }
                None => chart.series.push(marker(at, RED, Shape::Rings, size)),
            }
            chart.names.push((at, Text::plain(&run.label)));
        }
    }
    (diagram.scale, trend.scale) = (scale.clone(), scale);

    let (from, to) =
        extent(runs.iter().flat_map(|run| <[f64; 2]>::from(run.band()))).unwrap_or_default();
    let alike = runs.iter().all(|run| run.band().0 - from < 0.05 && to - run.band().1 < 0.05);
    let bands = if alike { "at" } else { "in bands that differ between the runs, within" };
    let mut page = Page::new(
        options.width(),
        &remarks([Some(format!("$f$_{{cl}} {bands} {} $R$_{{∗}}", interval(from, to, 2)))]),
    );
    if runs.iter().any(Summary::is_sick) {
        page = page.with_legend(&[marker((0.0, 0.0), RED, Shape::Rings, 3.0).named(SICK)])?;
    }
    page.with_charts(vec![diagram, trend], 1, Proportions::Wide(0.45))
}

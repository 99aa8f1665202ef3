//! Shells apart from clumps, and how many cells wide the clumps are.

use anyhow::Result;

use super::axes::{radius_axis, with_errors};
use super::labels::{DIRECTIONS, in_band, page_about};
use super::needs::{self, Obstacle};
use crate::draw::color::BLACK;
use crate::draw::page::Page;
use crate::input::Inputs;
use crate::layout::axis::Axis;
use crate::layout::chart::Chart;
use crate::layout::grid::Proportions;
use crate::layout::series::Series;
use crate::options::FigureOptions;

const SHARE: &str = "shell_variance_share";
/// The correlations are shown out to so many lateral cells.
const REACH: f64 = 20.0;

pub fn measured(inputs: &Inputs) -> Option<Obstacle> {
    needs::measured(inputs, SHARE, needs::SMOOTH)
}

pub fn draw(inputs: &Inputs, options: &FigureOptions) -> Result<Page> {
    let stats = inputs.only_stats()?;
    let (zones, table) = (stats.wind_zones()?, stats.table("correlation")?);
    let radius = radius_axis(stats, options)?;
    let smooth = stats.reason("width_without_shells_lateral_cells");

    let share = Axis::linear("variance in shells").between((0.0, 1.0));
    let mut share = Chart::new(radius.clone(), share).or_say(stats.reason(SHARE));
    share.series.extend(with_errors(&zones, SHARE, "", BLACK)?);

    let mut widths =
        Chart::new(radius, Axis::linear("clump width (cells)").from(0.0)).or_say(&smooth);
    let lag = Axis::linear("lag (lateral cells)").between((0.0, REACH));
    let mut correlations = Chart::new(lag, Axis::linear("density correlation")).or_say(&smooth);
    let cell = stats.geometry.lateral_spacing();
    let lags: Vec<f64> = table.column("lag_rstar")?.iter().map(|lag| lag / cell).collect();
    for (key, name, color) in DIRECTIONS {
        widths.series.extend(with_errors(
            &zones,
            &format!("width_without_shells_{key}_cells"),
            name,
            color,
        )?);
        let clumps = Series::line(&lags, &table.column(&format!("{key}_without_shells"))?, color);
        let whole = Series::line(&lags, &table.column(key)?, color);
        correlations.series.extend([whole.named(name), clumps.sized(0.35).named("without shells")]);
    }
    let charts = vec![share, widths, correlations];
    page_about(stats, in_band(stats, "correlations"), options).with_charts(
        charts,
        3,
        Proportions::Wide(0.7),
    )
}

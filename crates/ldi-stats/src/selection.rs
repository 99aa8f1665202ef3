//! Which snapshots and which rows the statistics use.

use std::ops::Range;

use ldi_model::config::Grid;
use ldi_model::units::KS;

const DEFAULT_BAND_WIDTH_RSTAR: f64 = 0.1;
const DEFAULT_BASE_BAND_RSTAR: [f64; 2] = [1.0, 1.1];
/// The paper averages over 250–400 ks.
const DEFAULT_WINDOW_START: f64 = 5.0 / 8.0;
/// Lets a bound that was typed in decimals include the time or the cell that it names.
const SLACK: f64 = 1e-9;

/// What the user may choose. `None` takes the default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub from_s: Option<f64>,
    pub to_s: Option<f64>,
    pub band_rstar: Option<[f64; 2]>,
    pub base_band_rstar: Option<[f64; 2]>,
    pub zone_width_rstar: f64,
    /// A clump is where ρ exceeds this multiple of ⟨ρ⟩.
    pub contrast: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            from_s: None,
            to_s: None,
            band_rstar: None,
            base_band_rstar: None,
            zone_width_rstar: 0.05,
            contrast: 2.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SelectionError {
    #[error("there must be at least one snapshot, and their times must increase")]
    BadTimes,
    #[error(
        "the time window from {} to {} ks is empty: the snapshots run from {} to {} ks; change --from or --to",
        window[0] / KS, window[1] / KS, run[0] / KS, run[1] / KS
    )]
    EmptyWindow { window: [f64; 2], run: [f64; 2] },
    #[error(
        "the band from {} to {} R* is empty: the cells lie at {:.5} to {:.5} R*, {spacing} apart; change {option}",
        band[0], band[1], grid[0], grid[1]
    )]
    EmptyBand { option: &'static str, band: [f64; 2], grid: [f64; 2], spacing: f64 },
    #[error("{option} is {value}, but must be a finite number above {limit}")]
    OutOfRange { option: &'static str, value: f64, limit: f64 },
}

pub(crate) const BAND: usize = 0;
pub(crate) const BASE_BAND: usize = 1;
pub(crate) const FIRST_ZONE: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Selection {
    /// Indices into the run's snapshots.
    pub window: Range<usize>,
    /// The times and weights of the window's snapshots. The weights sum to 1.
    pub times: Vec<f64>,
    pub weights: Vec<f64>,
    /// Rows of the band, the base band (empty if the default misses the grid), and then the zones.
    pub regions: Vec<Range<usize>>,
    pub contrast: f64,
    pub warnings: Vec<String>,
}

impl Selection {
    pub fn new(grid: &Grid, times: &[f64], options: &Options) -> Result<Self, SelectionError> {
        require_above("--zone-width", options.zone_width_rstar, 0.0)?;
        require_above("--contrast", options.contrast, 1.0)?;
        let window = window(times, options)?;
        let edge = grid.r_rstar(grid.n_r - 1);
        let band = options.band_rstar.unwrap_or([edge - DEFAULT_BAND_WIDTH_RSTAR, edge]);
        let base = match options.base_band_rstar {
            Some(base) => filled_rows(grid, base, "--base-band")?,
            None => rows(grid, DEFAULT_BASE_BAND_RSTAR),
        };
        let mut regions = vec![filled_rows(grid, band, "--band")?, base];
        regions.extend(zones(grid, options.zone_width_rstar));

        let mut warnings = Vec::new();
        if band[1] >= edge + grid.spacing_rstar {
            warnings.push(format!("the band is cut off where the grid ends, at {edge:.5} R*"));
        }
        let times = times[window.clone()].to_vec();
        let weights = time_weights(&times);
        Ok(Self { window, times, weights, regions, contrast: options.contrast, warnings })
    }

    /// The indices of the regions that hold a row.
    pub fn regions_at(&self, row: usize) -> impl Iterator<Item = usize> {
        let zone = FIRST_ZONE + self.regions[FIRST_ZONE..].partition_point(|zone| zone.end <= row);
        [BAND, BASE_BAND, zone].into_iter().filter(move |&index| self.regions[index].contains(&row))
    }
}

fn require_above(option: &'static str, value: f64, limit: f64) -> Result<(), SelectionError> {
    match value.is_finite() && value > limit {
        true => Ok(()),
        false => Err(SelectionError::OutOfRange { option, value, limit }),
    }
}

fn window(times: &[f64], options: &Options) -> Result<Range<usize>, SelectionError> {
    let (Some(&first), Some(&last)) = (times.first(), times.last()) else {
        return Err(SelectionError::BadTimes);
    };
    if !times.is_sorted_by(|a, b| a < b) || !(last - first).is_finite() {
        return Err(SelectionError::BadTimes);
    }
    let to = options.to_s.unwrap_or(last);
    let from = options.from_s.unwrap_or(DEFAULT_WINDOW_START * to.min(last));
    let start = times.partition_point(|&time| time < from - SLACK * from.abs());
    let end = times.partition_point(|&time| time <= to + SLACK * to.abs());
    match start < end && !from.is_nan() {
        true => Ok(start..end),
        false => Err(SelectionError::EmptyWindow { window: [from, to], run: [first, last] }),
    }
}

/// The trapezoid rule's weights.
fn time_weights(times: &[f64]) -> Vec<f64> {
    let last = times.len() - 1;
    if last == 0 {
        return vec![1.0];
    }
    let span = |index: usize| times[(index + 1).min(last)] - times[index.saturating_sub(1)];
    (0..=last).map(|index| 0.5 * span(index) / (times[last] - times[0])).collect()
}

fn rows(grid: &Grid, [from, to]: [f64; 2]) -> Range<usize> {
    let start = (0..grid.n_r).take_while(|&row| grid.r_rstar(row) < from - SLACK).count();
    let end = (0..grid.n_r).take_while(|&row| grid.r_rstar(row) <= to + SLACK).count();
    start..end.max(start)
}

fn filled_rows(
    grid: &Grid,
    band: [f64; 2],
    option: &'static str,
) -> Result<Range<usize>, SelectionError> {
    let rows = rows(grid, band);
    if rows.is_empty() || band[0].is_nan() {
        let ends = [grid.r_rstar(0), grid.r_rstar(grid.n_r - 1)];
        let spacing = grid.spacing_rstar;
        return Err(SelectionError::EmptyBand { option, band, grid: ends, spacing });
    }
    Ok(rows)
}

/// From the inside out. The innermost zone takes what is left over.
fn zones(grid: &Grid, width_rstar: f64) -> impl Iterator<Item = Range<usize>> {
    let n_r = grid.n_r;
    let width = ((width_rstar / grid.spacing_rstar).round() as usize).clamp(1, n_r);
    (0..n_r.div_ceil(width))
        .rev()
        .map(move |zone| n_r.saturating_sub((zone + 1) * width)..n_r - zone * width)
}

/// The number of whole cells in a length.
pub(crate) fn cells_in(grid: &Grid, length_rstar: f64) -> usize {
    (length_rstar / grid.spacing_rstar * (1.0 + SLACK)) as usize
}

//! The snapshots that the statistics use, and their weights.

use std::ops::Range;

use ldi_model::Config;

use super::options::{Options, SelectionError};
use crate::mesh::SLACK;

/// Where the window starts by default, in s, if it ends at `end_s`.
///
/// A run that begins from a settled wind (`init.settle_ks` > 0) needs only to grow its lateral
/// structure, and is averaged from a quarter of its length on. So is a stirred, isothermal wind,
/// which the turbulence settles quickly. Any other is averaged from five
/// eighths on, as Sundqvist, Owocki & Puls (2018, arXiv:1710.07780) average over 250–400 ks.
pub fn default_window_start(config: &Config, end_s: f64) -> f64 {
    config.default_window_start(end_s)
}

pub(super) fn window(
    config: &Config,
    times: &[f64],
    options: &Options,
) -> Result<Range<usize>, SelectionError> {
    let (Some(&first), Some(&last)) = (times.first(), times.last()) else {
        return Err(SelectionError::BadTimes);
    };
    if !times.is_sorted_by(|a, b| a < b) || !(last - first).is_finite() {
        return Err(SelectionError::BadTimes);
    }
    let to = options.to_s.unwrap_or(last);
    let from = options.from_s.unwrap_or(default_window_start(config, to.min(last)));
    let start = times.partition_point(|&time| time < from - SLACK * from.abs());
    let end = times.partition_point(|&time| time <= to + SLACK * to.abs());
    match start < end && !from.is_nan() {
        true => Ok(start..end),
        false => Err(SelectionError::EmptyWindow { window: [from, to], run: [first, last] }),
    }
}

/// The trapezoid rule's weights.
pub(super) fn time_weights(times: &[f64]) -> Vec<f64> {
    let last = times.len() - 1;
    if last == 0 {
        return vec![1.0];
    }
    let span = |index: usize| times[(index + 1).min(last)] - times[index.saturating_sub(1)];
    (0..=last).map(|index| 0.5 * span(index) / (times[last] - times[0])).collect()
}

//! The checks that a run can make on itself, from the rows of its history.

use ldi_model::Config;
use ldi_model::units::{KMS, KS};

use super::base::{self, BaseMach};
use super::check::{Check, CheckStatus, Health};
use super::{flow, grid, validity};
use crate::moments::Moments;
use crate::selection::default_window_start;

/// The base rings at the acoustic cut-off period. It is judged over stretches of this many periods.
const PERIODS_PER_STRETCH: f64 = 2.0;
/// Ringing that falls below this fraction from one stretch to the next is a decaying initial
/// transient.
const DYING_BELOW: f64 = 0.9;

/// One row of a run's history.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vitals {
    /// The time since the start of the run, in s.
    pub time_s: f64,
    /// The first row's mean v_r over the sound speed.
    pub base_mach: f64,
    /// The highest speed on the grid, in km/s.
    pub max_speed_kms: f64,
    /// The mass-loss rate through the last row, in M☉/yr.
    pub mdot_outer_msun_yr: f64,
    /// The number of cells at the density floor, or NaN if it is not known.
    pub floored_cells: f64,
}

impl Vitals {
    /// Takes the fields in their order.
    pub fn new(
        time_s: f64,
        base_mach: f64,
        max_speed_kms: f64,
        mdot_outer_msun_yr: f64,
        floored_cells: f64,
    ) -> Self {
        Self { time_s, base_mach, max_speed_kms, mdot_outer_msun_yr, floored_cells }
    }
}

/// Checks a run while it is in progress, with the same thresholds as the analysis afterwards.
#[derive(Clone, Debug)]
pub struct HealthMonitor {
    config: Config,
    /// The rows since the last stretch was judged.
    stretch: Vec<Vitals>,
    last_scatter: Option<f64>,
    reported: Vec<&'static str>,
}

impl HealthMonitor {
    /// A monitor that has seen nothing yet.
    pub fn new(config: &Config) -> Self {
        Self { config: config.clone(), stretch: vec![], last_scatter: None, reported: vec![] }
    }

    /// Takes the next row, and returns the checks that fail for the first time.
    ///
    /// A supersonic base and runaway speeds are reported at once. The other faults are judged over
    /// stretches of two acoustic cut-off periods, once the initial gas has left the grid.
    pub fn observe(&mut self, vitals: Vitals) -> Vec<Check> {
        let config = &self.config;
        // One instant counts as a peak and not as a mean, since a strong perturbation can pass Mach 1.
        let instant = BaseMach { mean: 0.0, ..base_mach(&[vitals]) };
        let mut checks = vec![
            base::supersonic(config, instant),
            flow::runaway(config, vitals.max_speed_kms * KMS),
        ];
        if config.init.settle_ks > 0.0 || vitals.time_s >= config.flow_time() {
            self.stretch.push(vitals);
        }
        let length_s = self.stretch.first().map_or(0.0, |first| vitals.time_s - first.time_s);
        if length_s >= PERIODS_PER_STRETCH * config.star.cutoff_period() {
            let rows = std::mem::take(&mut self.stretch);
            let mach = base_mach(&rows);
            let last_scatter = self.last_scatter.replace(mach.scatter);
            if last_scatter.is_some_and(|last| mach.scatter >= DYING_BELOW * last) {
                checks.push(base::ringing(config, mach));
            }
            if checks[0].status != CheckStatus::Fail {
                checks[0] = base::supersonic(config, mach);
            }
            checks.extend([
                base::collapse(config, mach),
                frozen(config, &rows),
                floor(config, &rows),
            ]);
        }
        checks.retain(|check| {
            check.status == CheckStatus::Fail && !self.reported.contains(&check.name)
        });
        for check in &mut checks {
            self.reported.push(check.name);
            check.finding = format!("at {} ks, {}", vitals.time_s.round() / KS, check.finding);
        }
        checks
    }
}

impl Health {
    /// The checks that a history allows, over the default window of a run that ended with its last
    /// row. Ringing and freezing are judged once that window spans an acoustic cut-off period.
    /// `None` for an empty history.
    pub fn of_history(config: &Config, history: &[Vitals]) -> Option<Self> {
        let end_s = history.last()?.time_s;
        let start_s = default_window_start(config, end_s);
        let rows = &history[history.partition_point(|row| row.time_s < start_s)..];
        let mach = base_mach(rows);
        let fastest = rows.iter().map(|row| row.max_speed_kms * KMS).fold(0.0, f64::max);
        let mut checks = vec![
            base::supersonic(config, mach),
            base::collapse(config, mach),
            floor(config, rows),
            flow::runaway(config, fastest),
            base::unresolved(config),
            grid::fixed(config),
        ];
        checks.extend(validity::lateral_damping(config));
        if end_s - start_s >= config.star.cutoff_period() {
            checks.extend([base::ringing(config, mach), frozen(config, rows)]);
        }
        Some(Self { checks })
    }
}

/// The mean and variance of one column of the history, skipping values that an older run did not
/// record.
fn moments(rows: &[Vitals], pick: fn(&Vitals) -> f64) -> Moments {
    let mut moments = Moments::default();
    let known = rows.iter().map(pick).filter(|value| !value.is_nan());
    known.for_each(|value| moments.merge(&Moments::single(value, 1.0)));
    moments
}

fn base_mach(rows: &[Vitals]) -> BaseMach {
    let (mach, all) = (moments(rows, |row| row.base_mach), || rows.iter().map(|row| row.base_mach));
    BaseMach {
        mean: mach.mean,
        scatter: mach.deviation(),
        lowest: all().fold(f64::INFINITY, f64::min),
        highest: all().fold(f64::NEG_INFINITY, f64::max),
    }
}

fn frozen(config: &Config, rows: &[Vitals]) -> Check {
    let rate = moments(rows, |row| row.mdot_outer_msun_yr);
    let is_frozen = rate.deviation() < flow::STEADY_FLUX_SCATTER * rate.mean;
    flow::frozen(config, f64::from(is_frozen), is_frozen)
}

fn floor(config: &Config, rows: &[Vitals]) -> Check {
    let (floored, cells) = (moments(rows, |row| row.floored_cells), config.grid.shape());
    let share = floored.mean / cells.iter().product::<usize>() as f64;
    flow::density_floor(config, if floored.is_empty() { f64::NAN } else { share })
}

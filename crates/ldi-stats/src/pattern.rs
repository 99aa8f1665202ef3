//! The lateral speed of the density pattern, from the shift between neighbouring snapshots.

use ldi_model::Config;
use ldi_model::units::KMS;

use crate::correlation::{Fluctuations, shifted_product};
use crate::sums::MeanCurve;
use crate::value::{Missing, Value};

/// Spacings this near the shortest count as equal to it.
const SPACING_TOLERANCE: f64 = 1e-3;
const WEAKEST_PEAK: f64 = 0.2;
/// A second peak this high, relative to the first, could as well be the true one.
const RIVAL_PEAK: f64 = 0.8;

/// Which pairs of snapshots are compared, and over which shifts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PatternSearch {
    spacing_s: f64,
    /// Shifts run from −reach to reach cells: one more than is searched, to bracket a peak.
    reach: isize,
}

impl PatternSearch {
    pub fn new(config: &Config, times: &[f64]) -> Result<Self, Missing> {
        if config.grid.n_y == 1 {
            return Err(Missing::NoLateralAxis);
        }
        let gaps = times.windows(2).map(|pair| pair[1] - pair[0]);
        let spacing_s = gaps.min_by(f64::total_cmp).ok_or(Missing::OneSnapshot)?;
        let fastest = 1.25 * config.star.rotation_kms.abs() * KMS + 2.0 * config.star.sound_speed();
        let cells = fastest * spacing_s / config.spacing();
        if cells >= 0.5 * config.grid.n_y as f64 {
            return Err(Missing::Aliased);
        }
        Ok(Self { spacing_s, reach: cells.ceil() as isize + 1 })
    }

    pub fn compares(&self, gap_s: f64) -> bool {
        gap_s <= self.spacing_s * (1.0 + SPACING_TOLERANCE)
    }

    /// One row's cross-correlation. Empty where either snapshot is laterally uniform.
    pub fn products(
        &self,
        config: &Config,
        [before, after]: [&Fluctuations; 2],
        row: usize,
    ) -> Vec<f64> {
        let (Some(before), Some(after)) = (before.row(row), after.row(row)) else {
            return Vec::new();
        };
        (-self.reach..=self.reach)
            .map(|shift| shift.rem_euclid(config.grid.n_y as isize) as usize * config.grid.n_z)
            .map(|shift| shifted_product(before, after, shift))
            .collect()
    }

    pub fn speed_kms(&self, config: &Config, products: &MeanCurve) -> Value {
        let curve = products.mean();
        let highest = curve.iter().copied().max_by(f64::total_cmp);
        let highest = highest.ok_or(Missing::LaterallyUniform)?;
        let mut peaks = curve.windows(3).enumerate().filter(|(_, near)| {
            near[1] > near[0] && near[1] >= near[2] && near[1] >= RIVAL_PEAK * highest
        });
        let (start, near) =
            peaks.next().filter(|_| highest >= WEAKEST_PEAK).ok_or(Missing::NoPattern)?;
        if peaks.next().is_some() || near[1] < highest {
            return Err(Missing::Aliased);
        }
        let vertex = 0.5 * (near[0] - near[2]) / (near[0] - 2.0 * near[1] + near[2]);
        let cells = (start as isize + 1 - self.reach) as f64 + vertex;
        Ok(cells * config.spacing() / self.spacing_s / KMS)
    }
}

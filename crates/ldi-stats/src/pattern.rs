//! The lateral speed of the density pattern, from the shift between neighbouring snapshots.

use ldi_model::units::KMS;

use crate::correlation::{Fluctuations, shifted_product};
use crate::mean_curve::MeanCurve;
use crate::selection::Selection;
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
    shape: [usize; 3],
    /// The side of a lateral cell, in cm.
    cell: f64,
    /// The box's lateral speed, in cm/s. The snapshots show the pattern's speed minus this one.
    box_speed: f64,
}

impl PatternSearch {
    pub fn new(Selection { config, mesh, times, .. }: &Selection) -> Result<Self, Missing> {
        let (shape, cell) = (mesh.shape, config.spacing());
        if shape[1] == 1 {
            return Err(Missing::NoLateralAxis);
        }
        let gaps = times.windows(2).map(|pair| pair[1] - pair[0]);
        let spacing_s = gaps.min_by(f64::total_cmp).ok_or(Missing::OneSnapshot)?;
        let (rotation, box_speed) = (config.star.rotation_kms.abs() * KMS, config.box_speed());
        // The gas keeps its r·v_y, and so falls behind a turning box.
        let most = if box_speed == 0.0 { 1.25 } else { 1.25 - mesh.r_rstar(shape[0] - 1).recip() };
        let fastest = most * rotation + 2.0 * config.star.sound_speed();
        let cells = fastest * spacing_s / cell;
        if cells >= 0.5 * shape[1] as f64 {
            return Err(Missing::Aliased);
        }
        Ok(Self { spacing_s, reach: cells.ceil() as isize + 1, shape, cell, box_speed })
    }

    pub fn compares(&self, gap_s: f64) -> bool {
        gap_s <= self.spacing_s * (1.0 + SPACING_TOLERANCE)
    }

    /// One row's cross-correlation. Empty where either snapshot is laterally uniform.
    pub fn products(&self, [before, after]: [&Fluctuations; 2], row: usize) -> Vec<f64> {
        let (Some(before), Some(after)) = (before.row(row), after.row(row)) else {
            return Vec::new();
        };
        (-self.reach..=self.reach)
            .map(|shift| shift.rem_euclid(self.shape[1] as isize) as usize * self.shape[2])
            .map(|shift| shifted_product(before, after, shift))
            .collect()
    }

    pub fn speed_kms(&self, products: &MeanCurve) -> Value {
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
        Ok((cells * self.cell / self.spacing_s + self.box_speed) / KMS)
    }
}

//! An autocorrelation along one axis, and the measures of its width that need no fit.

use crate::mean_curve::MeanCurve;
use crate::mesh::Mesh;
use crate::value::{Missing, Value};

/// The value at a lag of one cell of a Gaussian whose FWHM is one cell.
const ONE_CELL_WIDE: f64 = 1.0 / 16.0;
/// A curve that ends above this without a zero has a tail that its integral would miss.
const LARGEST_TAIL: f64 = 0.1;

/// The autocorrelation of one region along one axis.
pub(crate) struct Correlation {
    /// From lag 0, where it is 1, in steps of one lateral cell.
    pub curve: Result<Vec<f64>, Missing>,
    pub step_rstar: f64,
    /// The side of the region's cells along this axis, in steps.
    pub cell: f64,
}

impl Correlation {
    /// `axis` counts r, y, z. `if_flat` is the reason to give where nothing varies.
    pub fn new(
        mesh: &Mesh,
        axis: usize,
        cell: f64,
        products: &MeanCurve,
        if_flat: Missing,
    ) -> Self {
        let mut curve = products.mean();
        // In a jackknife sample, which omits one block of time, the variance is not exactly 1.
        let variance = curve.first().copied().unwrap_or(0.0);
        curve.iter_mut().for_each(|value| *value /= variance);
        let curve = match axis {
            1 if mesh.shape[1] == 1 => Err(Missing::NoLateralAxis),
            2 if mesh.shape[2] == 1 => Err(Missing::NoZAxis),
            _ if variance > 0.0 => Ok(curve),
            _ => Err(if_flat),
        };
        Self { curve, step_rstar: mesh.spacing_rstar, cell }
    }

    pub fn values(&self) -> Result<&[f64], Missing> {
        self.curve.as_deref().map_err(|&reason| reason)
    }

    pub fn at(&self, lag: usize) -> Option<f64> {
        self.values().ok()?.get(lag).copied()
    }

    pub fn width_at_half_rstar(&self) -> Value {
        Ok(self.width_at_half()? * self.step_rstar)
    }

    pub fn width_at_half_cells(&self) -> Value {
        Ok(self.width_at_half()? / self.cell)
    }

    /// ∫C d(lag), from 0 to the first zero of C, by the trapezoid rule.
    pub fn integral_scale_rstar(&self) -> Value {
        let curve = self.values()?;
        let mut area = 0.0;
        for pair in curve.windows(2) {
            if pair[1] <= 0.0 {
                area += 0.5 * pair[0] * pair[0] / (pair[0] - pair[1]);
                return Ok(area * self.step_rstar);
            }
            area += 0.5 * (pair[0] + pair[1]);
        }
        match curve[curve.len() - 1] <= LARGEST_TAIL {
            true => Ok(area * self.step_rstar),
            false => Err(Missing::TooWide),
        }
    }

    /// Twice the lag of the first crossing of one half, in steps.
    fn width_at_half(&self) -> Value {
        let curve = self.values()?;
        let below = curve.iter().position(|&value| value <= 0.5).ok_or(Missing::TooWide)?;
        let width = 2.0 * (below as f64 - (0.5 - curve[below]) / (curve[below - 1] - curve[below]));
        // Uncorrelated cells would otherwise be given a width of one cell.
        match width < self.cell.max(1.0) / (1.0 - ONE_CELL_WIDE) {
            true => Err(Missing::Unresolved),
            false => Ok(width),
        }
    }
}

//! The two widths of an autocorrelation: of a fitted Gaussian, and of the curve itself.

use std::f64::consts::LN_2;

use ldi_model::config::Grid;

use crate::selection::cells_in;
use crate::sums::MeanCurve;
use crate::value::{Missing, Value};

pub(super) const FITTED_LAGS_RSTAR: f64 = 0.05;
/// A Gaussian this many times wider than the fitted range falls by under 3% across it.
const WIDEST_FIT: f64 = 10.0;

/// The autocorrelation of one region along one axis.
pub(crate) struct Correlation {
    /// From lag 0, where it is 1.
    pub curve: Vec<f64>,
    pub fwhm_rstar: Value,
    pub width_at_half_rstar: Value,
}

impl Correlation {
    /// `axis` counts r, y, z.
    pub fn new(grid: &Grid, axis: usize, products: &MeanCurve) -> Self {
        let mut curve = products.mean();
        // Without one block of time the variance is no longer exactly 1.
        let variance = curve.first().copied().unwrap_or(0.0);
        curve.iter_mut().for_each(|value| *value /= variance);
        let missing = match axis {
            1 if grid.n_y == 1 => Some(Missing::NoLateralAxis),
            2 if grid.n_z == 1 => Some(Missing::NoZAxis),
            _ if variance > 0.0 => None,
            _ => Some(Missing::Smooth),
        };
        if let Some(reason) = missing {
            let (fwhm_rstar, width_at_half_rstar) = (Err(reason), Err(reason));
            return Self { curve: Vec::new(), fwhm_rstar, width_at_half_rstar };
        }
        let fitted = curve.len().min(cells_in(grid, FITTED_LAGS_RSTAR).saturating_add(1));
        Self {
            fwhm_rstar: fitted_width(&curve[..fitted]).map(|cells| cells * grid.spacing_rstar),
            width_at_half_rstar: width_at_half(&curve).map(|cells| cells * grid.spacing_rstar),
            curve,
        }
    }

    pub fn fit_at(&self, lag_rstar: f64) -> Option<f64> {
        self.fwhm_rstar.ok().map(|fwhm| gaussian(lag_rstar, fwhm))
    }
}

fn gaussian(lag: f64, fwhm: f64) -> f64 {
    (-4.0 * LN_2 * (lag / fwhm).powi(2)).exp()
}

/// The least-squares FWHM, in cells. The misfit can have two minima when a narrow peak stands on a
/// plateau, so the whole range is scanned before the scan closes in.
fn fitted_width(curve: &[f64]) -> Value {
    if curve.len() < 2 {
        return Err(Missing::Unresolved);
    }
    let misfit = |log_width: f64| -> f64 {
        let residual = |(lag, value): (usize, &f64)| value - gaussian(lag as f64, log_width.exp());
        curve.iter().enumerate().map(|point| residual(point).powi(2)).sum()
    };
    let widest = WIDEST_FIT * (curve.len() - 1) as f64;
    let (mut low, mut high) = (0.5f64.ln(), (2.0 * widest).ln());
    for steps in [64].into_iter().chain([8; 10]) {
        let step = (high - low) / f64::from(steps);
        let trials = (0..=steps).map(|index| low + f64::from(index) * step);
        let best = trials.map(|trial| (misfit(trial), trial)).min_by(|a, b| a.0.total_cmp(&b.0));
        let centre = best.map_or(low, |(_, trial)| trial);
        (low, high) = (centre - step, centre + step);
    }
    match (0.5 * (low + high)).exp() {
        width if width < 1.0 => Err(Missing::Unresolved),
        width if width > widest => Err(Missing::TooWide),
        width => Ok(width),
    }
}

/// Twice the lag of the first crossing of one half, in cells.
fn width_at_half(curve: &[f64]) -> Value {
    let below = curve.iter().position(|&value| value <= 0.5).ok_or(Missing::TooWide)?;
    // Uncorrelated cells would otherwise be given a width of one cell.
    if below == 1 && curve[1] < gaussian(1.0, 1.0) {
        return Err(Missing::Unresolved);
    }
    Ok(2.0 * (below as f64 - (0.5 - curve[below]) / (curve[below - 1] - curve[below])))
}

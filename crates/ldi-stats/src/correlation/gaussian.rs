//! The Gaussian fitted to an autocorrelation, and how well it fits.

use std::f64::consts::LN_2;

use super::width::Correlation;
use crate::mesh::Mesh;
use crate::minimum::minimum;
use crate::value::{Missing, Value};

pub(super) const FITTED_LAGS_RSTAR: f64 = 0.05;
/// A Gaussian this many times wider than the fitted range falls by under 3% across it.
const WIDEST_FIT: f64 = 10.0;
/// A fit that misses the curve by more than this anywhere does not describe it.
const LARGEST_GOOD_MISFIT: f64 = 0.1;

pub(crate) struct GaussianFit {
    pub fwhm_rstar: Value,
    /// The largest difference between the curve and the Gaussian, over the fitted lags.
    pub misfit: Value,
}

impl GaussianFit {
    pub fn new(mesh: &Mesh, correlation: &Correlation) -> Self {
        let lags = mesh.cells_in(FITTED_LAGS_RSTAR).saturating_add(1);
        let fit = correlation.values().and_then(|curve| {
            let curve = &curve[..curve.len().min(lags)];
            let width = fitted_width(curve, correlation.cell)?;
            let miss = |(lag, value): (usize, &f64)| (value - gaussian(lag as f64, width)).abs();
            Ok((width, curve.iter().enumerate().map(miss).fold(0.0, f64::max)))
        });
        Self {
            fwhm_rstar: fit.map(|(width, _)| width * correlation.step_rstar),
            misfit: fit.map(|(_, misfit)| misfit),
        }
    }

    pub fn at(&self, lag_rstar: f64) -> Option<f64> {
        self.fwhm_rstar.ok().map(|fwhm| gaussian(lag_rstar, fwhm))
    }

    pub fn is_good(&self) -> Result<bool, Missing> {
        self.misfit.map(|misfit| misfit <= LARGEST_GOOD_MISFIT)
    }
}

fn gaussian(lag: f64, fwhm: f64) -> f64 {
    (-4.0 * LN_2 * (lag / fwhm).powi(2)).exp()
}

/// The least-squares FWHM, in steps. The misfit can have two minima when a narrow peak stands on a
/// plateau.
fn fitted_width(curve: &[f64], cell: f64) -> Value {
    if curve.len() < 2 {
        return Err(Missing::Unresolved);
    }
    let misfit = |log_width: f64| -> f64 {
        let residual = |(lag, value): (usize, &f64)| value - gaussian(lag as f64, log_width.exp());
        curve.iter().enumerate().map(|point| residual(point).powi(2)).sum()
    };
    let widest = WIDEST_FIT * (curve.len() - 1) as f64;
    match minimum([0.5f64.ln(), (2.0 * widest).ln()], misfit).exp() {
        width if width < cell.max(1.0) => Err(Missing::Unresolved),
        width if width > widest => Err(Missing::TooWide),
        width => Ok(width),
    }
}

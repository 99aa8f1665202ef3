//! The lateral power spectrum of the density.

use std::sync::Arc;

use ndarray::ArrayView2;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::correlation::SMOOTH_BELOW;
use crate::mean_curve::MeanCurve;
use crate::mesh::Mesh;
use crate::value::{Missing, Value};

/// Splits the variance along y into that of each wavelength.
pub(crate) struct LateralTransform(Arc<dyn Fft<f64>>);

impl LateralTransform {
    pub fn new(mesh: &Mesh) -> Self {
        Self(FftPlanner::new().plan_fft_forward(mesh.shape[1]))
    }

    /// The variance of `plane`/`scale` in the modes with 1, 2, … n_y/2 waves across the box,
    /// averaged over z.
    pub fn variances(&self, plane: ArrayView2<f64>, scale: f64) -> Vec<f64> {
        let (n_y, n_z) = plane.dim();
        let mut lines: Vec<Complex64> = plane.t().iter().map(|rho| (rho / scale).into()).collect();
        self.0.process(&mut lines);
        let variance = |mode: usize| {
            // Every mode but the shortest possible has a twin of negative wavenumber.
            let twins = if 2 * mode == n_y { 1.0 } else { 2.0 };
            let power: f64 = lines.chunks(n_y).map(|line| line[mode].norm_sqr()).sum();
            twins * power / (n_y * n_y * n_z) as f64
        };
        (1..=n_y / 2).map(variance).collect()
    }
}

/// The mean spectrum of a region. Mode m stands for the wavenumbers from m − ½ to m + ½ over the
/// width of the box.
pub(crate) struct Spectrum {
    variances: Vec<f64>,
    box_rstar: f64,
}

impl Spectrum {
    pub fn new(mesh: &Mesh, variances: &MeanCurve) -> Self {
        Self { variances: variances.mean(), box_rstar: mesh.geometry.box_width(1) }
    }

    pub fn modes(&self) -> usize {
        self.variances.len()
    }

    /// 1/λ of the mode at this index, in 1/R*.
    pub fn wavenumber(&self, index: usize) -> f64 {
        (index + 1) as f64 / self.box_rstar
    }

    /// The variance per unit wavenumber, in R*. It depends on neither the cell nor the box.
    pub fn power_rstar(&self, index: usize) -> f64 {
        self.variances[index] * self.box_rstar
    }

    /// The wavelength that has half of the variance on either side.
    pub fn median_wavelength_rstar(&self) -> Value {
        let mut left = 0.5 * self.total()?;
        if left < 0.5 * SMOOTH_BELOW.powi(2) {
            return Err(Missing::LaterallyUniform);
        }
        let mut waves = 0.5;
        for &variance in &self.variances {
            if variance >= left {
                waves += left / variance;
                break;
            }
            (left, waves) = (left - variance, waves + 1.0);
        }
        Ok(self.box_rstar / waves)
    }

    /// The variance in wavelengths longer than this.
    pub fn variance_above(&self, wavelength_rstar: f64) -> Value {
        self.total()?;
        let waves = self.box_rstar / wavelength_rstar;
        if waves < 1.0 {
            return Err(Missing::NarrowBox);
        }
        let share = |index: usize| (waves - (index as f64 + 0.5)).clamp(0.0, 1.0);
        Ok(self.variances.iter().enumerate().map(|(index, part)| share(index) * part).sum())
    }

    fn total(&self) -> Value {
        match self.variances.is_empty() {
            true => Err(Missing::NoLateralAxis),
            false => Ok(self.variances.iter().sum()),
        }
    }
}

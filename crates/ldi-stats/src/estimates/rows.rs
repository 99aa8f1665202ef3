//! The means and dispersions of a range of rows.

use std::ops::Range;

use ldi_model::units::KMS;

use super::entry::{Entry, entry};
use crate::correlation::SMOOTH_BELOW;
use crate::moments::RowMoments;
use crate::selection::Selection;
use crate::sums::Sums;
use crate::value::{Missing, Value};

/// Profiles, averaged over a range of rows.
pub(crate) struct Rows<'a> {
    selection: &'a Selection,
    sums: &'a Sums,
    range: Range<usize>,
}

impl<'a> Rows<'a> {
    pub fn new(selection: &'a Selection, sums: &'a Sums, range: Range<usize>) -> Self {
        Self { selection, sums, range }
    }

    /// The mean of `profile` over these rows, from the time integrals if there are any.
    pub fn mean(&self, profile: impl Fn(&RowMoments) -> f64) -> f64 {
        self.selection.mesh.mean(self.range.clone(), |row| profile(&self.sums.rows()[row]))
    }

    /// The mean of `profile` over these rows, from the snapshots alone.
    pub fn sampled_mean(&self, profile: impl Fn(&RowMoments) -> f64) -> f64 {
        self.selection.mesh.mean(self.range.clone(), |row| profile(&self.sums.sampled_rows[row]))
    }

    pub fn r_rstar(&self) -> f64 {
        self.selection.mesh.mean(self.range.clone(), |row| self.selection.mesh.r_rstar(row))
    }

    pub fn depth_rstar(&self) -> f64 {
        self.selection.mesh.geometry.widths()[self.range.clone()].iter().sum()
    }

    pub fn clumping(&self) -> f64 {
        self.mean(|row| row.rho.clumping())
    }

    pub fn lateral_contrast(&self) -> Value {
        match self.selection.mesh.dimensions() {
            1 => Err(Missing::NoLateralAxis),
            _ if self.range.is_empty() => Err(Missing::OffGrid),
            _ => Ok(self.sampled_mean(|row| row.relative_lateral_variance.mean.sqrt())),
        }
    }

    /// The fraction of the variance of ρ/⟨ρ⟩ that is due to shells. The total is the variance of the
    /// lateral mean (the shells) plus the variance within a row.
    pub fn shell_variance_share(&self) -> Value {
        let total = self.sampled_mean(|row| row.rho.variance() / row.rho.mean.powi(2));
        let lateral = self.sampled_mean(|row| row.lateral_variance.mean / row.rho.mean.powi(2));
        match total > SMOOTH_BELOW.powi(2) {
            true => Ok((1.0 - lateral / total).max(0.0)),
            false => Err(Missing::Smooth),
        }
    }

    /// The lateral Sobolev length r·v_th/⟨v_r⟩, in R*, where v_th is the ions' thermal speed. It is
    /// the clump size that Sundqvist, Owocki & Puls (2018, arXiv:1710.07780) expect.
    pub fn sobolev_length_rstar(&self) -> Value {
        let thermal_speed = self.selection.config.thermal_speed();
        match self.mean(|row| row.v_r.mean) {
            speed if speed > 0.0 => Ok(self.r_rstar() * thermal_speed / speed),
            _ => Err(Missing::NoOutflow),
        }
    }

    /// The statistics that a single row has too.
    #[rustfmt::skip]
    pub fn entries(&self) -> Vec<Entry> {
        let kms = |profile: fn(&RowMoments) -> f64| Ok(self.mean(profile) / KMS);
        let v_z_dispersion = match self.selection.mesh.shape[2] {
            1 => Err(Missing::NoZAxis),
            _ => kms(|row| row.v_z.deviation()),
        };
        vec![
            entry("clumping", "1", "clumping factor", Ok(self.clumping())),
            entry("rho_mean_gcm3", "g/cm3", "mean density", Ok(self.mean(|row| row.rho.mean))),
            entry("v_r_mean_kms", "km/s", "volume-weighted mean v_r", kms(|row| row.v_r.mean)),
            entry("v_r_mass_weighted_kms", "km/s", "mass-weighted mean v_r", kms(|row| row.flux.mean / row.rho.mean)),
            entry("v_r_dispersion_kms", "km/s", "volume-weighted dispersion of v_r", kms(|row| row.v_r.deviation())),
            entry("v_y_dispersion_kms", "km/s", "volume-weighted dispersion of v_y", kms(|row| row.v_y.deviation())),
            entry("v_z_dispersion_kms", "km/s", "volume-weighted dispersion of v_z", v_z_dispersion),
            entry("lateral_contrast", "1", "rms density contrast along a row", self.lateral_contrast()),
            entry("sobolev_length_rstar", "R*", "lateral Sobolev length", self.sobolev_length_rstar()),
            entry("v_r_dispersion_mass_weighted_kms", "km/s", "mass-weighted dispersion of v_r", Ok(self.sampled_mean(|row| row.v_r_by_mass.deviation()) / KMS)),
        ]
    }
}

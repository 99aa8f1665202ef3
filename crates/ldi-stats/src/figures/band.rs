//! The figures of a range of radii.

use std::f64::consts::PI;
use std::ops::Range;

use ldi_model::Config;
use ldi_model::units::KMS;

use super::{Entry, Estimate, entry};
use crate::correlation::Correlation;
use crate::moments::{Moments, RowMoments, mean, volume_mass_loss_rate};
use crate::value::{Missing, Value};

/// Profiles, averaged over a range of rows.
pub(crate) struct Rows<'a> {
    config: &'a Config,
    moments: &'a [RowMoments],
    range: Range<usize>,
}

impl Rows<'_> {
    pub fn mean(&self, profile: impl Fn(&RowMoments) -> f64) -> f64 {
        mean(self.moments[self.range.clone()].iter().map(profile))
    }

    pub fn r_rstar(&self) -> f64 {
        mean(self.range.clone().map(|row| self.config.grid.r_rstar(row)))
    }

    pub fn clumping(&self) -> f64 {
        self.mean(|row| row.rho.clumping())
    }

    pub fn lateral_contrast(&self) -> Value {
        match self.config.grid.n_y * self.config.grid.n_z {
            1 => Err(Missing::NoLateralAxis),
            _ if self.range.is_empty() => Err(Missing::OffGrid),
            _ => Ok(self.mean(|row| row.lateral_variance.mean.sqrt())),
        }
    }

    /// The lateral Sobolev length r·v_th/v.
    fn sobolev_length_rstar(&self) -> Value {
        match self.mean(|row| row.v_r.mean) {
            speed if speed > 0.0 => Ok(self.r_rstar() * self.config.thermal_speed() / speed),
            _ => Err(Missing::NoOutflow),
        }
    }

    /// The figures that a single row has too.
    #[rustfmt::skip]
    pub fn entries(&self) -> Vec<Entry> {
        let kms = |profile: fn(&RowMoments) -> f64| Ok(self.mean(profile) / KMS);
        let v_z_dispersion = match self.config.grid.n_z {
            1 => Err(Missing::NoZAxis),
            _ => kms(|row| row.v_z.deviation()),
        };
        vec![
            entry("clumping", "1", "clumping factor", Ok(self.clumping())),
            entry("rho_mean_gcm3", "g/cm3", "mean density", Ok(self.mean(|row| row.rho.mean))),
            entry("v_r_mean_kms", "km/s", "mean v_r", kms(|row| row.v_r.mean)),
            entry("v_r_mass_weighted_kms", "km/s", "mass-weighted v_r", kms(|row| row.flux.mean / row.rho.mean)),
            entry("v_r_dispersion_kms", "km/s", "dispersion of v_r", kms(|row| row.v_r.deviation())),
            entry("v_y_dispersion_kms", "km/s", "dispersion of v_y", kms(|row| row.v_y.deviation())),
            entry("v_z_dispersion_kms", "km/s", "dispersion of v_z", v_z_dispersion),
            entry("lateral_contrast", "1", "rms density contrast along a row", self.lateral_contrast()),
            entry("sobolev_length_rstar", "R*", "lateral Sobolev length", self.sobolev_length_rstar()),
        ]
    }
}

/// A steady base has a lateral contrast of about 1e-5 from rounding, and that drifts too.
const FAINTEST_PATTERN: f64 = 1e-3;

impl Estimate<'_> {
    pub fn rows(&self, range: Range<usize>) -> Rows<'_> {
        Rows { config: self.config, moments: &self.sums.rows, range }
    }

    pub fn region_rows(&self, region: usize) -> Rows<'_> {
        self.rows(self.regions[region].clone())
    }

    /// Along r, y and z.
    pub fn correlations(&self, region: usize) -> [Correlation; 3] {
        let products = &self.sums.regions[region].correlations;
        [0, 1, 2].map(|axis| Correlation::new(&self.config.grid, axis, &products[axis]))
    }

    pub fn pattern_speed_kms(&self, region: usize) -> Value {
        if self.region_rows(region).lateral_contrast()? < FAINTEST_PATTERN {
            return Err(Missing::LaterallyUniform);
        }
        self.pattern_search?.speed_kms(self.config, &self.sums.regions[region].pattern)
    }
}

#[rustfmt::skip]
pub(crate) fn band_figures(estimate: &Estimate, region: usize) -> Vec<Entry> {
    let (config, sums) = (estimate.config, &estimate.sums.regions[region]);
    let rows = estimate.region_rows(region);
    let [radial, lateral, z] = estimate.correlations(region);
    let clumping = rows.clumping();
    let rho_clump = clumping * rows.mean(|row| row.rho.mean);
    let size_rstar = lateral.fwhm_rstar.and_then(|lateral| Ok(0.5 * (lateral + radial.fwhm_rstar?)));
    let cube = |length_rstar: f64| (length_rstar * config.star.radius()).powi(3);
    let mass = size_rstar.map(|size| cube(size) * rho_clump);

    // Sundqvist, Owocki & Puls (2018): ℓ_Sob³ f_cl Ṁ/(4πr²v) = v_th³ Ṁ f_cl r/(4πv⁴).
    let area = 4.0 * PI * (rows.r_rstar() * config.star.radius()).powi(2);
    let rho_steady = volume_mass_loss_rate(config, &estimate.sums.rows) / (area * rows.mean(|row| row.v_r.mean));
    let sobolev_mass = match rho_steady > 0.0 {
        true => rows.sobolev_length_rstar().map(|length| cube(length) * clumping * rho_steady),
        false => Err(Missing::NoOutflow),
    };
    let over_clumps = |sum: &Moments| match (sum.is_empty(), sums.clump_size_rstar.is_empty()) {
        (false, _) => Ok(sum.mean),
        (true, false) => Err(Missing::NoLateralAxis),
        (true, true) => Err(Missing::NoClumps),
    };

    let mut entries = rows.entries();
    entries.extend([
        entry("rho_clump_gcm3", "g/cm3", "clumping factor times mean density", Ok(rho_clump)),
        entry("fwhm_lateral_rstar", "R*", "FWHM of the lateral correlation", lateral.fwhm_rstar),
        entry("fwhm_radial_rstar", "R*", "FWHM of the radial correlation", radial.fwhm_rstar),
        entry("fwhm_z_rstar", "R*", "FWHM of the z correlation", z.fwhm_rstar),
        entry("width_at_half_lateral_rstar", "R*", "width of the lateral correlation at 1/2", lateral.width_at_half_rstar),
        entry("width_at_half_radial_rstar", "R*", "width of the radial correlation at 1/2", radial.width_at_half_rstar),
        entry("width_at_half_z_rstar", "R*", "width of the z correlation at 1/2", z.width_at_half_rstar),
        entry("clump_mass_g", "g", "clump mass from the FWHM", mass),
        entry("clump_mass_sobolev_g", "g", "clump mass from the Sobolev length", sobolev_mass),
        entry("porosity_length_rstar", "R*", "porosity length", size_rstar.map(|size| (clumping - 1.0) * size)),
        entry("pattern_speed_kms", "km/s", "lateral pattern speed", estimate.pattern_speed_kms(region)),
        entry("catalogue_size_rstar", "R*", "mean size of whole clumps", over_clumps(&sums.clump_size_rstar)),
        entry("catalogue_mass_g", "g", "mean mass of whole clumps", over_clumps(&sums.clump_mass_g)),
        entry("catalogue_aspect_ratio", "1", "mean aspect ratio of whole clumps", over_clumps(&sums.clump_aspect_ratio)),
        entry("catalogue_mass_fraction", "1", "share of the mass above the contrast", Ok(sums.clumped_mass.mean / sums.mass.mean)),
    ]);
    entries
}

//! The turbulent photosphere: where it lies, and how fast an OB star's is observed to move.

use std::ops::RangeInclusive;

use crate::config::{Config, Star};
use crate::units::KMS;

/// The bottom and the top of the stirred layer, in scale heights above R*.
const LAYER_HEIGHTS: [f64; 2] = [2.0, 12.0];
const DAY_S: f64 = 86_400.0;

/// The stars of the two fits below span these temperatures, in K, and values of log₁₀ ℒ.
const FITTED_TEFF_K: RangeInclusive<f64> = 16e3..=46e3;
const FITTED_LOG_LUMINOSITY: RangeInclusive<f64> = 3.3..=4.35;

impl Star {
    /// The spectroscopic luminosity ℒ = T_eff⁴/g in solar units, which equals L/M.
    fn spectroscopic_luminosity(&self) -> f64 {
        self.luminosity_lsun / self.mass_msun
    }

    /// `scale` · (T_eff/35 kK)^a · (ℒ/10⁴)^b. Both fits are ours, to the 39 Galactic stars with
    /// log ℒ > 3.3 of Bowman et al. (2020, A&A 640, A36).
    fn fit(&self, scale: f64, a: f64, b: f64) -> f64 {
        scale
            * (self.effective_temperature() / 35e3).powf(a)
            * (self.spectroscopic_luminosity() / 1e4).powf(b)
    }

    /// The radial-tangential macroturbulence of such stars, in km/s. They scatter by 0.09 dex.
    pub(crate) fn typical_v_macro_kms(&self) -> f64 {
        self.fit(79.0, 0.47, 0.27)
    }

    /// The characteristic frequency of the red noise in their light curves. They scatter by 0.15 dex.
    pub(crate) fn typical_nu_char_per_day(&self) -> f64 {
        self.fit(2.1, 2.06, -0.40)
    }

    /// Says how this star differs from those of the fits, if it does.
    pub(crate) fn outside_turbulence_fits(&self) -> Option<String> {
        let (teff, log_l) = (self.effective_temperature(), self.spectroscopic_luminosity().log10());
        if !FITTED_TEFF_K.contains(&teff) {
            let (least, most) = FITTED_TEFF_K.into_inner();
            Some(format!("stars of {least} to {most} K, but this star has {teff:.0} K"))
        } else if !FITTED_LOG_LUMINOSITY.contains(&log_l) {
            let (least, most) = FITTED_LOG_LUMINOSITY.into_inner();
            Some(format!(
                "stars with log(L/M) from {least} to {most}, but this star has {log_l:.2}"
            ))
        } else {
            None
        }
    }
}

impl Config {
    /// The radii of the bottom and the top of the stirred layer, in R*; `None` without
    /// `boundary.stirring`. The gas up to the top is photosphere, and no wind.
    pub fn stirred_layer_rstar(&self) -> Option<[f64; 2]> {
        let radius = |heights: f64| 1.0 + heights * self.star.scale_height_rstar();
        self.boundary.stirring.then(|| LAYER_HEIGHTS.map(radius))
    }

    /// The rms of each component of the stirring velocity, in cm/s. A radial-tangential profile of
    /// width v_macro has the variance (v_macro/2)² in each direction.
    #[doc(hidden)]
    pub fn stirring_speed(&self) -> f64 {
        self.star.v_macro_kms * KMS / 2.0
    }

    /// 1/ν_char, in s.
    #[doc(hidden)]
    pub fn stirring_period(&self) -> f64 {
        DAY_S / self.star.nu_char_per_day
    }
}

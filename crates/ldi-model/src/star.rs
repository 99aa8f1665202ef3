//! Quantities that follow from the star alone, in cgs.

use std::f64::consts::PI;

use crate::composition::Composition;
use crate::config::Star;
use crate::units::{KMS, SOLAR_GM, SOLAR_LUMINOSITY, SOLAR_RADIUS, SPEED_OF_LIGHT};

/// The IAU 2015 nominal value, in K.
const SOLAR_TEMPERATURE: f64 = 5772.0;

impl Star {
    /// R*, in cm.
    pub fn radius(&self) -> f64 {
        self.radius_rsun * SOLAR_RADIUS
    }

    /// Ṁ = 4πr²ρv, in g/s, for the mass flux ρv in g/(cm² s).
    #[doc(hidden)]
    pub fn mass_loss_rate(&self, r_rstar: f64, mass_flux: f64) -> f64 {
        4.0 * PI * (r_rstar * self.radius()).powi(2) * mass_flux
    }

    /// The isothermal sound speed a, in cm/s.
    pub fn sound_speed(&self) -> f64 {
        self.sound_speed_kms * KMS
    }

    /// GM(1 − Γe), in cm³/s².
    pub fn effective_gm(&self) -> f64 {
        self.mass_msun * SOLAR_GM * (1.0 - self.eddington_factor)
    }

    /// κe = 4πGMcΓe/L, in cm²/g.
    pub fn electron_opacity(&self) -> f64 {
        4.0 * PI * self.mass_msun * SOLAR_GM * SPEED_OF_LIGHT * self.eddington_factor
            / (self.luminosity_lsun * SOLAR_LUMINOSITY)
    }

    /// The mass-loss rate, in g/s, at which a wind of terminal speed `v_inf`, in cm/s, turns opaque:
    /// its electron-scattering depth κe Ṁ/(4πR* v∞) is then 1.
    #[doc(hidden)]
    pub fn opaque_mass_loss_rate(&self, v_inf: f64) -> f64 {
        4.0 * PI * self.radius() * v_inf / self.electron_opacity()
    }

    /// The effective escape speed from the surface, in cm/s.
    pub fn escape_speed(&self) -> f64 {
        (2.0 * self.effective_gm() / self.radius()).sqrt()
    }

    /// The pressure scale height at the surface, a²R*/(GM(1 − Γe)), in R*.
    pub fn scale_height_rstar(&self) -> f64 {
        2.0 * (self.sound_speed() / self.escape_speed()).powi(2)
    }

    /// The acoustic cut-off period 4πH/a, in s, at which the subsonic layer rings.
    pub fn cutoff_period(&self) -> f64 {
        4.0 * PI * self.scale_height_rstar() * self.radius() / self.sound_speed()
    }

    /// T_eff, in K: as given, or else from the luminosity and the radius.
    pub fn effective_temperature(&self) -> f64 {
        match self.teff_k > 0.0 {
            true => self.teff_k,
            false => SOLAR_TEMPERATURE * (self.luminosity_lsun.sqrt() / self.radius_rsun).sqrt(),
        }
    }

    /// log₁₀ of GM/R*² in cm/s², without the electrons' share.
    pub fn log_gravity(&self) -> f64 {
        (self.mass_msun * SOLAR_GM / self.radius().powi(2)).log10()
    }

    /// L/R*², in solar units, of the given `teff_k`.
    pub(crate) fn given_flux(&self) -> f64 {
        (self.teff_k / SOLAR_TEMPERATURE).powi(4)
    }

    /// M/R*², in solar units, of the given `log_g`.
    pub(crate) fn given_gravity(&self) -> f64 {
        10f64.powf(self.log_g) * SOLAR_RADIUS.powi(2) / SOLAR_GM
    }

    /// κe of the gas at the surface, in cm²/g, whatever `eddington_factor` is.
    pub(crate) fn plasma_opacity(&self) -> f64 {
        Composition::at_surface(self).electron_opacity()
    }

    /// The Eddington factor Γe = κe L/(4πGMc), with κe from `plasma_opacity`.
    pub(crate) fn plasma_eddington_factor(&self) -> f64 {
        self.plasma_opacity() * self.luminosity_lsun * SOLAR_LUMINOSITY
            / (4.0 * PI * self.mass_msun * SOLAR_GM * SPEED_OF_LIGHT)
    }

    /// The isothermal sound speed of the gas at the surface, at T_eff, in cm/s.
    pub(crate) fn plasma_sound_speed(&self) -> f64 {
        Composition::at_surface(self).sound_speed(self.effective_temperature())
    }
}

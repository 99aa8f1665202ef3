//! The tables of settings and their defaults. `keys.rs` says what each key means.

use ldi_model::config::Star;
use ldi_model::units::{BOLTZMANN, KMS, PROTON_MASS};
use ldi_model::{Composition, Config};
use ldi_stats::{BetaLaw, MeanWind};

use super::named_lines::NamedLine;
use super::words::{Medium, Normalize, Unit};

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub sphere: Sphere,
    /// The first UV line, and any further ones.
    pub uv: Uv,
    pub further_uv: Vec<Uv>,
    pub halpha: Halpha,
    pub xray: Xray,
    pub orbit: Orbit,
    pub broadening: Broadening,
    pub spectrum: Reading,
    pub photosphere: Reading,
    pub series: Series,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sphere {
    pub seed: u64,
    pub views: usize,
    pub rays: usize,
    pub patch_deg: Option<f64>,
    pub map_rstar: f64,
    pub memory_gb: f64,
    pub inclination_deg: f64,
    pub helium: Option<f64>,
    pub smoothing: f64,
    pub fit_from_rstar: Option<f64>,
    pub inner_rstar: Option<f64>,
    pub outer_rstar: f64,
    pub outer_structure: bool,
    pub beta: Option<f64>,
    pub v_inf_kms: Option<f64>,
    pub outer_clumping: Option<f64>,
    pub velocity_range: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Uv {
    pub line: NamedLine,
    pub rest_angstrom: Option<f64>,
    pub kappa0: Option<f64>,
    pub ion_fraction: Option<f64>,
    pub abundance: Option<f64>,
    pub doublet_kms: Option<f64>,
    pub doublet_ratio: f64,
    pub doppler_kms: f64,
    pub step_kms: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Halpha {
    pub temperature_k: Option<f64>,
    pub radiation_k: Option<f64>,
    pub doppler_kms: Option<f64>,
    pub step_kms: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Xray {
    pub rest_angstrom: Option<f64>,
    pub opacity_cm2g: f64,
    pub onset_rstar: f64,
    pub q: f64,
    pub porosity_rstar: f64,
    pub doppler_kms: f64,
    pub step_kms: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Orbit {
    pub radius_rstar: f64,
    pub mass_msun: f64,
    pub samples: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Broadening {
    pub vsini_kms: f64,
    pub limb_darkening: f64,
    pub v_macro_kms: f64,
    pub resolving_power: Option<f64>,
    pub radial_velocity_kms: f64,
}

/// How to interpret a spectrum from a file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    pub unit: Unit,
    pub medium: Medium,
    pub normalize: Normalize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub epochs: usize,
    pub rays: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            sphere: Sphere {
                seed: 1,
                views: 4,
                rays: 4000,
                patch_deg: None,
                map_rstar: 1.5,
                memory_gb: 2.0,
                inclination_deg: 90.0,
                helium: None,
                smoothing: MeanWind::DEFAULT_SMOOTHING,
                fit_from_rstar: None,
                inner_rstar: None,
                outer_rstar: 100.0,
                outer_structure: true,
                beta: None,
                v_inf_kms: None,
                outer_clumping: None,
                velocity_range: 1.5,
            },
            uv: Uv {
                line: NamedLine::default(),
                rest_angstrom: None,
                kappa0: None,
                ion_fraction: None,
                abundance: None,
                doublet_kms: None,
                doublet_ratio: 0.5,
                doppler_kms: 20.0,
                step_kms: 20.0,
            },
            further_uv: Vec::new(),
            halpha: Halpha {
                temperature_k: None,
                radiation_k: None,
                doppler_kms: None,
                step_kms: 20.0,
            },
            xray: Xray {
                rest_angstrom: None,
                opacity_cm2g: 100.0,
                onset_rstar: 1.5,
                q: 0.0,
                porosity_rstar: 0.02,
                doppler_kms: 50.0,
                step_kms: 50.0,
            },
            orbit: Orbit { radius_rstar: 1.8, mass_msun: 1.4, samples: 200 },
            broadening: Broadening {
                vsini_kms: 0.0,
                limb_darkening: 0.6,
                v_macro_kms: 0.0,
                resolving_power: None,
                radial_velocity_kms: 0.0,
            },
            spectrum: Reading::default(),
            photosphere: Reading::default(),
            series: Series { epochs: 32, rays: 16_000 },
        }
    }
}

impl Sphere {
    pub(crate) fn fit_from_rstar(&self, config: &Config) -> f64 {
        self.fit_from_rstar.unwrap_or_else(|| BetaLaw::default_fit_from_rstar(config))
    }

    /// The radius at which the wind begins, in R*: by default, the top of the stirred layer. That
    /// layer imitates the photosphere, and the cells below it are denser still. Neither is wind, and
    /// our radiative transfer has no continuum opacity that would hide them.
    pub(crate) fn inner_rstar(&self, config: &Config) -> f64 {
        self.inner_rstar.or(config.stirred_layer_rstar().map(|[_, top]| top)).unwrap_or(1.0)
    }

    pub(crate) fn helium(&self, star: &Star) -> f64 {
        self.helium.unwrap_or(star.helium)
    }

    /// Treats helium as fully ionised even in a B star, because the departure coefficients of Hα are
    /// those of an O star and assume full ionisation.
    pub(crate) fn composition(&self, star: &Star) -> Composition {
        Composition::fully_ionised(self.helium(star))
    }
}

impl Uv {
    /// κ0, unless it follows from the ion fraction.
    pub(crate) fn fixed_kappa0(&self) -> Option<f64> {
        self.ion_fraction.is_none().then_some(self.kappa0.unwrap_or(1.0))
    }

    pub(crate) fn rest_angstrom(&self) -> Option<f64> {
        self.rest_angstrom.or(self.line.data().map(|ion| ion.rest_angstrom))
    }

    pub(crate) fn doublet_kms(&self) -> f64 {
        self.doublet_kms.or(self.line.data().map(|ion| ion.doublet_kms)).unwrap_or(0.0)
    }
}

impl Halpha {
    pub(crate) fn temperature_k(&self, star: &Star) -> f64 {
        self.temperature_k.unwrap_or(0.75 * star.effective_temperature())
    }

    pub(crate) fn radiation_k(&self, star: &Star) -> f64 {
        self.radiation_k.unwrap_or(0.77 * star.effective_temperature())
    }

    pub(crate) fn doppler_kms(&self, star: &Star) -> f64 {
        let thermal = (2.0 * BOLTZMANN * self.temperature_k(star) / PROTON_MASS).sqrt();
        self.doppler_kms.unwrap_or(thermal / KMS)
    }
}

//! The composition of the gas: hydrogen and helium, with metals too rare to count for mass or electrons.

use crate::config::Star;
use crate::units::{BOLTZMANN, PROTON_MASS};

/// Thomson's cross-section over the proton's mass, in cm²/g: the opacity of ionised hydrogen.
pub(crate) const HYDROGEN_OPACITY: f64 = 0.398;
/// The effective temperature, in K, from which a star's helium is taken to be doubly ionised.
const HELIUM_III_TEMPERATURE: f64 = 30_000.0;

/// Ionised hydrogen with Y helium atoms for each hydrogen atom, each of which has lost I electrons.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Composition {
    /// Y.
    helium: f64,
    /// I.
    electrons_per_helium: f64,
}

impl Composition {
    /// The gas at a star's surface, which sets Γe and the sound speed: I = 2 from 30 kK on, and
    /// I = 1 in cooler stars.
    pub fn at_surface(star: &Star) -> Self {
        let is_hot = star.effective_temperature() >= HELIUM_III_TEMPERATURE;
        Self { helium: star.helium, electrons_per_helium: if is_hot { 2.0 } else { 1.0 } }
    }

    /// Gas with I = 2, whatever the star. Shock-heated gas is so, and the Hα opacity assumes it.
    pub fn fully_ionised(helium: f64) -> Self {
        Self { helium, electrons_per_helium: 2.0 }
    }

    /// The mass for each hydrogen atom, 1 + 4Y, in proton masses.
    pub fn mass_per_hydrogen(self) -> f64 {
        1.0 + 4.0 * self.helium
    }

    /// n_e/n_H = 1 + IY.
    pub fn electrons_per_hydrogen(self) -> f64 {
        1.0 + self.electrons_per_helium * self.helium
    }

    /// n_H = ρ/((1 + 4Y) m_p), in cm⁻³, for ρ in g/cm³.
    pub fn hydrogen_density(self, rho: f64) -> f64 {
        rho / (self.mass_per_hydrogen() * PROTON_MASS)
    }

    /// n_e n_H, in cm⁻⁶, for ρ in g/cm³.
    pub fn electron_proton_pairs(self, rho: f64) -> f64 {
        self.electrons_per_hydrogen() * self.hydrogen_density(rho).powi(2)
    }

    /// Σ n Z² over the ions, for each hydrogen atom: 1 + I²Y. Bremsstrahlung is proportional to it.
    pub(crate) fn squared_charge_per_hydrogen(self) -> f64 {
        1.0 + self.electrons_per_helium.powi(2) * self.helium
    }

    /// κe = 0.398 (1 + IY)/(1 + 4Y) cm²/g.
    pub(crate) fn electron_opacity(self) -> f64 {
        HYDROGEN_OPACITY * self.electrons_per_hydrogen() / self.mass_per_hydrogen()
    }

    /// The isothermal sound speed a = √(kT/μm_p), in cm/s, for T in K.
    pub(crate) fn sound_speed(self, temperature_k: f64) -> f64 {
        (BOLTZMANN * temperature_k / (self.molecular_weight() * PROTON_MASS)).sqrt()
    }

    /// The inverse: T = μ m_p a²/k.
    pub(crate) fn temperature_k(self, sound_speed: f64) -> f64 {
        self.molecular_weight() * PROTON_MASS * sound_speed.powi(2) / BOLTZMANN
    }

    /// μ = (1 + 4Y)/(2 + (1 + I)Y).
    fn molecular_weight(self) -> f64 {
        self.mass_per_hydrogen() / (2.0 + (1.0 + self.electrons_per_helium) * self.helium)
    }
}

//! The keys whose values only trial runs can find. Until the trials have run, these keys hold
//! estimates.

use super::basis::Basis;
use super::draft::Draft;
use super::errors::Via;
use super::forms::{Config, Request};
use super::keys::KEYS;
use super::source::Source;

#[doc(hidden)]
impl Config {
    /// The keys that still hold estimates.
    pub fn keys_to_find(&self) -> Vec<&'static str> {
        let names = KEYS.iter().map(|key| key.name);
        names.filter(|name| self.source(name) == Some(Source::Estimated)).collect()
    }

    /// Whether a trial run must find the mean wind that the riding grid follows.
    pub fn needs_riding_trial(&self) -> bool {
        !self.keys_from(Basis::RidingTrial).is_empty()
    }

    /// This request, with the values that trial runs found for a stored model in place of its estimates.
    pub fn with_found_in(&self, stored: &Self) -> Request {
        self.adopt(&self.keys_to_find(), stored)
    }

    /// This request, with a trial run's mean wind in place of its estimates for the riding grid.
    pub fn riding_on(&self, speed_kms: f64, beta: f64) -> Request {
        let mut found = self.clone();
        (found.grid.riding_speed_kms, found.grid.riding_beta) = (speed_kms, beta);
        self.adopt(&self.keys_from(Basis::RidingTrial), &found)
    }

    pub(super) fn keys_from(&self, basis: Basis) -> Vec<&'static str> {
        KEYS.iter().map(|key| key.name).filter(|name| self.basis(name) == Some(basis)).collect()
    }

    /// Returns this model's request, with the keys in `names` copied from `found` and marked as trial
    /// results.
    pub(super) fn adopt(&self, names: &[&str], found: &Self) -> Request {
        let mut request = self.request();
        request.copy_keys(found, KEYS.iter().filter(|key| names.contains(&key.name)), Via::Trial);
        request
    }
}

impl Draft<'_> {
    /// Treats a 0 in the riding grid's keys as left out. A stored model with a fixed grid has 0 there.
    pub fn leave_out_unset_riding_keys(&mut self) {
        let grid = &self.config.grid;
        for (key, value) in [
            ("grid.riding_speed_kms", grid.riding_speed_kms),
            ("grid.riding_beta", grid.riding_beta),
        ] {
            if value == 0.0 && !self.refused.contains(key) {
                self.origins.remove(key);
            }
        }
    }
}

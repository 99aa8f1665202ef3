//! The ways to get a checked [`Config`]. Each makes a [`Request`] and resolves it.

use super::errors::{ConfigErrors, Fault, Origin};
use super::forms::{Config, Request};

const IN_MEMORY: &str = "the configuration";

impl Config {
    /// Reads the TOML in `bytes`, applies each `table.key=value` of `sets` in turn, fills in what
    /// was left out and checks the result. `name` stands for the file in messages.
    ///
    /// It makes no trial runs, so keys that need one hold [estimates](super::Source::Estimated).
    pub fn load(name: &str, bytes: &[u8], sets: &[String]) -> Result<Self, ConfigErrors> {
        Request::parse(name, bytes, sets).resolve()
    }

    /// Brings the keys that follow others up to date after fields were edited, and checks the result.
    ///
    /// A key that was left out, and has not been edited since, is derived again. In `Config::default()`
    /// every key counts as left out, so a key that stays at its default follows the other keys. The
    /// exception is a radius that `teff_k` or `log_g` needs. To hold a key at its default, use
    /// [`request`](Self::request) and [`Request::set`].
    pub fn resolve(&self) -> Result<Self, ConfigErrors> {
        let mut request = self.request();
        request.resolve().or_else(|faults| {
            request.set(|config| &mut config.star.radius_rsun, self.star.radius_rsun);
            request.resolve().map_err(|_| faults)
        })
    }

    /// Checks that the solver can run this model: every key is in range, and no keys conflict.
    pub fn check(&self) -> Result<(), ConfigErrors> {
        if Self::load(IN_MEMORY, self.to_toml().as_bytes(), &[])? == *self {
            return Ok(());
        }
        let message = "the grid does not match the star that the other keys describe; call \
                       `Config::resolve` after editing";
        Err(ConfigErrors::new(IN_MEMORY, vec![Fault::in_text(Origin::File, message.to_owned())]))
    }
}

//! Warns of derived keys that keep outdated values when another key of a stored model is overridden.
//!
//! A stored file gives every key, so none follows the others any more. Turning `gas.energy` on, for
//! example, keeps the isothermal model's `lines.q_max`, and gives a small fraction of the X-rays.

use super::compare::Difference;
use super::errors::{Origin, Via};
use super::followers;
use super::forms::{Config, Request};
use super::keys::{KEYS, Key};

/// The tables whose keys change the wind. The stored state fixes the grid, and times may change freely.
const PHYSICS: [&str; 4] = ["star", "lines", "boundary", "radiation"];

impl Config {
    /// A warning if this model, which is `stored` with some keys overridden, keeps values that a new
    /// model with those keys would not have.
    #[doc(hidden)]
    pub fn stale_keys_warning(&self, stored: &Self) -> Option<String> {
        let overrides = self.request().origins;
        let is_overridden = |key: &Key| overrides.get(key.name).is_some_and(Origin::is_override);
        let mut request = Request::default();
        let kept = KEYS.iter().filter(|key| is_overridden(key) || !stored.may_have_followed(key));
        request.copy_keys(self, kept, Via::Program);

        let stale = self.differences(&request.resolve().ok()?);
        let lines = stale.iter().map(|Difference { key, ours, theirs }| {
            format!("\n  {key} stays {ours}, but would be {theirs}")
        });
        (!stale.is_empty()).then(|| {
            format!(
                "the keys of a stored model do not follow --set, so this is not the model that \
                 ldi-init would make from a preset; start from the preset, or set these too:{}",
                lines.collect::<String>()
            )
        })
    }

    /// Whether a key of the physics has the value that leaving it out would give.
    fn may_have_followed(&self, key: &Key) -> bool {
        let is_of_targets = self.has_target() && matches!(key.name, "lines.q_bar" | "lines.q0");
        let has_rule = followers::all().any(|follower| follower.key == key.name);
        let mut left_out = self.clone();
        match self.follower_of(key.name) {
            Some(follower) => (follower.set)(&mut left_out),
            None => (key.copy)(&Self::default(), &mut left_out),
        }
        PHYSICS.contains(&key.table) && has_rule && !is_of_targets && left_out == *self
    }
}

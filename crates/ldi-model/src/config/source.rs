//! Where each value of a resolved configuration came from.

use super::basis::Basis;
use super::errors::{Origin, Via};
use super::forms::{Config, Request};
use super::keys::{KEYS, Key, key_named};

/// Where the value of a key came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The key was left out, and has its default.
    Default,
    /// A file, a `--set` or a program gave it. A stored file gives every key.
    Given,
    /// The key was left out, and follows from others.
    Derived,
    /// Only a trial run can find the value, and none has been made: this is a first estimate.
    Estimated,
    /// A trial run found it.
    Trial,
}

impl Config {
    /// Where the value of `table.key` came from; `None` if there is no such key. A field that has
    /// been edited counts as given.
    pub fn source(&self, name: &str) -> Option<Source> {
        let key = key_named(name)?;
        let origin = self.pedigree.0.as_ref().and_then(|resolution| resolution.origins.get(name));
        Some(match (origin, self.basis(name)) {
            _ if self.is_edited(key) => Source::Given,
            (Some(Origin::Override(_, Via::Trial)), _) => Source::Trial,
            (Some(_), _) => Source::Given,
            (None, Some(Basis::TargetTrials | Basis::RidingTrial)) => Source::Estimated,
            (None, Some(Basis::Key(_) | Basis::Formula(_))) => Source::Derived,
            (None, None) => Source::Default,
        })
    }

    /// The request that this configuration was resolved from, with the fields that have been edited
    /// since. It keeps what trial runs found, unless the star has been edited.
    ///
    /// An edit shows only as a changed value. To hold a key at the value that it has, use
    /// [`Request::set`].
    pub fn request(&self) -> Request {
        let resolution = self.pedigree.0.as_ref();
        let mut request = resolution.map_or_else(Request::default, |it| it.request.clone());
        let edited: Vec<&Key> = KEYS.iter().filter(|key| self.is_edited(key)).collect();
        if edited.iter().any(|key| key.table == "star") {
            let found = KEYS.iter().filter(|key| self.source(key.name) == Some(Source::Trial));
            found.for_each(|key| request.forget(key));
        }
        request.copy_keys(self, edited, Via::Program);
        request
    }

    /// What a key was derived from; `None` if it was not derived, or has been edited since.
    pub(super) fn basis(&self, name: &str) -> Option<Basis> {
        let basis = self.pedigree.0.as_ref()?.bases.get(name)?;
        (!self.is_edited(key_named(name)?)).then_some(*basis)
    }

    pub(super) fn is_left_out(&self, name: &str) -> bool {
        matches!(self.source(name), Some(Source::Default | Source::Derived | Source::Estimated))
    }

    fn is_edited(&self, key: &Key) -> bool {
        match &self.pedigree.0 {
            Some(resolution) => !(key.is_same)(self, &resolution.values),
            None => !(key.is_same)(self, &Self::default()),
        }
    }
}

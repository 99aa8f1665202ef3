//! Sets and unsets the keys of a [`Request`].

use std::collections::{BTreeMap, HashMap, HashSet};

use super::errors::{Fault, Origin, Subject, Via};
use super::forms::{Config, Request};
use super::keys::{KEYS, Key};
use super::slips::slip;
use super::slot::place_of;

/// A request that gives no key.
impl Default for Request {
    fn default() -> Self {
        Self {
            name: "the configuration".to_owned(),
            values: Config::default(),
            origins: HashMap::new(),
            refused: HashSet::new(),
            faults: Vec::new(),
            slips: BTreeMap::new(),
            file_agrees_on_rows: false,
            overrides: 0,
        }
    }
}

impl Request {
    /// Gives one key its value, as `--set` does. `field` picks the key's field of a [`Config`].
    ///
    /// # Panics
    /// If `field` picks something that is no key, such as a whole table or one item of a list.
    pub fn set<T>(&mut self, field: fn(&mut Config) -> &mut T, value: T) -> &mut Self {
        let mut edited = self.values.clone();
        *field(&mut edited) = value;
        self.copy_keys(&edited, [key_of(field)], Via::Program);
        self
    }

    /// Unsets a key, so that it has its default or is derived from other keys again.
    ///
    /// # Panics
    /// As [`set`](Self::set) does.
    pub fn leave_out<T>(&mut self, field: fn(&mut Config) -> &mut T) -> &mut Self {
        self.forget(key_of(field));
        self
    }

    /// Gives `keys` the values that they have in `from`. They count as given at the same time.
    pub(super) fn copy_keys<'a>(
        &mut self,
        from: &Config,
        keys: impl IntoIterator<Item = &'a Key>,
        via: Via,
    ) {
        let (origin, mut from) = (self.next_override(via), from.clone());
        for key in keys {
            let outcome = key.check(&mut from);
            if outcome.is_ok() {
                (key.copy)(&from, &mut self.values);
            }
            self.record(key, origin.clone(), outcome, (key.slot)(&mut from).number());
        }
    }

    pub(super) fn forget(&mut self, key: &Key) {
        (key.copy)(&Config::default(), &mut self.values);
        self.origins.remove(key.name);
        self.slips.remove(key.name);
    }

    /// The origin of a value that overrides the file and all earlier overrides.
    pub(super) fn next_override(&mut self, via: Via) -> Origin {
        if self.overrides == 0 {
            self.file_agrees_on_rows = self.agrees_on_rows();
        }
        self.overrides += 1;
        Origin::Override(self.overrides, via)
    }

    /// Notes that a key was given, with the faults of its value and the number that was written.
    pub(super) fn record(
        &mut self,
        key: &Key,
        origin: Origin,
        outcome: Result<(), Vec<String>>,
        number: Option<f64>,
    ) {
        for message in outcome.err().unwrap_or_default() {
            self.refused.insert(key.name);
            let subject = Subject::Value(key.name);
            self.faults.push(Fault { origin: origin.clone(), subject, message });
        }
        self.origins.insert(key.name, origin);
        self.slips.remove(key.name);
        // A stored configuration writes 0 for a key that was left out, so 0 suggests no wrong unit.
        let number = number.filter(|&number| number != 0.0 || self.refused.contains(key.name));
        self.slips.extend(number.and_then(|number| Some((key.name, slip(key.name, number)?))));
    }
}

/// The key that is stored in the field which `field` picks.
fn key_of<T>(field: fn(&mut Config) -> &mut T) -> &'static Key {
    let mut probe = Config::default();
    let place = place_of(field(&mut probe));
    let key = KEYS.iter().find(|key| (key.slot)(&mut probe).place() == place);
    key.expect("`field` must pick the field of one key")
}

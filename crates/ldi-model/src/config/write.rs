//! A configuration as TOML.

use super::followers;
use super::keys::{KEYS, Key};
use super::tables::{Config, LeftOutKey};

impl Config {
    /// Every key with its value. Loading the text gives exactly this configuration.
    pub fn to_toml(&self) -> String {
        by_table(|key| self.line(key))
    }

    /// Like `to_toml`, with each key explained, for a user to edit. Keys that follow others are
    /// commented out, so that they go on following them, and say what they follow from.
    pub fn to_commented_toml(&self) -> String {
        by_table(|key| {
            let Key { about, unit, slot, .. } = key;
            let unit = if unit.is_empty() { String::new() } else { format!("{unit}, ") };
            let allowed = slot(&mut self.clone()).allowed();
            let off = self.source(key).map(|source| format!("# It follows from {source}:\n# "));
            format!("# {about} ({unit}{allowed})\n{}{}", off.unwrap_or_default(), self.line(key))
        })
    }

    /// Only the keys that were given, or have been edited since.
    pub(super) fn given_toml(&self) -> String {
        let default = Self::default();
        let is_left_out = |key: &Key| match self.left_out.0 {
            Some(_) => self.still_left_out(key).is_some(),
            None => self.value_text(key) == default.value_text(key),
        };
        by_table(|key| if is_left_out(key) { String::new() } else { self.line(key) })
    }

    pub(super) fn value_text(&self, key: &Key) -> String {
        (key.slot)(&mut self.clone()).to_toml()
    }

    fn line(&self, key: &Key) -> String {
        format!("{} = {}\n", key.field, self.value_text(key))
    }

    pub(super) fn still_left_out(&self, key: &Key) -> Option<&LeftOutKey> {
        let record = self.left_out.0.as_deref()?.iter().find(|record| record.name == key.name)?;
        (record.value == self.value_text(key)).then_some(record)
    }

    /// What a key follows from, if leaving it out would give it the value that it has.
    fn source(&self, key: &Key) -> Option<&'static str> {
        let is_of_targets = self.keys_of_targets().contains(&key.name);
        let mut followers = followers::all().filter(|_| !is_of_targets);
        match followers.find(|follower| follower.key == key.name && (follower.applies)(self)) {
            Some(follower) => {
                let mut following = self.clone();
                (follower.set)(&mut following);
                (following == *self).then_some(follower.source)
            }
            None => self.still_left_out(key)?.source,
        }
    }
}

fn by_table(lines: impl Fn(&Key) -> String) -> String {
    let tables = KEYS.chunk_by(|a, b| a.table == b.table).map(|keys| {
        format!("[{}]\n{}", keys[0].table, keys.iter().map(&lines).collect::<String>())
    });
    tables.collect::<Vec<_>>().join("\n")
}

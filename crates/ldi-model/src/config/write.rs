//! A configuration as TOML.

use super::basis::Basis;
use super::forms::Config;
use super::keys::{KEYS, Key};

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
            let off = self.would_follow(key).map(|basis| format!("# It follows from {basis}:\n# "));
            format!("# {about} ({unit}{allowed})\n{}{}", off.unwrap_or_default(), self.line(key))
        })
    }

    pub(super) fn value_text(&self, key: &Key) -> String {
        (key.slot)(&mut self.clone()).to_toml()
    }

    fn line(&self, key: &Key) -> String {
        format!("{} = {}\n", key.field, self.value_text(key))
    }

    /// What a key follows from, if leaving it out would give it the value that it has.
    fn would_follow(&self, key: &Key) -> Option<Basis> {
        let basis = self.basis(key.name);
        let follower = self.follower_of(key.name).filter(|_| basis != Some(Basis::TargetTrials));
        let Some(follower) = follower else { return basis };
        let mut following = self.clone();
        (follower.set)(&mut following);
        (following == *self).then_some(follower.basis)
    }
}

fn by_table(lines: impl Fn(&Key) -> String) -> String {
    let tables = KEYS.chunk_by(|a, b| a.table == b.table).map(|keys| {
        format!("[{}]\n{}", keys[0].table, keys.iter().map(&lines).collect::<String>())
    });
    tables.collect::<Vec<_>>().join("\n")
}

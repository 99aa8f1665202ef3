//! A configuration as TOML, and the differences between two.

use std::fmt;

use super::keys::{KEYS, Key};
use super::tables::Config;

/// A key on which two configurations disagree, with both values as TOML.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// `table.key`.
    pub key: String,
    pub ours: String,
    pub theirs: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {} against {}", self.key, self.ours, self.theirs)
    }
}

impl Config {
    /// Every key with its value. Loading the text gives exactly this configuration.
    pub fn to_toml(&self) -> String {
        by_table(|key| format!("{} = {}\n", key.field, self.value_text(key)))
    }

    /// Like `to_toml`, with each key explained, for a user to edit. Keys that follow the star are
    /// commented out, so that they go on following it.
    pub fn to_commented_toml(&self) -> String {
        by_table(|key| {
            let follows = match key.name {
                "lines.q0" => self.lines.q0 == self.lines.q_bar,
                "boundary.base_density_gcm3" => {
                    self.boundary.base_density_gcm3 == self.scaled_base_density()
                }
                _ => false,
            };
            let Key { field, about, unit, slot, .. } = key;
            let unit = if unit.is_empty() { String::new() } else { format!("{unit}, ") };
            let allowed = slot(&mut self.clone()).allowed();
            let off = if follows { "# " } else { "" };
            format!("# {about} ({unit}{allowed})\n{off}{field} = {}\n", self.value_text(key))
        })
    }

    /// The keys whose values differ, in the order of the file.
    pub fn differences(&self, other: &Self) -> Vec<Difference> {
        KEYS.iter()
            .map(|key| Difference {
                key: key.name.to_owned(),
                ours: self.value_text(key),
                theirs: other.value_text(key),
            })
            .filter(|difference| difference.ours != difference.theirs)
            .collect()
    }

    pub(super) fn value_text(&self, key: &Key) -> String {
        (key.slot)(&mut self.clone()).to_toml()
    }
}

fn by_table(lines: impl Fn(&Key) -> String) -> String {
    let tables = KEYS.chunk_by(|a, b| a.table == b.table).map(|keys| {
        format!("[{}]\n{}", keys[0].table, keys.iter().map(&lines).collect::<String>())
    });
    tables.collect::<Vec<_>>().join("\n")
}

/// The shortest text that reads back as the same number.
pub(super) fn number_text(x: f64) -> String {
    if x == 0.0 || (1e-4..1e5).contains(&x.abs()) { x.to_string() } else { format!("{x:e}") }
}

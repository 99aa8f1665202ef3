//! Compares two configurations, and decides whether they describe the same run.

use std::fmt;

use super::forms::Config;
use super::keys::KEYS;

/// The keys that cannot change any step or snapshot.
const FREE_KEYS: [&str; 2] = ["time.end_ks", "output.checkpoint_every_min"];

/// A key on which two configurations disagree, with both values as TOML.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// `table.key`.
    pub key: String,
    /// The value in `self`, the configuration whose method was called.
    pub ours: String,
    /// The value in `other`.
    pub theirs: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {} against {}", self.key, self.ours, self.theirs)
    }
}

/// Why two configurations are compared, which decides the keys that may differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// To resume a run bit for bit. Only the end time and the checkpoint interval may differ.
    Resume,
    /// To analyse snapshots together. The end, and all of `[output]`, may differ.
    Analyze,
}

impl Purpose {
    fn allows(self, key: &str) -> bool {
        FREE_KEYS.contains(&key)
            || match self {
                Self::Resume => false,
                Self::Analyze => key.starts_with("output."),
            }
    }
}

impl Config {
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

    /// The differences that `purpose` does not allow. If there are none, both describe the same run.
    ///
    /// Both are resolved, so a key that an older file lacks counts as its default.
    pub fn run_differences(&self, other: &Self, purpose: Purpose) -> Vec<Difference> {
        let mut differences = self.differences(other);
        differences.retain(|difference| !purpose.allows(&difference.key));
        differences
    }

    /// The keys that may change when a run is resumed, each as `table.key=value`.
    pub fn free_settings(&self) -> Vec<String> {
        let free = KEYS.iter().filter(|key| Purpose::Resume.allows(key.name));
        free.map(|key| format!("{}={}", key.name, self.value_text(key))).collect()
    }
}

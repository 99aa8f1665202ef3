//! The differences between two configurations, and which of them make another run.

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
    /// The value in the configuration that was asked.
    pub ours: String,
    /// The value in the other.
    pub theirs: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {} against {}", self.key, self.ours, self.theirs)
    }
}

/// What two configurations must be the same run for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// To go on with the same bits. Only the end and the checkpoints' interval may differ.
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

    /// The differences that make `other` another run; none if it is the same.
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

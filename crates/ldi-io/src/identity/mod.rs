//! Which run a file belongs to.

mod commands;

use std::fmt;

use ldi_model::Config;
use ldi_model::config::Purpose;

use crate::hash::ValueHash;

/// The identity of a run, which its snapshots, checkpoints and statistics carry: 16 hexadecimal digits.
///
/// It is a hash of everything that determines the run's results bit for bit. An exact repeat has the
/// same identity, and a run from an edited state has another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RunId(String);

impl RunId {
    /// The identity of a run that begins now, from a state with this
    /// [`fingerprint`](crate::StateReader::fingerprint). `arithmetic` names the program's version
    /// and whatever else decides how it rounds.
    pub fn of_new_run(fingerprint: u64, config: &Config, arithmetic: &str) -> Self {
        let mut hash = ValueHash::default();
        hash.add_integer(fingerprint).add_text(arithmetic);
        for difference in config.run_differences(&Config::default(), Purpose::Resume) {
            hash.add_text(&difference.key).add_text(&difference.ours);
        }
        Self::from_hash(&hash)
    }

    /// The text that files hold as `run_id`.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    fn from_hash(hash: &ValueHash) -> Self {
        Self(format!("{:016x}", hash.finish()))
    }
}

impl fmt::Display for RunId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Explains why two results, each given by its configuration and `run_id`, cannot come from the same
/// run. `None` if they can. A missing identity matches any.
pub fn run_mismatch(
    one: (&Config, Option<&str>),
    other: (&Config, Option<&str>),
) -> Option<String> {
    let differences = one.0.run_differences(other.0, Purpose::Analyze);
    let keys: Vec<_> = differences.iter().map(|difference| difference.key.as_str()).collect();
    match (&keys[..], one.1.zip(other.1)) {
        ([], Some((ours, theirs))) if ours != theirs => Some(format!(
            "the configuration is the same, but run_id is {ours} in one and {theirs} in the other"
        )),
        ([], _) => None,
        ([key], _) => Some(format!("{key} differs")),
        (keys, _) => Some(format!("{} differ", keys.join(", "))),
    }
}

/// All that a state file says about its run. Format 1 stored no identity, but its history names
/// the command that began the run, to the second.
#[derive(Clone, Debug)]
pub(crate) struct Lineage {
    pub stored: Option<RunId>,
    /// From the history up to the last command that certainly began a run.
    began: Option<RunId>,
    /// From the history up to the last command that may have begun one.
    may_have_begun: Option<RunId>,
}

impl Lineage {
    pub(crate) fn new(stored: Option<String>, history: &str) -> Self {
        let [began, may_have_begun] = commands::beginnings(history).map(|lines| {
            let mut hash = ValueHash::default();
            lines.iter().fold(&mut hash, |hash, line| hash.add_text(line));
            (!lines.is_empty()).then(|| RunId::from_hash(&hash))
        });
        Self { stored: stored.map(RunId), began, may_have_begun }
    }

    pub(crate) fn id(&self) -> Option<&RunId> {
        self.stored.as_ref().or(self.began.as_ref())
    }

    /// Whether the files are certainly of two runs.
    pub(crate) fn contradicts(&self, other: &Self) -> bool {
        let Some((ours, theirs)) = self.id().zip(other.id()) else { return false };
        // One of the two may merely have lost its attribute.
        let is_stored_in_both = self.stored.is_some() && other.stored.is_some();
        ours != theirs && (is_stored_in_both || self.began != other.began)
    }

    /// Whether the histories alone cannot tell a resumed run from a new one.
    pub(crate) fn is_doubtful_beside(&self, other: &Self) -> bool {
        let is_old = |file: &Self| file.stored.is_none() && file.began.is_some();
        is_old(self) && is_old(other) && self.may_have_begun != other.may_have_begun
    }
}

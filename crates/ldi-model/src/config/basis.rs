//! What a key that was left out follows from.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// The one key of this name.
    Key(&'static str),
    /// Several keys. The text completes "it follows from", and is for display only.
    Formula(&'static str),
    /// The trial runs that find the lines for the targets.
    TargetTrials,
    /// The trial run that finds the mean wind for the riding grid.
    RidingTrial,
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Key(text) | Self::Formula(text) => text,
            Self::TargetTrials => "the targets, by trial runs in ldi-init; this is an estimate",
            Self::RidingTrial => "a trial run in ldi-init; this is an estimate",
        })
    }
}

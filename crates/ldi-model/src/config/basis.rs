//! Records what the value of an omitted key was derived from.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// A single other key, named here.
    Key(&'static str),
    /// Several keys. The text completes "it follows from", and is for display only.
    Formula(&'static str),
    /// The trial runs that find the line-force parameters for the target Ṁ and v∞.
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

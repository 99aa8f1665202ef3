//! A statistic, or the reason why it does not exist.

/// A finite number, or the reason for a null.
pub type Value = Result<f64, Missing>;

/// Why a statistic does not exist. The message is written for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Missing {
    #[error("the run has no lateral direction")]
    NoLateralAxis,
    #[error("the run has no z direction")]
    NoZAxis,
    #[error("the wind is smooth there")]
    Smooth,
    #[error("the wind is laterally uniform there")]
    LaterallyUniform,
    #[error("the structure is smaller than a cell")]
    Unresolved,
    #[error("the correlation does not fall far enough within the lags that are used")]
    TooWide,
    #[error("the mean flow is not outward there")]
    NoOutflow,
    #[error("the grid does not cover that radius")]
    OffGrid,
    #[error("the clumping factor stays below 1.1")]
    NoOnset,
    #[error("there is no whole clump above the contrast")]
    NoClumps,
    #[error("the window holds only one snapshot")]
    OneSnapshot,
    #[error(
        "the snapshots are so far apart that the speed would be aliased: add an output.bursts entry"
    )]
    Aliased,
    #[error("no pattern survives from one snapshot to the next")]
    NoPattern,
    #[error("the window holds fewer than eight snapshots, not counting bursts")]
    FewSnapshots,
    #[error("the window is shorter than four correlation times")]
    ShortWindow,
    #[error("the figure does not exist without one of the blocks of time")]
    RestsOnOneBlock,
    #[error("the figure is beyond the range of floating-point numbers")]
    NotFinite,
}

pub(crate) fn finite(number: f64) -> Value {
    if number.is_finite() { Ok(number) } else { Err(Missing::NotFinite) }
}

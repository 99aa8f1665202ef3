//! A statistic, or the reason why it does not exist.

/// A finite number, or the reason for a null.
pub type Value = Result<f64, Missing>;

/// Why a statistic does not exist. The message is written for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Missing {
    /// The statistic needs a 2D or 3D run.
    #[error("the run has no lateral direction")]
    NoLateralAxis,
    /// The statistic needs a 3D run.
    #[error("the run has no z direction")]
    NoZAxis,
    /// The density does not vary enough to have a structure.
    #[error("the wind is smooth there")]
    Smooth,
    /// The density varies only in shells.
    #[error("the wind is laterally uniform there")]
    LaterallyUniform,
    /// A width would be below one cell.
    #[error("the structure is smaller than a cell")]
    Unresolved,
    /// A width would exceed the lags that are measured.
    #[error("the correlation does not fall far enough within the lags that are used")]
    TooWide,
    /// The statistic divides by a mean speed that is not positive.
    #[error("the mean flow is not outward there")]
    NoOutflow,
    /// The statistic belongs to a radius outside the grid.
    #[error("the grid does not cover that radius")]
    OffGrid,
    /// The wind is too weakly clumped.
    #[error("the clumping factor stays below 1.1")]
    NoOnset,
    /// The catalogue holds no clump that neither wraps nor is cut.
    #[error("there is no whole clump above the contrast")]
    NoClumps,
    /// The statistic compares two snapshots.
    #[error("the window holds only one snapshot")]
    OneSnapshot,
    /// The pattern could move too far between snapshots to be followed.
    #[error(
        "the snapshots are so far apart that the speed would be aliased: add an output.bursts entry"
    )]
    Aliased,
    /// Neighbouring snapshots do not resemble each other.
    #[error("no pattern survives from one snapshot to the next")]
    NoPattern,
    /// There are too few snapshots to measure a correlation time.
    #[error("the window holds fewer than eight snapshots, not counting bursts")]
    FewSnapshots,
    /// The window cannot be cut into independent blocks.
    #[error("the window is shorter than four correlation times")]
    ShortWindow,
    /// The jackknife cannot leave out one of the blocks.
    #[error("the statistic does not exist without one of the blocks of time")]
    RestsOnOneBlock,
    /// The arithmetic overflowed.
    #[error("the statistic is beyond the range of floating-point numbers")]
    NotFinite,
    /// The statistic belongs to wavelengths that do not fit into the box.
    #[error("the box is narrower than the Sobolev length there")]
    NarrowBox,
    /// The grid ends too close to the star to show its velocity law.
    #[error("the grid has too few cells beyond 1.2 R* to fit a β law")]
    ShortGrid,
    /// The fitted β is not positive, or the wind stays below a hundredth of v∞.
    #[error("the mean speed does not rise as a β law does")]
    NoAcceleration,
    /// The snapshots are so uneven that fewer than four blocks of time hold one.
    #[error("gaps between the snapshots leave fewer than four blocks of time")]
    Gaps,
    /// The statistic comes from the time integrals alone.
    #[error("the window has no two snapshots with unbroken, unedited time integrals")]
    NoIntegrals,
    /// No gas has become hot enough.
    #[error("no gas is hot enough")]
    NoXrays,
    /// A law is judged by the zones from 1.1 R* on that lie within the radii of its fit.
    #[error("too few clumped zones lie within the radii of the fit and beyond 1.1 R*")]
    NoZone,
}

pub(crate) fn finite(number: f64) -> Value {
    if number.is_finite() { Ok(number) } else { Err(Missing::NotFinite) }
}

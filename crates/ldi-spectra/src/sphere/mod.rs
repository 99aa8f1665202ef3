//! From a run's narrow box to a whole sphere of gas, and the gas that a ray meets in it.

mod directions;
mod gas;
mod hot;
mod nodes;
mod patch;
mod patches;
mod path;
mod rays;
mod snapshots;
mod view;
mod winds;

pub(crate) use gas::Gas;
pub(crate) use nodes::Nodes;
pub(crate) use patches::Patches;
pub(crate) use path::{Cuts, Path};
pub(crate) use rays::{Ray, Sightline};
pub use snapshots::{ExactMeans, Snapshots};
pub(crate) use view::{Crossing, View};
pub(crate) use winds::{RadialWind, Winds};

//! From a run's narrow box to a whole sphere of gas, and the gas that a ray meets in that sphere.

mod continuation;
mod directions;
mod gas;
mod hot;
mod nodes;
mod patches;
mod path;
mod radial;
mod rays;
mod snapshots;
mod stencil;
mod view;
mod winds;

pub(crate) use gas::Gas;
pub(crate) use nodes::Nodes;
pub(crate) use patches::Patches;
pub(crate) use path::{Cuts, Detail, Path};
pub(crate) use radial::RadialWind;
pub(crate) use rays::{Ray, Sightline};
pub(crate) use snapshots::Block;
pub use snapshots::{ExactMeans, Snapshots};
pub(crate) use view::{Crossing, View};
pub(crate) use winds::Winds;

//! What the second pass measures in each snapshot. Each function adds to the sums of every region.

mod densities;
mod interclump;
mod snapshot;
mod structure;

pub(crate) use densities::{clump_means, columns, distributions};
pub(crate) use interclump::{interclump_density, velocity_spans};
pub(crate) use snapshot::Snapshot;
pub(crate) use structure::{correlations, correlations_without_shells, spectra};

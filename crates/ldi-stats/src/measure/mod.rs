//! What the second pass measures in each snapshot. Each file's `add` lists its measurements, which
//! add to the sums of every region.

pub(crate) mod densities;
pub(crate) mod interclump;
mod snapshot;
pub(crate) mod structure;

pub(crate) use snapshot::Snapshot;

//! State files: `init.nc`, snapshots and checkpoints share one layout.

mod attributes;
mod container;
mod field;
mod filters;
mod grid_check;
pub(crate) mod header;
mod heat_integrals;
mod integrals;
pub(crate) mod layout;
mod line;
mod marks;
mod packing;
mod plausibility;
pub(crate) mod reader;
pub(crate) mod record;
pub(crate) mod saved;
mod seal;
mod signature;
mod units;
mod verify;
pub(crate) mod writer;

//! The folder of a run: as `ldi-evolve` writes it, and as the later stages find it.

mod checkpoints;
pub(crate) mod contents;
pub(crate) mod folder;
mod gaps;
mod kinship;
mod listing;
pub(crate) mod scan;
pub(crate) mod schedule;
pub(crate) mod snapshots;
pub(crate) mod status;

//! The definitions of the single numbers, and their standard errors.
//!
//! A new statistic is one more `entry` in `band.rs` or `whole.rs`. It then has its error, and its
//! place in the summary and the tables. If it needs a new sum over the snapshots, that is a field in
//! `sums.rs` and a function in a file of `measure/`.

mod band;
mod entry;
mod estimate;
mod hot;
mod jackknife;
mod laws;
mod rows;
mod sizes;
mod thick_clumps;
mod two_component;
mod whole;

pub(crate) use band::band_entries;
pub(crate) use estimate::Estimate;
pub(crate) use hot::{hot_entries, shocks_per_parcel};
pub(crate) use jackknife::Jackknife;
pub use jackknife::Statistic;
pub(crate) use laws::law_entries;
pub(crate) use thick_clumps::ThickClumps;
pub(crate) use whole::whole_entries;

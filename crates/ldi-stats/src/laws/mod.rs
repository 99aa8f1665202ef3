//! The laws by which atmosphere codes describe a clumped wind, fitted to the mean wind.

mod cmfgen;
mod fastwind;
mod files;
mod fitted;
mod points;
mod powr;
mod ramp;
mod steps;

pub(crate) use fastwind::{Fastwind, ZoneValue};
pub use files::LawFile;
pub(crate) use files::Pasteable;
pub(crate) use fitted::{LARGEST_GOOD_MISS, LARGEST_GOOD_RMS, Laws};
pub(crate) use ramp::Ramp;
pub(crate) use steps::Step;

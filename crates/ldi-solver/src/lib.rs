//! The radiation-hydrodynamic time step and the initial wind.
//!
//! [`relax`] finds the smooth wind, [`initial_wind`] fills the box with it, and a [`Simulation`]
//! steps it on the current rayon pool.

mod base;
mod diagnostics;
mod error;
mod initial;
mod memory;
mod relax;
mod simulation;
mod units;

pub use diagnostics::Diagnostics;
pub use error::Error;
pub use initial::{initial_wind, widen};
pub use ldi_radiation::ray_warnings;
pub use memory::estimated_memory;
pub use relax::{Relaxed, relax};
pub use simulation::{Clock, Simulation, Timings};

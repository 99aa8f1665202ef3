//! The radiation-hydrodynamic time step and the initial wind, after Sundqvist, Owocki & Puls
//! (2018, arXiv:1710.07780).
//!
//! [`Simulation::start`] gives the simulation that the tools would run for a request, trial runs
//! included, and [`Simulation::step`] advances it on the current rayon pool. [`Simulation::save`] and
//! [`Simulation::restore`] interrupt it and go on with the same bits.
//!
//! To choose the initial state yourself, use the parts: [`relax`] finds the smooth wind, and
//! [`initial_wind`] fills the box with it, or [`settle`] and [`widen`] with a settled one. The parts
//! make no trial runs, so a target Ṁ or v∞ and the riding grid then rest on first estimates.
//!
//! ```
//! use std::rc::Rc;
//!
//! use ldi_model::{Alone, Config};
//! use ldi_solver::{Simulation, initial_wind, relax};
//!
//! let mut config = Config::default();
//! (config.grid.n_r, config.grid.n_y) = (200, 4);
//! let config = config.resolve()?;
//!
//! let smooth = relax(&config, |_, _| {})?.smooth;
//! let mut simulation = Simulation::new(&config, Rc::new(Alone))?;
//! simulation.load(0, &initial_wind(&config, &smooth));
//! while simulation.time() < 500.0 {
//!     simulation.step(500.0)?;
//! }
//! assert!((1e-6..3e-6).contains(&simulation.diagnostics().mdot_volume_msun_yr));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]
// The configuration's enums are non-exhaustive: a new choice must not fall into a wildcard.
#![deny(clippy::wildcard_enum_match_arm)]

mod absorber;
mod acceleration;
mod base;
mod box_trials;
mod clock;
mod diagnostics;
mod error;
mod hot;
mod initial;
mod lifecycle;
mod memory;
mod moments;
mod outer_wind;
mod prepare;
mod relax;
mod riding_speed;
mod row_sums;
mod settle;
mod simulation;
mod sobolev_column;
mod stirring;
mod targets;
mod trial;
mod units;

pub use acceleration::Cell;
pub use clock::{Clock, Timings};
pub use diagnostics::Diagnostics;
pub use error::Error;
pub use initial::{initial_wind, widen};
pub use ldi_radiation::ray_warnings;
pub use memory::estimated_memory;
pub use relax::{Relaxed, relax};
pub use settle::settle;
pub use simulation::Simulation;
#[doc(hidden)]
pub use {
    prepare::{Stage, prepare},
    riding_speed::find_riding_speed,
    trial::TrialWind,
};

//! Star, lines, grid, wind state, units and checked configuration. No I/O.
//!
//! A [`Config`] is a whole model. Read one from TOML with [`Config::load`], or edit the default and
//! let [`Config::resolve`] bring the keys that follow your edits up to date:
//!
//! ```
//! let mut config = ldi_model::Config::default();
//! config.star.teff_k = 36_000.0;
//! config.star.log_g = 3.4;
//! config.star.radius_rsun = 21.0;
//! config.star.auto = true;
//! let config = config.resolve()?;
//!
//! assert!((config.star.mass_msun - 40.4).abs() < 0.1);
//! assert!(config.grid.geometry().widths()[0] < config.star.scale_height_rstar() / 4.0);
//! # Ok::<(), ldi_model::config::ConfigErrors>(())
//! ```
//!
//! A [`Request`](config::Request) holds only the keys that were given, and can hold one at its default.
//! Neither makes the trial runs that a target Ṁ or v∞ and the riding grid need: `ldi_solver::Simulation::start` does.
//!
//! Quantities are in cgs unless their name ends in a unit.

#![warn(missing_docs)]

mod beta_law;
mod checkpoint;
mod composition;
pub mod config;
mod exchange;
mod geometry;
mod heat_integrals;
mod integrals;
mod photosphere;
mod plasma;
#[doc(hidden)]
pub mod rays;
mod recipes;
mod riding;
mod scales;
mod star;
mod stretching;
pub mod units;
mod wind;

pub use checkpoint::Checkpoint;
pub use config::Config;
pub use exchange::{Alone, Exchange, share};
pub use geometry::Geometry;
pub use integrals::{Moment, TimeIntegrals};
pub use recipes::Recipe;
pub use wind::{Force, Heat, SmoothWind, Wind};
#[doc(hidden)]
pub use {
    beta_law::BetaFit,
    composition::Composition,
    heat_integrals::{HeatIntegrals, HeatSum, Spread},
    plasma::Plasma,
    riding::relative_speed,
};

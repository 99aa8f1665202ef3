//! Hydrodynamics in a pseudo-planar box, by the piecewise parabolic method (PPM) of Colella & Woodward
//! (1984) in its Lagrangian-remap form, with one sweep along each axis. Internal to the ldi tools: no
//! stable interface.
//!
//! Lengths are in lateral cells, speeds in the isothermal sound speed a, and so times in Δ/a. "Density" is ρr², which
//! obeys the planar equations with an extra radial acceleration 2P/(ρr). The only force known here
//! besides gravity is the Γ that the caller gives, in units of the local gravity.

mod boundary;
mod gas;
mod hydro;
mod lagrange;
mod motion;
mod moved_cells;
mod parabola;
mod passes;
mod pieces;
mod region;
mod remap;
mod rows;
mod scratch;
mod setup;
mod slab;
mod speeds;
mod stages;
mod sweep;
mod task;
mod tile;

pub use boundary::{Base, Crossing};
pub use gas::{COLDEST, Cooling, CoolingCurve, HOTTEST};
pub use hydro::Hydro;
pub use rows::Rows;
pub use setup::Setup;
pub use slab::{Slab, State};
pub use speeds::MaxSpeeds;

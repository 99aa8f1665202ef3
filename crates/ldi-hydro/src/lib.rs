//! Isothermal PPM sweeps of a pseudo-planar box. Internal to the ldi tools: no stable interface.
//!
//! Lengths are in cells, speeds in the sound speed a, and so times in Δ/a. "Density" is ρr², which
//! obeys the planar equations with an extra radial acceleration 2a²/r. The only force known here
//! besides gravity is a "push" that the caller gives in units of the local gravity.

mod boundary;
mod hydro;
mod lagrange;
mod parabola;
mod piece;
mod remap;
mod slab;
mod survey;
mod sweep;
mod tile;

pub use boundary::Base;
pub use hydro::{Crossing, Hydro, Setup};
pub use slab::{GHOST_ROWS, Gas, Slab};

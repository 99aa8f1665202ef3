//! The SSF force against exact results, symmetries and a brute-force integral, and the fast kernel
//! against the reference kernel.

mod analytic;
mod brute_force;
mod coarse;
mod damping;
mod disk;
mod fast;
mod state;
mod symmetry;

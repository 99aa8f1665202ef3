//! Star, lines, grid, wind state, units and checked configuration. No I/O.

pub mod config;
mod exchange;
mod scales;
pub mod units;
mod wind;

pub use config::Config;
pub use exchange::{Alone, Exchange, share};
pub use wind::{Force, SmoothWind, Wind};

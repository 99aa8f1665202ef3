//! Streaming statistics of a clumped wind. No I/O.
//!
//! A run is read twice, one snapshot at a time. A [`Survey`] of all snapshots finds the mean wind and
//! its correlation time. The [`Analysis`] that it turns into measures the window's structure against
//! that mean, in blocks of time, and ends in a [`Report`].

mod analysis;
mod blocks;
mod clumps;
mod correlation;
mod distribution;
mod figures;
mod mean_wind;
mod moments;
mod pattern;
mod report;
mod selection;
mod series;
mod sums;
mod survey;
mod value;

pub use analysis::Analysis;
pub use mean_wind::{BetaLaw, MeanWind, NoBetaLaw};
pub use report::{Column, Figure, Report, Table};
pub use selection::{Options, SelectionError};
pub use survey::Survey;
pub use value::{Missing, Value};

//! Streaming statistics of a clumped wind, and the checks of its health. No I/O.
//!
//! A run is read twice, one snapshot at a time. The [`FirstPass`] over all snapshots finds the mean
//! wind and its correlation time. The [`Analysis`] that it turns into measures the window's structure
//! against that mean, in blocks of time, and ends in a [`Report`].
//!
//! ⟨·⟩ is the mean over the lateral directions and the window, at one radius, and the clumping
//! factor is f_cl = ⟨ρ²⟩/⟨ρ⟩². Winds are in cgs units. A name that ends in a unit is in that unit.
//!
//! ```
//! use ldi_model::{Config, SmoothWind, Wind};
//! use ldi_stats::{FirstPass, Options};
//! use ndarray::{Array1, Array3};
//!
//! let mut config = Config::default();
//! (config.grid.n_r, config.grid.n_y) = (20, 8);
//!
//! // Stripes of one half and three halves of the mean density have f_cl = 1.25.
//! let mut wind = Wind::zeros(config.grid.shape());
//! wind.rho = Array3::from_shape_fn(config.grid.shape(), |(_, y, _)| [0.5e-14, 1.5e-14][y % 2]);
//! wind.v_r.fill(1e8);
//! let (times_s, snapshots) = ([0.0], [wind]);
//!
//! let mut first_pass = FirstPass::new(&config, &times_s, &Options::default())?;
//! snapshots.iter().for_each(|wind| first_pass.add(wind));
//! let mut analysis = first_pass.finish();
//! for wind in &snapshots[analysis.window()] {
//!     let _clumps = analysis.add(wind);
//! }
//! let smooth = SmoothWind { rho: Array1::from_elem(20, 1e-14), v: Array1::from_elem(20, 1e8) };
//! let report = analysis.finish(&smooth);
//!
//! let clumping = report.statistic("clumping_outer").unwrap().value?;
//! assert!((clumping - 1.25).abs() < 1e-12);
//! // One snapshot is no average, and the verdict says so.
//! assert!(report.health.verdict().contains("short_window"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod analysis;
mod blocks;
mod clumps;
mod correlation;
mod distribution;
mod estimates;
mod first_pass;
mod health;
mod hot_gas;
mod integrals;
mod laws;
mod layer;
mod mean_curve;
mod mean_wind;
mod measure;
mod mesh;
mod minimum;
mod moments;
mod pattern;
mod report;
mod samples;
mod selection;
mod series;
mod spectrum;
mod sums;
mod table;
mod value;

pub use analysis::Analysis;
pub use estimates::Statistic;
pub use first_pass::FirstPass;
pub use health::{Check, CheckStatus, Health, HealthMonitor, Vitals};
pub use laws::LawFile;
pub use mean_wind::{BetaLaw, MeanWind, NoBetaLaw};
pub use report::Report;
pub use selection::{Options, SelectionError, default_window_start};
pub use table::{Column, StatisticsTable};
pub use value::{Missing, Value};

// The names that version 0.1 gave these types.
pub use {FirstPass as Survey, Statistic as Figure, StatisticsTable as Table};

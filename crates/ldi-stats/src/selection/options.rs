//! What the user may choose, and how a choice can be wrong.

use ldi_model::units::KS;

/// Which times and radii the statistics use. `None` takes the default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The start of the window, in s. The default is [`default_window_start`](crate::default_window_start).
    pub from_s: Option<f64>,
    /// The end of the window, in s. The default is the last snapshot.
    pub to_s: Option<f64>,
    /// The inner and outer radius of the band that the summary describes, in R*. The default is
    /// the outer 0.1 R*, but with `gas.energy` no further out than 2 R*.
    pub band_rstar: Option<[f64; 2]>,
    /// The same for the measures of streaks near the base. The default is the lowest 0.1 R* of the
    /// wind, which begins above any stirred layer.
    pub base_band_rstar: Option<[f64; 2]>,
    /// The width of the zones in the tables by radius, in R*.
    pub zone_width_rstar: f64,
    /// A clump is where ρ exceeds this multiple of ⟨ρ⟩.
    pub contrast: f64,
    /// The radii over which the clumping laws are fitted, in R*. The default is the whole wind.
    pub law_band_rstar: Option<[f64; 2]>,
    /// The run's identity, by which the files for atmosphere codes name it.
    pub run_id: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            from_s: None,
            to_s: None,
            band_rstar: None,
            base_band_rstar: None,
            zone_width_rstar: 0.05,
            contrast: 2.0,
            law_band_rstar: None,
            run_id: None,
        }
    }
}

/// Why the [`Options`] select nothing from a run. The message names the flag of `ldi-analyze`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SelectionError {
    /// There is no snapshot, or the times do not increase.
    #[error("there must be at least one snapshot, and their times must increase")]
    BadTimes,
    /// No snapshot lies in the window.
    #[error(
        "the time window from {} to {} ks is empty: the snapshots run from {} to {} ks; change --from or --to",
        window[0] / KS, window[1] / KS, run[0] / KS, run[1] / KS
    )]
    EmptyWindow {
        /// The ends of the window, in s.
        window: [f64; 2],
        /// The times of the first and the last snapshot, in s.
        run: [f64; 2],
    },
    /// No cell's centre lies in a band.
    #[error(
        "the band from {} to {} R* is empty: the cells lie at {:.5} to {:.5} R*, {spacing} apart; change {option}",
        band[0], band[1], grid[0], grid[1]
    )]
    EmptyBand {
        /// The flag that sets the band.
        option: &'static str,
        /// The ends of the band, in R*.
        band: [f64; 2],
        /// The radii of the first and the last row, in R*.
        grid: [f64; 2],
        /// The width of the row nearest to the band, in R*.
        spacing: f64,
    },
    /// A number is too small, or not finite.
    #[error("{option} is {value}, but must be a finite number above {limit}")]
    OutOfRange {
        /// The flag that sets it.
        option: &'static str,
        /// What it was set to.
        value: f64,
        /// What it must exceed.
        limit: f64,
    },
}

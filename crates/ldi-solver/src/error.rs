//! What can stop the solver.

use ldi_model::Config;
use ldi_model::config::ConfigErrors;

/// Why the solver cannot start or continue. The message says what to change.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// `LDI_SIMD` names instructions that the processor lacks.
    #[error("{0}")]
    InstructionSet(String),

    /// Each rank needs eight rows, or ten on the riding grid.
    #[error(
        "grid.n_r = {n_r} is too few rows for {ranks} ranks, which need 8 each: use at most {} ranks, or {} on the riding grid",
        n_r / 8,
        n_r / 10
    )]
    TooManyRanks {
        /// The rows of the grid.
        n_r: usize,
        /// The ranks of the run.
        ranks: usize,
    },

    /// A state cannot be repeated across the grid.
    #[error(
        "a state of {from:?} cells does not fill a grid of {to:?}: grid.n_r must be the same, \
         and grid.n_y and grid.n_z whole multiples"
    )]
    DoesNotTile {
        /// The state's shape.
        from: [usize; 3],
        /// The grid's shape.
        to: [usize; 3],
    },

    /// The simulation has blown up.
    #[error(
        "the state is not finite, or too fast to follow, at t = {time_s} s (step {step}) in cell \
         (r, y, z) = {cell:?}, at r = {r_rstar:.4} R*: try a larger grid.refinement, which also shortens the step, or a smaller lines.q_max"
    )]
    NotFinite {
        /// The model time.
        time_s: f64,
        /// The steps taken.
        step: u64,
        /// The first cell that has gone wrong.
        cell: [usize; 3],
        /// Its radius.
        r_rstar: f64,
    },

    /// The line force is below gravity even if every line is thin.
    #[error(
        "the lines cannot lift a wind from this star: raise lines.q_max, lines.q_bar or star.eddington_factor"
    )]
    NoWind,

    /// The base density is too low for the smooth wind.
    #[error("the wind's base is supersonic (Mach {mach:.2} in the first cell): {cure}")]
    SupersonicBase {
        /// The first cell's v_r over the sound speed.
        mach: f64,
        /// What to change.
        cure: String,
    },

    /// The smooth wind does not become steady.
    #[error("the smooth wind did not settle in {:.0} ks (residual {residual:.1e}): {cure}", time_s / 1e3)]
    Unsettled {
        /// The model time that was tried.
        time_s: f64,
        /// The largest relative change in the last flow time.
        residual: f64,
        /// What to change.
        cure: String,
    },

    /// No line-force parameters were found that give the wind its target v∞ or Ṁ.
    #[error("{0}")]
    OutOfReach(String),

    /// The configuration fails [`Config::check`], with these faults.
    #[error("{0}")]
    InvalidConfig(String),
}

impl Error {
    /// Whether the input is at fault, so that repeating the same call can never work.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::NotFinite { .. })
    }

    pub(crate) fn unless_valid(config: &Config) -> Result<(), Self> {
        Ok(config.check()?)
    }
}

impl From<ConfigErrors> for Error {
    fn from(faults: ConfigErrors) -> Self {
        Self::InvalidConfig(faults.to_string())
    }
}

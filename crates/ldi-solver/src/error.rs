//! What can stop the solver.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{0}")]
    InstructionSet(String),

    #[error(
        "grid.n_r = {n_r} is too few rows for {ranks} ranks, which need 8 each: use at most {} ranks",
        n_r / 8
    )]
    TooManyRanks { n_r: usize, ranks: usize },

    #[error(
        "a state of {from:?} cells does not fill a grid of {to:?}: grid.n_r must be the same, \
         and grid.n_y and grid.n_z whole multiples"
    )]
    DoesNotTile { from: [usize; 3], to: [usize; 3] },

    #[error(
        "the state is not finite, or too fast to follow, at t = {time_s} s (step {step}) in cell \
         (r, y, z) = {cell:?}, at r = {r_rstar:.4} R*: try a smaller time.courant, time.max_step_s or lines.q_max"
    )]
    NotFinite { time_s: f64, step: u64, cell: [usize; 3], r_rstar: f64 },

    #[error(
        "the lines cannot lift a wind from this star: raise lines.q_max, lines.q_bar or star.eddington_factor"
    )]
    NoWind,

    #[error("the wind's base is supersonic (Mach {mach:.2} in the first cell): {cure}")]
    SupersonicBase { mach: f64, cure: String },

    #[error("the smooth wind did not settle in {:.0} ks (residual {residual:.1e}): {cure}", time_s / 1e3)]
    Unsettled { time_s: f64, residual: f64, cure: String },
}

impl Error {
    /// Whether the cure lies in the input, so that the same call can never work.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::NotFinite { .. })
    }
}

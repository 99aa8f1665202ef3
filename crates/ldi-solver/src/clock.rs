//! The progress of a run, in model time and in wall time.

/// What a run must remember besides its wind. Masses are scaled to the whole sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clock {
    /// The model time.
    pub time_s: f64,
    /// The steps taken.
    pub step: u64,
    /// The last step's length.
    pub dt_s: f64,
    /// The mass that has entered through the base.
    pub mass_in_g: f64,
    /// The mass that has left through the top.
    pub mass_out_g: f64,
}

/// Wall time spent in steps.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Timings {
    /// In the line force.
    pub force_s: f64,
    /// In the hydrodynamics.
    pub sweeps_s: f64,
    /// In the time integrals of the rows.
    pub integrals_s: f64,
    /// All that one thread does alone: the step's length, the boundaries and the halo.
    pub rest_s: f64,
}

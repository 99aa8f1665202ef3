//! A whole simulation at one time, as plain data.

use ndarray::Array3;

use crate::{Config, Heat, SmoothWind, TimeIntegrals, Wind};

/// All that a simulation needs to go on with the same bits.
///
/// `ldi-solver` makes one and restores from it, and `ldi-io` writes and reads it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Checkpoint {
    /// The model.
    pub config: Config,
    /// The model's smooth CAK wind, which every file holds for comparison.
    pub smooth: SmoothWind,
    /// The gas.
    pub wind: Wind,
    /// The temperatures, with `gas.energy`. Without them the gas is cold.
    pub heat: Option<Heat>,
    /// The model time, in s.
    pub time_s: f64,
    /// The steps taken.
    pub step: u64,
    /// The last step's length, in s.
    pub dt_s: f64,
    /// The mass that has entered through the base, in g, scaled to the whole sphere.
    pub mass_in_g: f64,
    /// The mass that has left through the top, likewise.
    pub mass_out_g: f64,
    /// The running integrals of each row. Without them, they begin at `time_s`.
    pub time_integrals: Option<TimeIntegrals>,
    /// The absorber's running mean of v_r, in cm/s. Without it, the gas is taken to be steady.
    pub absorber_mean: Option<Array3<f64>>,
}

impl Checkpoint {
    /// Cold gas at t = 0.
    pub fn new(config: Config, smooth: SmoothWind, wind: Wind) -> Self {
        Self {
            config,
            smooth,
            wind,
            heat: None,
            time_s: 0.0,
            step: 0,
            dt_s: 0.0,
            mass_in_g: 0.0,
            mass_out_g: 0.0,
            time_integrals: None,
            absorber_mean: None,
        }
    }
}

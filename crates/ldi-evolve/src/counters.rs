//! Where a run stands. A checkpoint holds this as JSON, so a new field needs `#[serde(default)]`.

use ldi_solver::Clock;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Counters {
    pub time_s: f64,
    pub step: u64,
    pub dt_s: f64,
    pub mass_in_g: f64,
    pub mass_out_g: f64,
    /// How many snapshots are written, which is also the number of the next.
    pub snapshots: u64,
    /// The hash of the state that the run began with.
    pub input_fingerprint: u64,
    pub instruction_set: String,
    /// The instruction set and the kernel's revision; empty in format 1.
    #[serde(default)]
    pub arithmetic: String,
    pub seconds: Seconds,
}

/// Wall time, summed over every call of `ldi-evolve` that contributed to the run.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Seconds {
    pub total: f64,
    pub stepping: f64,
    pub force: f64,
    pub sweeps: f64,
    #[serde(default)]
    pub integrals: f64,
    /// The time for which snapshots, checkpoints and diagnostics held up the stepping.
    pub output: f64,
    /// Spent on files in the background.
    pub writing: f64,
}

impl Counters {
    pub fn clock(&self) -> Clock {
        let Self { time_s, step, dt_s, mass_in_g, mass_out_g, .. } = *self;
        Clock { time_s, step, dt_s, mass_in_g, mass_out_g }
    }

    pub fn set_clock(&mut self, clock: &Clock) {
        (self.time_s, self.step, self.dt_s) = (clock.time_s, clock.step, clock.dt_s);
        (self.mass_in_g, self.mass_out_g) = (clock.mass_in_g, clock.mass_out_g);
    }
}

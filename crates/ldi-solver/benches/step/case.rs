//! The grids, rays and threads that are measured.

use std::time::Instant;

use ldi_simd::InstructionSet;
use ldi_solver::Timings;

use crate::clumped::{Model, PAPER, PAPER_CONVERGED, WIND, WIND_2D};
use crate::cost::Cost;

const SECONDS: f64 = 0.5;

pub const MODELS: [Model; 4] = [WIND, WIND_2D, PAPER_CONVERGED, PAPER];
pub const LINE: &str = "grid.n_y=1 radiation.rays=disk";
pub const BOX: &str = "grid.n_y=48 grid.n_z=32";
pub const FINE: &str = "radiation.frequency_step=0.3333";
/// With the real lines. The grid is the isothermal model's, for which the wind was made.
pub const HOT: &str = "gas.energy=true grid.outer_rstar=2";
pub const HOT_COARSE: &str = "gas.energy=true radiation.frequency_step=0.8";
pub const REFERENCE: &str = "grid.n_y=3 radiation.kernel=reference";

#[derive(Clone, Copy, PartialEq)]
pub struct Case {
    pub model: Model,
    pub set: InstructionSet,
    pub threads: usize,
    /// How it differs from the model, as for `--set`, with spaces between.
    pub keys: &'static str,
}

/// With their names. The first is the standard one.
pub fn cases() -> Vec<(String, Case)> {
    let (standard, mut cases) = (Case::standard(), Vec::new());
    for set in InstructionSet::available() {
        for model in MODELS {
            cases.push((
                format!("`{}`, {}", model.name, set.name()),
                Case { model, set, ..standard },
            ));
        }
    }
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    for threads in (2..=cores).filter(|&count| count.is_power_of_two() || count == cores) {
        cases.push((format!("{threads} threads"), Case { threads, ..standard }));
    }
    let others = [
        ("in 3D, with eight rays", WIND, BOX),
        ("with 24 bins", WIND, FINE),
        ("with hot gas", WIND, HOT),
        ("with the reference kernel", WIND, REFERENCE),
        ("`wind-2d` with hot gas and the step of 0.8", WIND_2D, HOT_COARSE),
        ("`wind-2d` in 1D, with one ray", WIND_2D, LINE),
    ];
    cases.extend(others.map(|(name, model, keys)| (name.into(), Case { model, keys, ..standard })));
    cases
}

impl Case {
    pub fn standard() -> Self {
        Self { model: WIND, set: InstructionSet::available()[0], threads: 1, keys: "" }
    }

    /// Prints the cost of the median step.
    pub fn measure(self) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).use_current_thread();
        pool.build_global().expect("the first pool");
        let config = self.model.config(self.keys);
        let cells = config.grid.shape().iter().product::<usize>() as f64;
        let wind = self.model.wind();
        let memory = resident_bytes("VmRSS:");
        let mut simulation = self.model.simulation(&wind, &config, self.set);
        // The stored wind is cold, and its shocks need some time to heat it.
        while config.gas.energy && simulation.time() < 3e3 {
            simulation.step(3e3).expect("the wind stays finite");
        }
        let (started, mut steps) = (Instant::now(), Vec::new());
        while steps.len() < 5 || started.elapsed().as_secs_f64() < SECONDS {
            let before = simulation.timings();
            simulation.step(f64::INFINITY).expect("the wind stays finite");
            let after = simulation.timings();
            let took = |phase: fn(Timings) -> f64| (phase(after) - phase(before)) * 1e9 / cells;
            steps.push(Cost {
                force: took(|timings| timings.force_s),
                sweeps: took(|timings| timings.sweeps_s),
                integrals: took(|timings| timings.integrals_s),
                rest: took(|timings| timings.rest_s),
                bytes_per_cell: f64::NAN,
            });
        }
        let bytes_per_cell = (resident_bytes("VmHWM:") - memory) / cells;
        steps.sort_by(|one, other| one.total().total_cmp(&other.total()));
        Cost { bytes_per_cell, ..steps[steps.len() / 2] }.print();
    }
}

fn resident_bytes(key: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok());
    kilobytes.unwrap_or(f64::NAN) * 1024.0
}

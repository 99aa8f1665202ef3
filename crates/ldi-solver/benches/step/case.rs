//! The grids, rays and threads that are measured.

use std::time::Instant;

use ldi_model::Config;
use ldi_simd::InstructionSet;
use ldi_solver::Timings;

use crate::clumped;
use crate::cost::Cost;

const SECONDS: f64 = 0.5;

pub const LINE: &str = "grid.n_y=1";
pub const TALL: &str = "grid.n_r=10000";
pub const SMALL_BOX: &str = "grid.n_y=20 grid.n_z=20";
pub const LARGE_BOX: &str = "grid.n_y=50 grid.n_z=50";
pub const STRETCHED: &str = "grid.outer_rstar=2 grid.cells_per_scale_height=5";
pub const REFERENCE: &str = "grid.n_y=5 radiation.kernel=reference";

#[derive(Clone, Copy, PartialEq)]
pub struct Case {
    pub set: InstructionSet,
    pub threads: usize,
    /// How it differs from the paper's model, as for `--set`, with spaces between.
    pub keys: &'static str,
}

/// With their names. The first is the standard one.
pub fn cases() -> Vec<(String, Case)> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut counts: Vec<usize> =
        (0..=cores.ilog2()).map(|power| 1 << power).chain([cores]).collect();
    counts.dedup();
    let mut cases = Vec::new();
    for set in InstructionSet::available() {
        for &threads in &counts {
            let name = format!("{}, threads: {threads}", set.name());
            cases.push((name, Case { set, threads, keys: "" }));
        }
    }
    let others = [
        ("1000 × 1 × 1", LINE),
        ("10000 × 100 × 1", TALL),
        ("1000 × 1000 × 1", "grid.n_y=1000"),
        ("1000 × 20 × 20", SMALL_BOX),
        ("1000 × 50 × 50", LARGE_BOX),
        ("stretched grid", STRETCHED),
        ("3 rays from the disk", "radiation.rays=disk-triad"),
        ("1 ray from the disk, 1000 × 1", "grid.n_y=1 radiation.rays=disk"),
        ("17 rays off the nodes", "radiation.rays=8"),
        ("reference kernel, 1000 × 5", REFERENCE),
    ];
    cases.extend(others.map(|(name, keys)| (name.into(), Case { keys, ..Case::standard() })));
    cases
}

impl Case {
    pub fn standard() -> Self {
        Self { set: InstructionSet::available()[0], threads: 1, keys: "" }
    }

    /// Prints the cost of the median step.
    pub fn measure(self) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).use_current_thread();
        pool.build_global().expect("the first pool");
        let keys: Vec<String> = self.keys.split_whitespace().map(String::from).collect();
        let config = Config::load("the benchmark", b"", &keys).expect("the keys are valid");
        let cells = config.grid.shape().iter().product::<usize>() as f64;
        let wind = clumped::wind();
        let memory = resident_bytes("VmRSS:");
        let mut simulation = clumped::simulation(&wind, &config, self.set);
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

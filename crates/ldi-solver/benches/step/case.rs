//! One measurement, made in a process of its own so that its threads and peak memory are its own.

use std::process::{Child, Command, Stdio};
use std::time::Instant;

use ldi_model::Config;
use ldi_model::config::{Kernel, Rays};
use ldi_simd::InstructionSet;

use crate::clumped;

const SECONDS: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
pub struct Case {
    pub shape: [usize; 3],
    pub set: InstructionSet,
    pub threads: usize,
    pub reference: bool,
    /// The order of the quadrature; 0 for the triad.
    pub order: usize,
}

/// Times are in ns per cell and step.
#[derive(Clone, Copy)]
pub struct Cost {
    pub force: f64,
    pub sweeps: f64,
    pub rest: f64,
    /// The growth of the process's peak resident size; NaN where the system does not tell.
    pub bytes_per_cell: f64,
}

impl Cost {
    pub fn total(&self) -> f64 {
        self.force + self.sweeps + self.rest
    }
}

impl Case {
    /// Starts this program again, to measure the case with this index.
    pub fn start(index: usize) -> Child {
        let program = std::env::current_exe().expect("the program has a path");
        Command::new(program)
            .args(["--case", &index.to_string()])
            .stdout(Stdio::piped())
            .spawn()
            .expect("it starts")
    }

    pub fn finish(child: Child) -> Cost {
        let output = String::from_utf8(child.wait_with_output().expect("it ends").stdout)
            .unwrap_or_default();
        let numbers: Vec<f64> =
            output.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        let [force, sweeps, rest, bytes_per_cell] = numbers[..] else {
            panic!("a measurement failed")
        };
        Cost { force, sweeps, rest, bytes_per_cell }
    }

    /// Prints the cost of the median step.
    pub fn measure(self) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).use_current_thread();
        pool.build_global().expect("the first pool");
        let mut config = Config::default();
        [config.grid.n_r, config.grid.n_y, config.grid.n_z] = self.shape;
        config.radiation.kernel = if self.reference { Kernel::Reference } else { Kernel::Fast };
        config.radiation.rays = if self.order > 0 { Rays::Order(self.order) } else { Rays::Triad };
        let wind = clumped::wind();
        let before = resident_bytes("VmRSS:");
        let mut simulation = clumped::simulation(&wind, &config, self.set);
        let (started, mut steps) = (Instant::now(), Vec::new());
        while steps.len() < 5 || started.elapsed().as_secs_f64() < SECONDS {
            let before = simulation.timings();
            simulation.step(f64::INFINITY).expect("the wind stays finite");
            let after = simulation.timings();
            steps.push([
                after.force_s - before.force_s,
                after.sweeps_s - before.sweeps_s,
                after.rest_s - before.rest_s,
            ]);
        }
        steps.sort_by(|one, other| one.iter().sum::<f64>().total_cmp(&other.iter().sum()));
        let cells = self.shape.iter().product::<usize>() as f64;
        let [force, sweeps, rest] = steps[steps.len() / 2].map(|seconds| seconds * 1e9 / cells);
        println!("{force} {sweeps} {rest} {}", (resident_bytes("VmHWM:") - before) / cells);
    }
}

fn resident_bytes(key: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok());
    kilobytes.unwrap_or(f64::NAN) * 1024.0
}

//! One measurement, made in a process of its own so that its threads and peak memory are its own.

use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Times are in ns per cell and step.
#[derive(Clone, Copy)]
pub struct Cost {
    pub force: f64,
    pub sweeps: f64,
    pub rest: f64,
    /// The growth of the process's peak resident size; NaN where the system does not tell.
    pub bytes_per_cell: f64,
    pub integrals: f64,
}

impl Cost {
    pub fn total(&self) -> f64 {
        self.force + self.sweeps + self.integrals + self.rest
    }

    /// Starts a benchmark, to measure the case with this index.
    pub fn start(program: &Path, index: usize) -> Child {
        Command::new(program)
            .args(["--case", &index.to_string()])
            .stdout(Stdio::piped())
            .spawn()
            .expect("it starts")
    }

    pub fn print(&self) {
        let Self { force, sweeps, rest, bytes_per_cell, integrals } = self;
        println!("{force} {sweeps} {rest} {bytes_per_cell} {integrals}");
    }

    /// Reads what the child printed.
    pub fn finish(child: Child) -> Self {
        let output = String::from_utf8(child.wait_with_output().expect("it ends").stdout)
            .unwrap_or_default();
        let numbers: Vec<f64> =
            output.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        let [force, sweeps, rest, bytes_per_cell, integrals] = numbers[..] else {
            panic!("a measurement failed")
        };
        Self { force, sweeps, rest, bytes_per_cell, integrals }
    }
}

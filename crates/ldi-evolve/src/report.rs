//! The log's first and last lines, and `summary.json`.

use ldi_cli::note;
use ldi_io::RunId;
use ldi_model::Config;
use ldi_model::config::Kernel;
use ldi_model::units::KS;
use serde_json::json;

use crate::counters::Counters;

/// A model time in ks, to the second.
pub fn ks(time_s: f64) -> f64 {
    time_s.round() / KS
}

/// Such as "1 thread" or "2 threads".
pub fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn kernel(config: &Config) -> &'static str {
    if config.radiation.kernel == Kernel::Reference { "reference" } else { "fast" }
}

fn cells(config: &Config) -> usize {
    config.grid.shape().iter().product()
}

/// The cell updates per second. `None` before the first step.
fn update_rate(config: &Config, counters: &Counters) -> Option<f64> {
    (counters.step > 0)
        .then(|| cells(config) as f64 * counters.step as f64 / counters.seconds.stepping)
}

pub fn opening(config: &Config, counters: &Counters, threads: usize, ranks: usize) {
    let [n_r, n_y, n_z] = config.grid.shape();
    let depth = if n_z > 1 { format!(" × {n_z}") } else { String::new() };
    let ranks = if ranks > 1 { format!("{ranks} ranks of ") } else { String::new() };
    let threads = counted(threads as u64, "thread");
    let (kernel, set) = (kernel(config), &counters.instruction_set);
    note!(
        "{n_r} × {n_y}{depth} cells to {} ks; {kernel} kernel, {set}, {ranks}{threads}",
        config.time.end_ks
    );
    if counters.snapshots > 0 {
        note!("resuming at {} ks, step {}", ks(counters.time_s), counters.step);
    }
}

pub fn closing(config: &Config, counters: &Counters) {
    let Some(rate) = update_rate(config, counters) else { return };
    let (steps, seconds) = (counted(counters.step, "step"), counters.seconds);
    note!(
        "{steps} in {:.1} s, and {:.1} s for output: {rate:.3e} cell updates per second",
        seconds.stepping,
        seconds.output
    );
}

pub fn summary(
    config: &Config,
    run_id: Option<&RunId>,
    counters: &Counters,
    threads: usize,
    ranks: usize,
) -> String {
    let (rate, seconds) = (update_rate(config, counters), counters.seconds);
    let summary = json!({
        "ldi_format": ldi_io::FORMAT,
        "source": ldi_cli::provenance().source,
        "run_id": run_id.map(RunId::as_str),
        "time_s": counters.time_s,
        "steps": counters.step,
        "snapshots": counters.snapshots,
        "cells": cells(config),
        "kernel": kernel(config),
        "instruction_set": counters.instruction_set,
        "threads": threads,
        "ranks": ranks,
        "seconds_total": seconds.total,
        "seconds_stepping": seconds.stepping,
        "seconds_force": seconds.force,
        "seconds_sweeps": seconds.sweeps,
        "seconds_integrals": seconds.integrals,
        "seconds_output": seconds.output,
        "seconds_writing": seconds.writing,
        "cell_updates_per_second": rate,
        "ns_per_cell_step": rate.map(|rate| 1e9 / rate),
    });
    format!("{summary:#}\n")
}

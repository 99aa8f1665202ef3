//! `ldi-plot` on made-up runs whose content is known.

mod archives;
mod content;
mod edit;
mod grids;
mod honesty;
mod inputs;
mod layout;
mod observables;
mod summaries;
mod svg;
mod synthetic;

use ldi_tests::{Finished, Sandbox};
use synthetic::{clumpy, config, every, write_run};

/// Runs `ldi-plot` with these words, into the folder `out`.
fn plot(sandbox: &Sandbox, words: &str) -> Finished {
    let args: Vec<&str> = words.split(' ').chain(["-o", "out"]).collect();
    sandbox.run("ldi-plot", &args)
}

/// Analyses the folder `run` into `stats`.
fn analyze(sandbox: &Sandbox) {
    sandbox.run("ldi-analyze", &["run", "-o", "stats"]).succeeds();
}

/// A clumpy run of five snapshots, with its statistics.
fn analysed(sets: &str) -> Sandbox {
    let (sandbox, config) = (Sandbox::new(), config(sets));
    write_run(&sandbox, &config, &every(2.0, 5), clumpy(&config));
    analyze(&sandbox);
    sandbox
}

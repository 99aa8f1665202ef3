//! `ldi-plot` on made-up runs whose content is known.

mod content;
mod inputs;
mod layout;
mod svg;
mod synthetic;

use ldi_tests::{Finished, Sandbox};

/// Runs `ldi-plot` with these words, into the folder `out`.
fn plot(sandbox: &Sandbox, words: &str) -> Finished {
    let args: Vec<&str> = words.split(' ').chain(["-o", "out"]).collect();
    sandbox.run("ldi-plot", &args)
}

/// Analyses the folder `run` into `stats`.
fn analyze(sandbox: &Sandbox) {
    sandbox.run("ldi-analyze", &["run", "-o", "stats"]).succeeds();
}

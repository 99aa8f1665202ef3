//! `ldi-evolve`: evolves a wind and writes its run folder.
//!
//! Every rank runs this same program. Rank 0, the leader, alone touches files and speaks; a run
//! without MPI is a team of one.

mod args;
mod driver;
mod failure;
mod history;
mod prepare;
mod report;
mod resources;
mod schedule;
mod scribe;
mod start;
mod tally;
mod team;
mod transfer;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Args;

fn main() -> ExitCode {
    if let Ok(args) = Args::try_parse() {
        ldi_io::tolerate_missing_locks(&args.output);
    }
    let watch = watch::Watch::start();
    team::assemble(|team| ldi_cli::run(|args: Args| Ok(start::evolve(&args, team?, watch?)?)))
}

//! `ldi-evolve`: evolves a wind and writes its run folder.
//!
//! Every rank runs this same program. Rank 0, the leader, alone accesses files and prints; a run
//! without MPI has that one rank.

mod args;
mod background_writer;
mod communicator;
mod counters;
mod driver;
mod failure;
mod history;
mod input;
mod launcher;
#[cfg(feature = "mpi")]
mod mpi_world;
mod origin;
mod report;
mod resources;
mod restore;
mod start;
mod stop_signals;
mod transfer;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Args;
use crate::stop_signals::StopSignals;

fn main() -> ExitCode {
    // Faulty arguments are reported later, by one rank.
    let args = Args::try_parse().ok();
    if let Some(args) = &args {
        // This may start the program afresh, which cannot be done once MPI is running.
        ldi_cli::tolerate_missing_locks([&args.output, &args.input]);
    }
    let signals = StopSignals::catch();
    launcher::join(args.is_some_and(|args| args.independent), |world| {
        ldi_cli::run(|args: Args| Ok(start::evolve(&args, world?, signals?)?))
    })
}

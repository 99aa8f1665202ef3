//! Draw the figures of a simulated wind.

mod args;
mod draw;
mod figures;
mod input;
mod job;
mod layout;
mod output;
mod report;

fn main() -> std::process::ExitCode {
    ldi_cli::run(job::run)
}

//! Draw the figures of a simulated wind.

mod args;
mod command;
mod draw;
mod figures;
mod input;
mod layout;
mod options;
mod output;
mod report;

fn main() -> std::process::ExitCode {
    ldi_cli::run(command::run)
}

//! The solver's errors, with their exit codes.

use ldi_cli::bad_input;

pub fn solver_error(error: ldi_solver::Error) -> anyhow::Error {
    if error.is_bad_input() { bad_input(error) } else { anyhow::anyhow!("{error}") }
}

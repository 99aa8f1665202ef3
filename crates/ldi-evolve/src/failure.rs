//! An error that can travel between ranks.

use std::fmt::Display;

use serde::{Deserialize, Serialize};

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Failure {
    message: String,
    is_bad_input: bool,
}

impl Failure {
    pub fn bad_input(message: impl Display) -> Self {
        Self { message: message.to_string(), is_bad_input: true }
    }

    pub fn other(message: impl Display) -> Self {
        Self { message: message.to_string(), is_bad_input: false }
    }

    pub fn followed_by(self, more: impl Display) -> Self {
        Self { message: format!("{}\n{more}", self.message), ..self }
    }
}

impl From<ldi_io::Error> for Failure {
    fn from(error: ldi_io::Error) -> Self {
        Self { message: error.to_string(), is_bad_input: error.is_bad_input() }
    }
}

impl From<ldi_solver::Error> for Failure {
    fn from(error: ldi_solver::Error) -> Self {
        Self { message: error.to_string(), is_bad_input: error.is_bad_input() }
    }
}

impl From<Failure> for anyhow::Error {
    fn from(failure: Failure) -> Self {
        match failure.is_bad_input {
            true => ldi_cli::bad_input(failure.message),
            false => Self::msg(failure.message),
        }
    }
}

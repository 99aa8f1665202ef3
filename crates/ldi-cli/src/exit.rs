//! Exit codes: 0 done, 2 bad input or usage, 75 stopped early and resumable, 1 anything else.

use std::fmt;

use ldi_model::config::ConfigErrors;

pub(crate) const FAILURE: u8 = 1;
pub(crate) const BAD_INPUT: u8 = 2;

/// How a tool ended, if not with an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    Done,
    /// Stopped early; the same command carries on.
    Stopped,
}

impl Outcome {
    pub(crate) fn exit_code(self) -> u8 {
        match self {
            Self::Done => 0,
            // EX_TEMPFAIL of sysexits.h.
            Self::Stopped => 75,
        }
    }
}

#[derive(Debug)]
struct BadInput(String);

impl fmt::Display for BadInput {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BadInput {}

/// An error that the user can cure by changing the input. It gives exit code 2.
pub fn bad_input(message: impl fmt::Display) -> anyhow::Error {
    BadInput(message.to_string()).into()
}

/// 2 if the error or one of its causes is bad input, otherwise 1.
pub fn exit_code(error: &anyhow::Error) -> u8 {
    let is_bad_input = error.chain().any(|cause| {
        cause.is::<BadInput>()
            || cause.is::<ConfigErrors>()
            || cause.downcast_ref().is_some_and(ldi_io::Error::is_bad_input)
    });
    if is_bad_input { BAD_INPUT } else { FAILURE }
}

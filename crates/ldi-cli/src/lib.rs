//! What the four ldi tools share: start-up and exit codes, messages, progress and quantities.

mod entry;
mod exit;
mod memory;
mod messages;
mod progress;
mod provenance;
mod quantities;

pub use entry::run;
pub use exit::{Outcome, bad_input, exit_code};
pub use memory::{available_memory, format_bytes, require_memory};
pub use messages::silence;
#[doc(hidden)]
pub use messages::{write_log, write_out};
pub use progress::Progress;
pub use provenance::provenance;
pub use quantities::{parse_band, parse_model_time, parse_wall_time};

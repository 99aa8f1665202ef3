//! What the ldi tools share: start-up and exit codes, messages, progress and quantities.

mod entry;
mod exit;
mod memory;
mod messages;
mod numbers;
mod progress;
mod provenance;
mod quantities;
pub mod tables;
mod threads;
mod visible_bar;

pub use entry::{run, tolerate_missing_locks};
pub use exit::{Outcome, bad_input, exit_code};
pub use memory::{
    available_memory, cached_snapshots, format_bytes, require_memory, require_memory_on_node,
};
pub use messages::silence;
#[doc(hidden)]
pub use messages::{write_log, write_out};
pub use numbers::{Notation, significant, with_error};
pub use progress::Progress;
pub use provenance::provenance;
pub use quantities::{parse_band, parse_model_time, parse_wall_time};
pub use threads::{
    available_cores, default_threads, start_few_threads, start_threads, threads_from_environment,
};

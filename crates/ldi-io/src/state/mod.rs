//! State files: `init.nc`, snapshots and checkpoints share one layout.

mod container;
mod field;
mod layout;
mod reader;
mod writer;

pub(crate) use container::text_attribute;
pub use layout::row_blocks;
pub use reader::StateReader;
pub(crate) use reader::check_format;
pub use writer::{Header, StateWriter, write_state};
pub(crate) use writer::{Purpose, describe};

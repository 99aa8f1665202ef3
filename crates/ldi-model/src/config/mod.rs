//! The configuration of a model. Field names are the TOML keys.
//!
//! Bytes become text (`text`), text becomes entries (`syntax`), and the table in `keys` says where
//! each entry goes and what it may hold. `checks` then looks at the keys together.

mod checks;
mod errors;
mod keys;
mod lists;
mod load;
mod slot;
mod syntax;
mod tables;
mod text;
mod value;
mod warnings;
mod write;

pub use errors::ConfigErrors;
pub use tables::*;
pub use write::Difference;

/// The largest configuration that is read, in bytes.
pub const MAX_CONFIG_BYTES: usize = 1 << 20;

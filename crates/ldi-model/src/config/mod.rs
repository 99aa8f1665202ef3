//! The configuration of a model. Field names are the TOML keys.

mod tables;

pub use tables::*;

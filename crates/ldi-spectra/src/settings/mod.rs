//! The user's settings. Field names are the keys of `--set`. A value of `None` is derived from the
//! run.

mod keys;
mod line_list;
mod named_lines;
mod tables;
mod words;

pub(crate) use named_lines::{Ion, NamedLine};
pub use tables::Settings;
pub(crate) use tables::{Broadening, Reading, Sphere, Uv};
pub(crate) use words::Normalize;
pub use words::{Medium, Unit};

//! Parquet tables with a unit and a description for each column.

pub(crate) mod columns;
mod read;
pub(crate) mod write;

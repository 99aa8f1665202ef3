//! Parquet tables with a unit and a description for each column.

pub(crate) mod write;
pub(crate) mod columns;
mod read;

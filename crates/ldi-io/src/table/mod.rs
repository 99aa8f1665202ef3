//! Parquet tables with a unit and a description for each column.

mod codec;

use std::fs::File;
use std::path::Path;

use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use parquet::errors::ParquetError;

pub use self::codec::TableWriter;
use crate::{Error, FORMAT, Provenance, write_atomically};

/// Named columns of equal length.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    columns: Vec<Column>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    pub name: String,
    pub unit: String,
    pub description: String,
    pub values: Values,
}

/// `None` is a null.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values {
    Float(Vec<Option<f64>>),
    Integer(Vec<Option<i64>>),
    Text(Vec<Option<String>>),
}

impl Table {
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column of `f64` or `Option<f64>`. NaN and infinities become nulls.
    pub fn with_floats<T: Into<Option<f64>>>(
        self,
        name: &str,
        unit: &str,
        description: &str,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        let values = values.into_iter().map(|value| value.into().filter(|value| value.is_finite()));
        self.with(name, unit, description, Values::Float(values.collect()))
    }

    /// Adds a column of `i64` or `Option<i64>`.
    pub fn with_integers<T: Into<Option<i64>>>(
        self,
        name: &str,
        unit: &str,
        description: &str,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        let values = values.into_iter().map(Into::into).collect();
        self.with(name, unit, description, Values::Integer(values))
    }

    /// Adds a column of `String` or `Option<String>`.
    pub fn with_texts<T: Into<Option<String>>>(
        self,
        name: &str,
        description: &str,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        self.with(name, "", description, Values::Text(values.into_iter().map(Into::into).collect()))
    }

    fn with(mut self, name: &str, unit: &str, description: &str, values: Values) -> Self {
        let (name, unit, description) = (name.into(), unit.into(), description.into());
        self.columns.push(Column { name, unit, description, values });
        self
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| match &column.values {
            Values::Float(values) => values.len(),
            Values::Integer(values) => values.len(),
            Values::Text(values) => values.len(),
        })
    }

    /// The column of this name, if there is one and it holds floats.
    pub fn floats(&self, name: &str) -> Option<&[Option<f64>]> {
        let Values::Float(values) = &self.column(name)?.values else { return None };
        Some(values)
    }

    pub fn integers(&self, name: &str) -> Option<&[Option<i64>]> {
        let Values::Integer(values) = &self.column(name)?.values else { return None };
        Some(values)
    }

    pub fn texts(&self, name: &str) -> Option<&[Option<String>]> {
        let Values::Text(values) = &self.column(name)?.values else { return None };
        Some(values)
    }

    /// Writes the table atomically.
    pub fn write(&self, path: &Path, provenance: &Provenance) -> Result<(), Error> {
        let bytes = self.encode(provenance).map_err(|cause| Error::unwritable(path, cause))?;
        write_atomically(path, &bytes)
    }

    /// Reads a table. Columns of other types than the three of [`Values`] are left out.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let file = File::open(path).map_err(|cause| Error::unreadable(path, cause))?;
        let damaged = |cause: ParquetError| {
            Error::damaged(
                path,
                format!("it is damaged or no table of ldi ({cause}); make it again"),
            )
        };
        let reader = ParquetRecordBatchReaderBuilder::try_new(file).map_err(damaged)?;
        let format = reader.schema().metadata().get("ldi_format").and_then(|n| n.parse().ok());
        crate::state::check_format(path, format.unwrap_or(f64::from(FORMAT)))?;
        Self::decode(reader).map_err(damaged)
    }
}

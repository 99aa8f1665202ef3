//! A table of statistics or observables, read as columns of numbers.

use std::path::PathBuf;

use anyhow::{Error, Result};
use ldi_cli::bad_input;
use ldi_io::Table;

pub struct Columns {
    path: PathBuf,
    /// The tool that writes this table.
    tool: &'static str,
    pub table: Table,
    /// This many rows at the start of the table are read as gaps.
    hidden_rows: usize,
}

impl Columns {
    pub fn read(path: PathBuf, tool: &'static str) -> Result<Self> {
        Ok(Self { table: Table::read(&path)?, path, tool, hidden_rows: 0 })
    }

    pub fn hiding_first(self, hidden_rows: usize) -> Self {
        Self { hidden_rows, ..self }
    }

    pub fn fault(&self, what: &str) -> Error {
        bad_input(format!("{}: {what}; run {} again", self.path.display(), self.tool))
    }

    /// Nulls become NaN, which charts leave as gaps.
    pub fn column(&self, name: &str) -> Result<Vec<f64>> {
        let mut values = self.stored(name)?;
        values.iter_mut().take(self.hidden_rows).for_each(|value| *value = f64::NAN);
        Ok(values)
    }

    fn stored(&self, name: &str) -> Result<Vec<f64>> {
        if let Some(values) = self.table.floats(name) {
            return Ok(values.iter().map(|value| value.unwrap_or(f64::NAN)).collect());
        }
        let values = self.table.integers(name);
        let values =
            values.ok_or_else(|| self.fault(&format!("it has no column of numbers `{name}`")))?;
        Ok(values.iter().map(|value| value.map_or(f64::NAN, |value| value as f64)).collect())
    }

    /// A column that release 0.1.0 did not write is all gaps where it is absent.
    pub fn column_or_gaps(&self, name: &str) -> Result<Vec<f64>> {
        match self.table.column(name) {
            Some(_) => self.column(name),
            None => Ok(vec![f64::NAN; self.table.rows()]),
        }
    }
}

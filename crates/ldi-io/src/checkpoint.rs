//! What a checkpoint holds beyond an exact state.

use netcdf::FileMut;
use netcdf::types::NcVariableType;

use crate::state::{describe, text_attribute};
use crate::{Error, StateReader, Table, Values};

const HISTORY_AXIS: &str = "record";
const HISTORY_PREFIX: &str = "history_";

/// The part of a checkpoint that is not on the grid.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The clock, counters and timings, as JSON.
    pub progress: String,
    /// Columns of floats or integers, without nulls.
    pub history: Table,
}

impl Record {
    pub fn new(progress: String, history: Table) -> Self {
        Self { progress, history }
    }

    pub(crate) fn write(&self, file: &mut FileMut) -> netcdf::Result<()> {
        file.add_attribute("progress", self.progress.as_str())?;
        if self.history.rows() == 0 {
            return Ok(());
        }
        file.add_dimension(HISTORY_AXIS, self.history.rows())?;
        for column in self.history.columns() {
            let name = format!("{HISTORY_PREFIX}{}", column.name);
            let mut variable = match &column.values {
                Values::Integer(_) => file.add_variable::<i64>(&name, &[HISTORY_AXIS])?,
                _ => file.add_variable::<f64>(&name, &[HISTORY_AXIS])?,
            };
            describe(&mut variable, &column.unit, &column.description)?;
            match &column.values {
                Values::Float(values) => {
                    let values: Vec<_> = values.iter().map(|x| x.unwrap_or(f64::NAN)).collect();
                    variable.put_values(&values, ..)?;
                }
                Values::Integer(values) => {
                    variable
                        .put_values(&values.iter().flatten().copied().collect::<Vec<_>>(), ..)?;
                }
                Values::Text(_) => return Err(netcdf::Error::TypeMismatch),
            }
        }
        Ok(())
    }

    pub(crate) fn read(reader: &StateReader) -> Result<Self, Error> {
        let path = reader.path();
        let progress = reader
            .attribute("progress")
            .ok_or_else(|| Error::damaged(path, "it is no checkpoint: `progress` is missing"))?;
        let mut history = Table::new();
        for variable in reader.file.variables() {
            let name = variable.name();
            let Some(name) = name.strip_prefix(HISTORY_PREFIX) else { continue };
            let text = |key| text_attribute(variable.attribute(key)).unwrap_or_default();
            let (unit, description) = (text("units"), text("long_name"));
            history = match variable.vartype() {
                NcVariableType::Int(_) => variable
                    .get_values::<i64, _>(..)
                    .map(|values| history.with_integers(name, &unit, &description, values)),
                _ => variable
                    .get_values::<f64, _>(..)
                    .map(|values| history.with_floats(name, &unit, &description, values)),
            }
            .map_err(|cause| Error::damaged(path, format!("its history is damaged ({cause})")))?;
        }
        Ok(Self { progress, history })
    }
}

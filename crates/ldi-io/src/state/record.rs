//! What a checkpoint holds beyond an exact state.

use ldi_model::SmoothWind;
use ndarray::Array3;
use netcdf::FileMut;
use netcdf::types::NcVariableType;

use super::attributes::{describe, number_attribute, text_attribute};
use super::container::Container;
use super::filters;
use super::layout::SPEED_UNITS;
use crate::hash::ValueHash;
use crate::{Error, Table, Values};

const HISTORY_AXIS: &str = "record";
const HISTORY_PREFIX: &str = "history_";
const ABSORBER_AXIS: &str = "absorber_cell";
const ABSORBER_MEAN: &str = "absorber_mean";
/// The attribute by which a checkpoint that another program has rewritten is known to be unchanged.
pub(super) const CONTENT_HASH: &str = "content_hash";

/// The part of a checkpoint that is not on the grid.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The clock, counters and timings, as JSON.
    pub progress: String,
    /// Columns of floats or integers, without nulls.
    pub history: Table,
    /// The running mean of v_r, in cm/s, in the rows of the absorber, if the run has one.
    pub absorber_mean: Option<Array3<f64>>,
}

pub(super) fn content_hash(mut record_hash: ValueHash, state_hash: u64) -> String {
    format!("{:016x}", record_hash.add_integer(state_hash).finish())
}

fn floats(values: &Values) -> Vec<f64> {
    match values {
        Values::Float(values) => values.iter().map(|x| x.unwrap_or(f64::NAN)).collect(),
        Values::Integer(values) => values.iter().flatten().map(|&n| n as f64).collect(),
        Values::Text(_) => Vec::new(),
    }
}

impl Record {
    /// The record of a run without an absorber.
    pub fn new(progress: String, history: Table) -> Self {
        Self { progress, history, absorber_mean: None }
    }

    /// The hash of all in a checkpoint but its state. The order of the columns does not count.
    pub(super) fn hash(&self, config: &str, smooth: &SmoothWind) -> ValueHash {
        let mut hash = ValueHash::default();
        hash.add_text(config).add_smooth(smooth).add_text(&self.progress);
        hash.add_floats(self.absorber_mean.iter().flatten().copied());
        let mut columns: Vec<_> = self.history.columns().iter().collect();
        columns.sort_by_key(|column| &column.name);
        for column in columns {
            hash.add_floats(floats(&column.values));
        }
        hash
    }

    pub(super) fn write(&self, file: &mut FileMut) -> netcdf::Result<()> {
        file.add_attribute("progress", self.progress.as_str())?;
        if let Some(mean) = &self.absorber_mean {
            file.add_dimension(ABSORBER_AXIS, mean.len())?;
            let mut variable = file.add_variable::<f64>(ABSORBER_MEAN, &[ABSORBER_AXIS])?;
            describe(&mut variable, SPEED_UNITS, "running mean of v_r in the absorber")?;
            let shape: Vec<_> = mean.shape().iter().map(|&length| length as f64).collect();
            variable.put_attribute("shape", shape)?;
            variable.put_values(&mean.iter().copied().collect::<Vec<_>>(), ..)?;
        }
        if self.history.rows() == 0 {
            return Ok(());
        }
        file.add_dimension(HISTORY_AXIS, self.history.rows())?;
        for column in self.history.columns() {
            let name = format!("{HISTORY_PREFIX}{}", column.name);
            let mut variable = match &column.values {
                Values::Integer(_) => file.add_variable::<i64>(&name, &[HISTORY_AXIS])?,
                Values::Float(_) => file.add_variable::<f64>(&name, &[HISTORY_AXIS])?,
                Values::Text(_) => return Err(netcdf::Error::TypeMismatch),
            };
            describe(&mut variable, &column.unit, &column.description)?;
            variable.put_values(&floats(&column.values), ..)?;
        }
        Ok(())
    }

    pub(super) fn read(container: &Container) -> Result<Self, Error> {
        let damaged = |fault| Error::damaged(&container.path, fault);
        let progress = text_attribute(container.file.attribute("progress"))
            .ok_or_else(|| damaged("it is no checkpoint: `progress` is missing"))?;
        let mut record = Self::new(progress, Table::new());
        for variable in container.file.variables() {
            let name = variable.name();
            let values = || {
                let values = variable.get_values::<f64, _>(..);
                values.map_err(|cause| filters::unreadable(container, &name, cause))
            };
            let text = |key| text_attribute(variable.attribute(key)).unwrap_or_default();
            if name == ABSORBER_MEAN {
                let shape = number_attribute(variable.attribute("shape"));
                let shape = [0, 1, 2].map(|axis| shape.get(axis).map_or(0, |&n| n as usize));
                let mean = Array3::from_shape_vec(shape, values()?);
                record.absorber_mean =
                    Some(mean.map_err(|_| damaged("`absorber_mean` has lost its shape"))?);
            } else if let Some(column) = name.strip_prefix(HISTORY_PREFIX) {
                let (unit, description, values) = (text("units"), text("long_name"), values()?);
                let counts = values.iter().map(|&value| value as i64);
                record.history = match variable.vartype() {
                    NcVariableType::Int(_) => {
                        record.history.with_integers(column, &unit, &description, counts)
                    }
                    _ => record.history.with_floats(column, &unit, &description, values),
                };
            }
        }
        Ok(record)
    }
}

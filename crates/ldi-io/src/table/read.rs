//! Reads a table as ldi wrote it, or as pandas, Polars or pyarrow have saved it again.

use std::fs::File;
use std::path::Path;

use arrow_array::cast::AsArray;
use arrow_array::types::{Float16Type, Float32Type, Float64Type};
use arrow_array::{Array, downcast_integer_array};
use arrow_schema::{ArrowError, DataType, Field};
use num_traits::ToPrimitive;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;

use super::columns::{Column, Table, Values};
use crate::disk::links;
use crate::{Error, FORMAT, check_format};

impl Table {
    /// Reads a table in any of Parquet's usual codecs. Narrower numbers are widened, NaN becomes
    /// null, and columns that hold neither numbers nor text are left out.
    pub fn read(path: &Path) -> Result<Self, Error> {
        links::refuse_absent(path)?;
        let file = File::open(path).map_err(|cause| Error::unreadable(path, cause))?;
        let damaged = |cause: ArrowError| {
            Error::damaged(
                path,
                format!("it is damaged or no table of ldi ({cause}); make it again"),
            )
        };
        let reader =
            ParquetRecordBatchReaderBuilder::try_new(file).map_err(|e| damaged(e.into()))?;
        let metadata = reader.schema().metadata();
        let format = metadata.get("ldi_format").and_then(|number| number.parse().ok());
        check_format(path, format.unwrap_or(f64::from(FORMAT)))?;
        let attrs = metadata.get("PANDAS_ATTRS").and_then(|text| serde_json::from_str(text).ok());
        let attrs: serde_json::Value = attrs.unwrap_or_default();
        let fields = reader.schema().fields().iter();
        let mut columns: Vec<_> = fields.map(|field| empty_column(field, &attrs)).collect();
        for batch in reader.build().map_err(|cause| damaged(cause.into()))? {
            for (column, array) in columns.iter_mut().zip(batch.map_err(damaged)?.columns()) {
                if let Some(column) = column {
                    extend(&mut column.values, array).map_err(damaged)?;
                }
            }
        }
        Ok(Self { columns: columns.into_iter().flatten().collect() })
    }
}

fn empty_values(kind: &DataType) -> Option<Values> {
    match kind {
        DataType::Dictionary(_, kind) => empty_values(kind),
        DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View => Some(Values::Text(Vec::new())),
        // pandas gives no type to a column of nothing but nulls.
        _ if kind.is_floating() || kind.is_null() => Some(Values::Float(Vec::new())),
        _ => kind.is_integer().then(|| Values::Integer(Vec::new())),
    }
}

fn empty_column(field: &Field, attrs: &serde_json::Value) -> Option<Column> {
    let text = |key: &str| field.metadata().get(key).cloned();
    // pandas drops the metadata of fields, but keeps its own.
    let unit = text("units").or_else(|| Some(attrs["units"][field.name()].as_str()?.into()));
    Some(Column {
        name: field.name().clone(),
        unit: unit.unwrap_or_default(),
        description: text("long_name").unwrap_or_default(),
        values: empty_values(field.data_type())?,
    })
}

/// Arrow's own `cast` would add a twentieth to the time of a first build.
fn extend(values: &mut Values, array: &dyn Array) -> Result<(), ArrowError> {
    match values {
        Values::Float(all) => all.extend(decode(array, floats)?),
        Values::Integer(all) => all.extend(decode(array, integers)?),
        Values::Text(all) => all.extend(decode(array, texts)?),
    }
    Ok(())
}

/// Applies `plain` to an array, or to the categories that it picks from.
fn decode<T: Clone>(
    array: &dyn Array,
    plain: fn(&dyn Array) -> Option<Vec<Option<T>>>,
) -> Result<Vec<Option<T>>, ArrowError> {
    let values = match array.as_any_dictionary_opt() {
        None => plain(array),
        Some(picks) => integers(picks.keys()).zip(plain(picks.values())).map(|(keys, values)| {
            keys.into_iter().map(|key| values.get(key? as usize)?.clone()).collect()
        }),
    };
    values.ok_or_else(|| ArrowError::CastError(format!("a column of {}", array.data_type())))
}

fn floats(array: &dyn Array) -> Option<Vec<Option<f64>>> {
    fn finite(value: Option<impl ToPrimitive>) -> Option<f64> {
        value?.to_f64().filter(|value| value.is_finite())
    }
    Some(match array.data_type() {
        DataType::Null => vec![None; array.len()],
        DataType::Float16 => array.as_primitive::<Float16Type>().iter().map(finite).collect(),
        DataType::Float32 => array.as_primitive::<Float32Type>().iter().map(finite).collect(),
        _ => array.as_primitive_opt::<Float64Type>()?.iter().map(finite).collect(),
    })
}

fn integers(array: &dyn Array) -> Option<Vec<Option<i64>>> {
    downcast_integer_array!(
        array => Some(array.iter().map(|value| value?.to_i64()).collect()),
        _ => None
    )
}

fn texts(array: &dyn Array) -> Option<Vec<Option<String>>> {
    let owned = |text: Option<&str>| text.map(String::from);
    Some(match array.data_type() {
        DataType::LargeUtf8 => array.as_string::<i64>().iter().map(owned).collect(),
        DataType::Utf8View => array.as_string_view().iter().map(owned).collect(),
        _ => array.as_string_opt::<i32>()?.iter().map(owned).collect(),
    })
}

//! Reads a table as ldi wrote it, or as pandas, Polars or pyarrow have saved it again.

use std::fs::File;
use std::path::Path;

use arrow::array::{Array, AsArray};
use arrow::compute::cast;
use arrow::datatypes::{DataType, Field, Float64Type, Int64Type};
use arrow::error::ArrowError;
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

fn extend(values: &mut Values, array: &dyn Array) -> Result<(), ArrowError> {
    match values {
        Values::Float(all) => {
            let array = cast(array, &DataType::Float64)?;
            all.extend(
                array.as_primitive::<Float64Type>().iter().map(|x| x.filter(|x| x.is_finite())),
            );
        }
        Values::Integer(all) => {
            all.extend(cast(array, &DataType::Int64)?.as_primitive::<Int64Type>())
        }
        Values::Text(all) => {
            let array = cast(array, &DataType::Utf8)?;
            all.extend(array.as_string::<i32>().iter().map(|text| text.map(String::from)));
        }
    }
    Ok(())
}

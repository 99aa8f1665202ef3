//! Between a table and Parquet's bytes.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;

use arrow::array::{ArrayRef, AsArray, Float64Array, Int64Array, RecordBatch, StringArray};
use arrow::datatypes::{DataType, Field, Float64Type, Int64Type, Schema};
use parquet::arrow::ArrowWriter;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use parquet::errors::Result;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use serde_json::{Map, json};

use super::{Column, Table, Values};
use crate::{FORMAT, Provenance};

const ROWS_IN_MEMORY: usize = 1 << 15;

/// Writes Parquet as its rows arrive, for tables that would outgrow memory.
pub struct TableWriter<W: Write + Send>(ArrowWriter<W>);

impl<W: Write + Send> TableWriter<W> {
    /// Takes the columns of `layout`, but not its rows.
    pub fn new(sink: W, layout: &Table, provenance: &Provenance) -> io::Result<Self> {
        let fields: Vec<_> = layout.columns.iter().map(|column| to_arrow(column).0).collect();
        let units: Map<_, _> =
            layout.columns.iter().map(|c| (c.name.clone(), json!(c.unit))).collect();
        let metadata = [
            ("ldi_format", FORMAT.to_string()),
            ("source", provenance.source.clone()),
            ("history", provenance.history.clone()),
            // pandas drops the metadata of fields, but shows this as `DataFrame.attrs`.
            ("PANDAS_ATTRS", json!({ "units": units }).to_string()),
        ]
        .map(|(key, value)| (key.to_owned(), value));
        let schema = Arc::new(Schema::new(fields).with_metadata(HashMap::from(metadata.clone())));
        let properties = WriterProperties::builder()
            .set_dictionary_enabled(false)
            .set_key_value_metadata(Some(metadata.map(|(k, v)| KeyValue::new(k, v)).into()))
            .build();
        Ok(Self(ArrowWriter::try_new(sink, schema, Some(properties))?))
    }

    pub fn append(&mut self, table: &Table) -> io::Result<()> {
        let (fields, arrays): (Vec<_>, Vec<_>) = table.columns.iter().map(to_arrow).unzip();
        let batch = RecordBatch::try_new(Arc::new(Schema::new(fields)), arrays)
            .map_err(io::Error::other)?;
        self.0.write(&batch)?;
        if self.0.in_progress_rows() >= ROWS_IN_MEMORY {
            self.0.flush()?;
        }
        Ok(())
    }

    /// Ends the table, and gives the sink back to be synced.
    pub fn finish(self) -> io::Result<W> {
        Ok(self.0.into_inner()?)
    }
}

impl Table {
    pub(super) fn encode(&self, provenance: &Provenance) -> io::Result<Vec<u8>> {
        let mut writer = TableWriter::new(Vec::new(), self, provenance)?;
        writer.append(self)?;
        writer.finish()
    }

    pub(super) fn decode(reader: ParquetRecordBatchReaderBuilder<File>) -> Result<Self> {
        let mut columns: Vec<_> =
            reader.schema().fields().iter().map(|f| empty_column(f)).collect();
        for batch in reader.build()? {
            for (column, array) in columns.iter_mut().zip(batch?.columns()) {
                match column.as_mut().map(|column| &mut column.values) {
                    Some(Values::Float(all)) => all.extend(array.as_primitive::<Float64Type>()),
                    Some(Values::Integer(all)) => all.extend(array.as_primitive::<Int64Type>()),
                    Some(Values::Text(all)) => {
                        all.extend(
                            array.as_string::<i32>().iter().map(|text| text.map(String::from)),
                        );
                    }
                    None => {}
                }
            }
        }
        Ok(Self { columns: columns.into_iter().flatten().collect() })
    }
}

fn to_arrow(column: &Column) -> (Field, ArrayRef) {
    let array: ArrayRef = match &column.values {
        Values::Float(values) => Arc::new(values.iter().collect::<Float64Array>()),
        Values::Integer(values) => Arc::new(values.iter().collect::<Int64Array>()),
        Values::Text(values) => Arc::new(values.iter().collect::<StringArray>()),
    };
    let metadata = HashMap::from([
        ("units".to_owned(), column.unit.clone()),
        ("long_name".to_owned(), column.description.clone()),
    ]);
    (Field::new(&column.name, array.data_type().clone(), true).with_metadata(metadata), array)
}

fn empty_column(field: &Field) -> Option<Column> {
    let values = match field.data_type() {
        DataType::Float64 => Values::Float(Vec::new()),
        DataType::Int64 => Values::Integer(Vec::new()),
        DataType::Utf8 => Values::Text(Vec::new()),
        _ => return None,
    };
    let text = |key: &str| field.metadata().get(key).cloned().unwrap_or_default();
    Some(Column {
        name: field.name().clone(),
        unit: text("units"),
        description: text("long_name"),
        values,
    })
}

//! Writes a Parquet file as its rows arrive, since a long run's clump catalogue outgrows memory.
//! The metadata are those of `ldi_io::Table`, which reads the result.

use std::collections::HashMap;
use std::fs::File;
use std::sync::Arc;

use arrow::array::{ArrayRef, Float64Array, Int64Array, RecordBatch};
use arrow::datatypes::{DataType, Field, Schema, SchemaRef};
use ldi_io::{FORMAT, Provenance};
use ldi_stats::{Column, Table};
use parquet::arrow::ArrowWriter;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use serde_json::{Map, json};

const ROWS_IN_MEMORY: usize = 1 << 15;

pub struct TableWriter {
    schema: SchemaRef,
    writer: ArrowWriter<File>,
}

impl TableWriter {
    /// Takes the columns of `layout`, but not its rows.
    pub fn new(file: File, layout: &Table, provenance: &Provenance) -> anyhow::Result<Self> {
        let units: Map<_, _> = layout
            .columns
            .iter()
            .map(|column| (column.name.clone(), json!(column.units)))
            .collect();
        let metadata = [
            ("ldi_format", FORMAT.to_string()),
            ("source", provenance.source.clone()),
            ("history", provenance.history.clone()),
            // pandas drops the metadata of fields, but shows this as `DataFrame.attrs`.
            ("PANDAS_ATTRS", json!({ "units": units }).to_string()),
        ]
        .map(|(key, value)| (key.to_owned(), value));
        let fields: Vec<_> = layout.columns.iter().map(field).collect();
        let schema = Arc::new(Schema::new(fields).with_metadata(HashMap::from(metadata.clone())));
        let properties = WriterProperties::builder()
            .set_dictionary_enabled(false)
            .set_key_value_metadata(Some(metadata.map(|(k, v)| KeyValue::new(k, v)).into()))
            .build();
        Ok(Self { writer: ArrowWriter::try_new(file, schema.clone(), Some(properties))?, schema })
    }

    pub fn append(&mut self, table: &Table) -> anyhow::Result<()> {
        let arrays = table.columns.iter().map(array).collect();
        self.writer.write(&RecordBatch::try_new(self.schema.clone(), arrays)?)?;
        if self.writer.in_progress_rows() >= ROWS_IN_MEMORY {
            self.writer.flush()?;
        }
        Ok(())
    }

    pub fn finish(self) -> anyhow::Result<()> {
        Ok(self.writer.into_inner()?.sync_all()?)
    }
}

fn field(column: &Column) -> Field {
    let kind = if column.is_integer { DataType::Int64 } else { DataType::Float64 };
    Field::new(&column.name, kind, true).with_metadata(HashMap::from([
        ("units".to_owned(), column.units.to_owned()),
        ("long_name".to_owned(), column.description.clone()),
    ]))
}

fn array(column: &Column) -> ArrayRef {
    let values = column.values.iter();
    match column.is_integer {
        true => Arc::new(values.map(|value| value.map(|x| x as i64)).collect::<Int64Array>()),
        false => Arc::new(values.collect::<Float64Array>()),
    }
}

//! Writes a table as Parquet.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array, Int64Array, RecordBatch, StringArray};
use arrow_schema::{Field, Schema};
use parquet::arrow::ArrowWriter;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;
use serde_json::{Map, json};

use super::columns::{Column, Table, Values};
use crate::{AtomicFile, Error, FORMAT, Provenance};

const ROWS_IN_MEMORY: usize = 1 << 15;

/// Writes Parquet as its rows arrive, for tables that would outgrow memory.
pub struct TableWriter<W: Write + Send>(ArrowWriter<W>);

impl<W: Write + Send> TableWriter<W> {
    /// Begins a Parquet file with the columns of `layout`. The rows of `layout` are not written.
    pub fn new(sink: W, layout: &Table, provenance: &Provenance) -> io::Result<Self> {
        let fields: Vec<_> = layout.columns.iter().map(|column| to_arrow(column).0).collect();
        let units: Map<_, _> =
            layout.columns.iter().map(|c| (c.name.clone(), json!(c.unit))).collect();
        let described: Vec<_> = layout.columns.iter().map(for_astropy).collect();
        let metadata = [
            ("ldi_format", FORMAT.to_string()),
            ("source", provenance.source.clone()),
            ("history", provenance.history.clone()),
            // pandas drops the metadata of fields, but shows this as `DataFrame.attrs`.
            ("PANDAS_ATTRS", json!({ "units": units }).to_string()),
            // astropy reads only this key. It expects YAML, of which JSON is a subset.
            ("table_meta_yaml", json!({ "datatype": described }).to_string()),
        ]
        .map(|(key, value)| (key.to_owned(), value));
        let schema = Arc::new(Schema::new(fields).with_metadata(HashMap::from(metadata.clone())));
        let properties = WriterProperties::builder()
            .set_dictionary_enabled(false)
            .set_key_value_metadata(Some(metadata.map(|(k, v)| KeyValue::new(k, v)).into()))
            .build();
        Ok(Self(ArrowWriter::try_new(sink, schema, Some(properties))?))
    }

    /// Adds the rows of a table with the same columns.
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
    /// Writes the table atomically.
    pub fn write(&self, path: &Path, provenance: &Provenance) -> Result<(), Error> {
        let failed = |cause| Error::unwritable(path, cause);
        let file = AtomicFile::create(path)?;
        let mut writer = TableWriter::new(file, self, provenance).map_err(failed)?;
        writer.append(self).map_err(failed)?;
        writer.finish().map_err(failed)?.commit()
    }
}

fn for_astropy(column: &Column) -> serde_json::Value {
    let unit = Some(&column.unit).filter(|unit| !unit.is_empty());
    json!({ "name": column.name, "unit": unit, "description": column.description })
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

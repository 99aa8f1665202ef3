//! Tables as pandas and Polars save them.

use std::collections::HashMap;
use std::fs::File;
use std::sync::Arc;

use arrow_array::types::Int8Type;
use arrow_array::{
    ArrayRef, DictionaryArray, Float32Array, Int32Array, LargeStringArray, NullArray, RecordBatch,
    StringViewArray, UInt8Array,
};
use ldi_io::Table;
use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;

#[test]
fn every_codec_and_narrower_types_give_the_same_table() {
    let columns: [(&str, ArrayRef); 7] = [
        ("mass_g", Arc::new(Float32Array::from(vec![1.5, f32::NAN]))),
        ("count", Arc::new(Int32Array::from(vec![Some(7), None]))),
        ("name", Arc::new(LargeStringArray::from(vec![Some("ζ Pup"), None]))),
        ("flag", Arc::new(UInt8Array::from(vec![200, 0]))),
        ("view", Arc::new(StringViewArray::from(vec![None, Some("O4 I")]))),
        ("kind", Arc::new(DictionaryArray::<Int8Type>::from_iter([None, Some("shell")]))),
        ("nothing", Arc::new(NullArray::new(2))),
    ];
    let nullable = columns.map(|(name, array)| (name, array, true));
    let batch = RecordBatch::try_from_iter_with_nullable(nullable).unwrap();
    let attrs =
        HashMap::from([("PANDAS_ATTRS".to_owned(), r#"{"units": {"mass_g": "g"}}"#.to_owned())]);
    let schema = Arc::new(batch.schema().as_ref().clone().with_metadata(attrs));
    let expected = Table::new()
        .with_floats("mass_g", "g", "", [Some(1.5), None])
        .with_integers("count", "", "", [Some(7), None])
        .with_texts("name", "", [Some("ζ Pup".to_owned()), None])
        .with_integers("flag", "", "", [Some(200), Some(0)])
        .with_texts("view", "", [None, Some("O4 I".to_owned())])
        .with_texts("kind", "", [None, Some("shell".to_owned())])
        .with_floats("nothing", "", "", [None, None]);
    let file = tempfile::NamedTempFile::new().unwrap();
    for codec in [
        Compression::SNAPPY,
        Compression::GZIP(Default::default()),
        Compression::ZSTD(Default::default()),
        Compression::BROTLI(Default::default()),
        Compression::LZ4,
        Compression::LZ4_RAW,
    ] {
        let properties = WriterProperties::builder().set_compression(codec).build();
        let sink = File::create(file.path()).unwrap();
        let mut writer = ArrowWriter::try_new(sink, schema.clone(), Some(properties)).unwrap();
        writer.write(&batch).unwrap();
        writer.close().unwrap();
        assert_eq!(Table::read(file.path()).unwrap(), expected, "{codec}");
    }
}

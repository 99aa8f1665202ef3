//! Compares the names inside the tools' files with those of `contents.txt`.

use std::path::Path;

use ldi_io::Table;
use ldi_tests::file_names;
use netcdf::AttributeValue;

/// The lines of a list, without its comments.
pub fn entries(list: &str) -> impl Iterator<Item = &str> {
    list.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The released names that the files in `folder` lack.
pub fn missing_from(folder: &Path) -> Vec<String> {
    let (mut file, mut present, mut missing) = ("", Vec::new(), Vec::new());
    for line in entries(include_str!("contents.txt")) {
        if line.starts_with('[') {
            file = line.trim_matches(['[', ']']);
            present = names_in(&folder.join(file));
        } else if !present.iter().any(|name| name == line) {
            missing.push(format!("{file}: {line}"));
        }
    }
    missing
}

fn names_in(path: &Path) -> Vec<String> {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("nc") => variables(path),
        Some("parquet") => columns(path),
        Some("json") => summary_keys(path),
        _ => file_names(path),
    }
}

fn variables(path: &Path) -> Vec<String> {
    ldi_io::prepare_hdf5();
    let file = netcdf::open(path).unwrap();
    let described = file.variables().filter_map(|variable| {
        let AttributeValue::Str(units) = variable.attribute_value("units")?.unwrap() else {
            return None;
        };
        let dimensions: Vec<_> = variable.dimensions().iter().map(|each| each.name()).collect();
        Some(format!("{}({}) in {units}", variable.name(), dimensions.join(", ")))
    });
    described.chain(file.attributes().map(|attribute| format!(":{}", attribute.name()))).collect()
}

fn columns(path: &Path) -> Vec<String> {
    let table = Table::read(path).unwrap();
    let described = table.columns().iter().map(|column| {
        let kind = match (table.floats(&column.name), table.integers(&column.name)) {
            (Some(_), _) => "float",
            (_, Some(_)) => "integer",
            (None, None) => "text",
        };
        format!("{}: {kind} in {}", column.name, column.unit)
    });
    described.collect()
}

fn summary_keys(path: &Path) -> Vec<String> {
    let summary: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let errors = summary["uncertainty"].as_object().into_iter().flat_map(|errors| errors.keys());
    let keys = summary.as_object().unwrap().keys().cloned();
    keys.chain(errors.map(|key| format!("uncertainty.{key}"))).collect()
}

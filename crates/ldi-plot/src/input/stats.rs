//! The output folder of `ldi-analyze`.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use ldi_cli::bad_input;
use ldi_io::Table;
use ldi_model::Config;
use ldi_model::units::KS;
use serde_json::Value;

pub struct Stats {
    pub folder: PathBuf,
    pub label: String,
    pub summary: Value,
    pub config: Config,
    pub window_ks: (f64, f64),
    /// The first and last radius of the band, in R*.
    pub band: (f64, f64),
}

impl Stats {
    pub fn open(folder: &Path, label: &str) -> Result<Self> {
        let path = folder.join("summary.json");
        let fault = |what: &dyn Display| {
            let path = path.display();
            bad_input(format!("{path}: {what}; --stats takes the output folder of ldi-analyze"))
        };
        let bytes = fs::read(&path).map_err(|cause| fault(&format!("cannot read it: {cause}")))?;
        let summary: Value = serde_json::from_slice(&bytes)
            .map_err(|cause| fault(&format!("it is damaged: {cause}")))?;
        let missing = |key: &str| fault(&format!("`{key}` is missing"));
        let number = |key: &str| summary[key].as_f64().ok_or_else(|| missing(key));
        let format = number("ldi_format")?;
        if format > ldi_io::FORMAT.into() {
            let (path, ours) = (path.display(), ldi_io::FORMAT);
            return Err(bad_input(format!(
                "{path}: its ldi_format {format} is newer than this version's {ours}; update ldi"
            )));
        }
        let window_ks = (number("window_from_s")? / KS, number("window_to_s")? / KS);
        let band = (number("band_from_rstar")?, number("band_to_rstar")?);
        let config = summary["config"].as_str().ok_or_else(|| missing("config"))?;
        let config = Config::load(&path.display().to_string(), config.as_bytes(), &[])?;
        Ok(Self { folder: folder.into(), label: label.into(), summary, config, window_ks, band })
    }

    /// A figure of the summary, unless it is null.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.summary[key].as_f64()
    }

    /// Why a figure is null.
    pub fn reason(&self, key: &str) -> String {
        self.summary["null_reasons"][key].as_str().unwrap_or("no values").into()
    }

    pub fn table(&self, name: &str) -> Result<Columns> {
        let path = self.folder.join(format!("{name}.parquet"));
        Ok(Columns { table: Table::read(&path)?, path })
    }
}

pub struct Columns {
    pub path: PathBuf,
    table: Table,
}

impl Columns {
    /// Nulls become NaN, which charts leave as gaps.
    pub fn column(&self, name: &str) -> Result<Vec<f64>> {
        if let Some(values) = self.table.floats(name) {
            return Ok(values.iter().map(|value| value.unwrap_or(f64::NAN)).collect());
        }
        let values = self.table.integers(name).ok_or_else(|| {
            let path = self.path.display();
            bad_input(format!(
                "{path}: it has no column of numbers `{name}`; run ldi-analyze again"
            ))
        })?;
        Ok(values.iter().map(|value| value.map_or(f64::NAN, |value| value as f64)).collect())
    }
}

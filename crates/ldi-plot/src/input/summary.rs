//! The output folder of `ldi-analyze` or of `ldi-observe`: a summary, and tables beside it.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use ldi_cli::bad_input;
use ldi_model::units::KS;
use ldi_model::{Config, Geometry};
use serde_json::Value;

use super::columns::Columns;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Analyze,
    Observe,
}

impl Stage {
    pub fn tool(self) -> &'static str {
        match self {
            Self::Analyze => "ldi-analyze",
            Self::Observe => "ldi-observe",
        }
    }

    pub fn content(self) -> &'static str {
        match self {
            Self::Analyze => "statistics",
            Self::Observe => "observables",
        }
    }

    /// Its option, and the keys by which its summary differs from the other stage's.
    fn marks(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Analyze => ("--stats", &["band_from_rstar", "band_to_rstar"]),
            Self::Observe => ("--obs", &["wind.v_inf_kms"]),
        }
    }
}

pub struct Summary {
    pub stage: Stage,
    pub folder: PathBuf,
    pub label: String,
    json: Value,
    pub config: Config,
    pub geometry: Geometry,
    pub window_ks: (f64, f64),
}

impl Summary {
    pub fn open(stage: Stage, folder: &Path, label: &str) -> Result<Self> {
        let (path, (option, keys)) = (folder.join("summary.json"), stage.marks());
        let fault = |what: &dyn Display| {
            let (path, tool) = (path.display(), stage.tool());
            bad_input(format!("{path}: {what}; {option} takes the output folder of {tool}"))
        };
        let bytes = fs::read(&path).map_err(|cause| fault(&format!("cannot read it: {cause}")))?;
        let json: Value = serde_json::from_slice(&bytes)
            .map_err(|cause| fault(&format!("it is damaged: {cause}")))?;
        let missing = |key: &str| fault(&format!("`{key}` is missing"));
        let number = |key: &str| find(&json, key).as_f64().ok_or_else(|| missing(key));
        ldi_io::check_format(&path, number("ldi_format")?)?;
        keys.iter().try_for_each(|key| number(key).map(drop))?;
        let window_ks = (number("window_from_s")? / KS, number("window_to_s")? / KS);
        let config = json["config"].as_str().ok_or_else(|| missing("config"))?;
        let config = Config::load(&path.display().to_string(), config.as_bytes(), &[])?;
        let (folder, label, geometry) = (folder.into(), label.into(), config.grid.geometry());
        Ok(Self { stage, folder, label, json, config, geometry, window_ks })
    }

    /// The value of a key such as `fastwind.f_cl`. It is null if the key is absent.
    pub fn get(&self, key: &str) -> &Value {
        find(&self.json, key)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key).as_f64()
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key).as_str()
    }

    /// Why a key is null.
    pub fn reason(&self, key: &str) -> String {
        self.json["null_reasons"][key].as_str().unwrap_or("no values").into()
    }

    /// The standard error of a statistic.
    pub fn error(&self, key: &str) -> Option<f64> {
        self.json["uncertainty"][key].as_f64()
    }

    /// Whether the run failed its health checks. Release 0.1.0 gave no verdict, so its runs never do.
    pub fn is_sick(&self) -> bool {
        self.json["healthy"] == false
    }

    /// Whether the Gaussian of a direction is known to miss the band's correlation.
    pub fn fit_is_bad(&self, direction: &str) -> bool {
        self.json[format!("fit_is_good_{direction}")] == false
    }

    /// The first and last radius of the band of the statistics, in R*.
    pub fn band(&self) -> (f64, f64) {
        let end = |key| self.number(key).unwrap_or(f64::NAN);
        (end("band_from_rstar"), end("band_to_rstar"))
    }

    /// Whether the summary has a key, even with a null value. Release 0.1.0 lacks some.
    pub fn has(&self, key: &str) -> bool {
        self.json.get(key).is_some()
    }

    pub fn table(&self, name: &str) -> Result<Columns> {
        Columns::read(self.folder.join(format!("{name}.parquet")), self.stage.tool())
    }

    /// The statistics by radius. Zones that reach into a stirred layer read as gaps, since its dense
    /// gas would dominate their clump masses and sizes.
    pub fn wind_zones(&self) -> Result<Columns> {
        let zones = self.table("by_radius")?;
        let Some([_, top]) = self.config.stirred_layer_rstar() else { return Ok(zones) };
        let in_layer = zones.column("r_from_rstar")?.partition_point(|&radius| radius <= top);
        Ok(zones.hiding_first(in_layer))
    }
}

fn find<'a>(json: &'a Value, key: &str) -> &'a Value {
    key.split('.').fold(json, |value, part| &value[part])
}

//! `summary.json`: every null in it has a reason.

use ldi_io::{FORMAT, Provenance};
use ldi_model::Config;
use ldi_stats::{Missing, Options, Report};
use serde_json::{Map, Value, json};

#[derive(Default)]
struct Reasons(Map<String, Value>);

impl Reasons {
    fn explain(&mut self, key: &str, value: Result<impl Into<Value>, Missing>) -> Value {
        value.map(Into::into).unwrap_or_else(|reason| {
            self.0.insert(key.into(), reason.to_string().into());
            Value::Null
        })
    }
}

pub fn json(
    report: &Report,
    config: &Config,
    options: &Options,
    provenance: &Provenance,
) -> String {
    let mut reasons = Reasons::default();
    let mut summary = json!({
        "ldi_format": FORMAT,
        "dimensions": report.dimensions,
        "window_from_s": report.window_s[0],
        "window_to_s": report.window_s[1],
        "snapshots": report.snapshots,
        "clump_contrast": options.contrast,
        "blocks": report.blocks,
        "steady": reasons.explain("steady", report.steady),
    });
    for (key, value) in [
        ("correlation_time_s", report.correlation_time_s),
        ("band_from_rstar", report.band_rstar[0]),
        ("band_to_rstar", report.band_rstar[1]),
        ("base_band_from_rstar", report.base_band_rstar[0]),
        ("base_band_to_rstar", report.base_band_rstar[1]),
    ] {
        summary[key] = reasons.explain(key, value);
    }
    let mut uncertainty = json!({});
    for figure in &report.figures {
        summary[figure.key] = reasons.explain(figure.key, figure.value);
        uncertainty[figure.key] = match figure.value {
            Ok(_) => reasons.explain(&format!("uncertainty.{}", figure.key), figure.error),
            Err(_) => Value::Null,
        };
    }
    summary["uncertainty"] = uncertainty;
    summary["null_reasons"] = reasons.0.into();
    summary["warnings"] = json!(report.warnings);
    summary["source"] = json!(provenance.source);
    summary["history"] = json!(provenance.history);
    summary["config"] = json!(config.to_toml());
    format!("{summary:#}\n")
}

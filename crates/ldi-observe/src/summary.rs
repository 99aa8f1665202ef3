//! `summary.json`: every null in it has a reason.

use ldi_io::{FORMAT, Provenance, RunId};
use ldi_model::config::Slot;
use ldi_spectra::{Observable, Observation, Settings};
use serde_json::{Map, Value, json};

use crate::report::Report;

/// What a reader of the numbers must know, though nothing is wrong with the run.
fn approximations(report: &Report) -> Vec<&'static str> {
    let (is_hot, sphere) = (report.run.config().gas.energy, &report.settings.sphere);
    let has_photosphere = report.photosphere.is_some();
    #[rustfmt::skip]
    let all = [
        (true, "UV absorption is exact for a constant ion fraction, but the emission uses the source function of a smooth β law"),
        (!has_photosphere, "Hα uses a fixed table of an O star's departure coefficients, and has no photospheric profile and no He II blend"),
        (has_photosphere, "Hα uses a fixed table of an O star's departure coefficients, and the wind has no He II blend"),
        (!is_hot, "the run is isothermal, so X-rays are emitted by the smooth wind and only their absorption sees the structure"),
        (is_hot, "the X-ray line is emitted as all X-rays above 0.5 keV are, and one opacity stands for that whole band"),
        (sphere.outer_structure, "beyond the box, the structure is a copy of the box's outer rows, carried along the β law"),
        (sphere.inner_rstar > Some(1.0), "the gas below sphere.inner_rstar counts as photosphere, and is left out"),
        (report.settings.broadening.vsini_kms > 0.0, "rotation is a convolution, as if the whole wind had the photosphere's Doppler shifts; the real wind turns more slowly"),
        (true, "the lateral size of the structure is set by the grid and the patches, and porosity depends on it"),
        (true, "errors come from the scatter among views and among blocks of time, and leave out the resolution, the base perturbation and the extrapolation beyond the box"),
    ];
    all.into_iter().filter(|&(applies, _)| applies).map(|(_, text)| text).collect()
}

struct Summary {
    json: Value,
    null_reasons: Map<String, Value>,
}

impl Summary {
    /// Inserts a value, or a null with its reason. Dots in `key` separate nested objects.
    fn put(&mut self, key: &str, value: Result<impl Into<Value>, impl ToString>) {
        let place = key.split('.').fold(&mut self.json, |object, name| &mut object[name]);
        match value {
            Ok(value) => *place = value.into(),
            Err(reason) => drop(self.null_reasons.insert(key.into(), reason.to_string().into())),
        }
    }
}

pub fn json(report: &Report, provenance: &Provenance) -> String {
    let ([from, to], health) = (report.window_s(), &report.window.health);
    let head = json!({
        "ldi_format": FORMAT,
        "dimensions": report.dimensions(),
        "window_from_s": from,
        "window_to_s": to,
        "snapshots": report.window.times_s.len(),
        "healthy": health.is_healthy(),
        "verdict": health.verdict(),
    });
    let mut summary = Summary { json: head, null_reasons: Map::new() };
    summary
        .put("run_id", report.run.id().map(RunId::as_str).ok_or("the snapshots carry no identity"));
    for (group, _, quantities) in report.groups() {
        for quantity in quantities {
            summary.put(&format!("{group}.{}", quantity.key), quantity.value);
            quantity
                .error
                .iter()
                .for_each(|(key, error)| summary.put(&format!("{group}.{key}"), *error));
        }
    }
    for observable in Observable::ALL {
        if !report.observations.iter().any(|one| one.observable == observable) {
            summary.put(observable.name(), Err::<f64, _>("it was left out with --only"));
        }
    }
    for Observation { name, texts, unmeasured, .. } in &report.observations {
        for &(key, text) in texts {
            summary.json[name][key] = text.into();
        }
        for (key, reason) in unmeasured {
            summary.put(&format!("{name}.{key}"), Err::<f64, _>(reason));
        }
    }
    let Summary { mut json, null_reasons } = summary;
    let mut settings = report.settings.clone();
    for key in Settings::KEYS {
        json["settings"][key.table][key.field] = match (key.slot)(&mut settings) {
            Slot::Number(number, _) | Slot::Optional(Some(number), _) => json!(number),
            Slot::Count(count, ..) => json!(count),
            Slot::Flag(flag) => json!(flag),
            Slot::Seed(seed) => json!(seed),
            Slot::Word(word) if !word.name().is_empty() => json!(word.name()),
            _ => continue,
        };
    }
    json["checks"] = json!(health.checks);
    json["null_reasons"] = null_reasons.into();
    json["warnings"] = json!(report.warnings);
    json["approximations"] = json!(approximations(report));
    json["tables"] = report.observations.iter().map(|one| one.name.clone()).collect();
    for (key, file) in [("spectrum", &report.spectrum), ("photosphere", &report.photosphere)] {
        if let Some(file) = file {
            json[key]["file"] = json!(file);
        }
    }
    json["source"] = json!(provenance.source);
    json["history"] = json!(provenance.history);
    json["config"] = json!(report.run.config().to_toml());
    format!("{json:#}\n")
}

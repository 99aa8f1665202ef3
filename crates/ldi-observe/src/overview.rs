//! The short table on standard output.

use ldi_cli::{Notation, with_error};
use ldi_spectra::Quantity;

use crate::report::Report;

pub fn text(report: &Report) -> String {
    let mut lines = vec![report.window.health.verdict(), report.scope()];
    for (group, _, quantities) in report.groups() {
        lines.push(group.into());
        for measure in quantities.chunk_by(|one, next| one.description == next.description) {
            let name = measure[0].key.split('.').next().unwrap_or_default();
            let values: Vec<_> = measure.iter().map(measurement).collect();
            lines.push(format!("  {name:<25}{}", values.join(", ")));
        }
        let observed = report.observations.iter().filter(|one| one.name == group);
        let texts = observed.flat_map(|one| &one.texts);
        lines.extend(texts.map(|(name, text)| format!("  {name:<25}{text}")));
    }
    lines.push("mdot_factor is the mass-loss rate that an analysis with a smooth or micro-clumped wind infers, over the true one".into());
    lines.join("\n")
}

fn measurement(quantity: &Quantity) -> String {
    let wind = quantity.wind.map(|wind| format!("{wind} ")).unwrap_or_default();
    let error = quantity.error.as_ref().and_then(|(_, error)| error.ok());
    match quantity.value {
        Ok(value) => format!("{wind}{}", with_error(value, error, Notation::Terminal)),
        Err(reason) => format!("{wind}none ({reason})"),
    }
}

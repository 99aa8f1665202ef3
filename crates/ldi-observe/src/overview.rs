//! The short table on standard output.

use ldi_cli::tables::rounded;
use ldi_spectra::Quantity;

use crate::report::Report;

pub fn text(report: &Report) -> String {
    let mut lines = vec![report.window.health.verdict(), report.scope()];
    for (group, _, quantities) in report.groups() {
        lines.push(group.into());
        for figure in quantities.chunk_by(|one, next| one.description == next.description) {
            let name = figure[0].key.split('.').next().unwrap_or_default();
            let values: Vec<_> = figure.iter().map(measurement).collect();
            lines.push(format!("  {name:<19}{}", values.join(", ")));
        }
    }
    lines.push("mdot_factor is the mass-loss rate that an analysis with that wind infers, over the true one".into());
    lines.join("\n")
}

fn measurement(quantity: &Quantity) -> String {
    let wind = quantity.wind.map(|wind| format!("{wind} ")).unwrap_or_default();
    match (quantity.value, &quantity.error) {
        (Ok(value), Some((_, Ok(error)))) => {
            format!("{wind}{} ± {}", rounded(value, 4), rounded(*error, 2))
        }
        (Ok(value), _) => format!("{wind}{}", rounded(value, 4)),
        (Err(reason), _) => format!("{wind}none ({reason})"),
    }
}

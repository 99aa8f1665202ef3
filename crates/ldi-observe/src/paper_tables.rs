//! `summary.csv` and `summary.tex`.

use ldi_cli::tables::{LatexRow, SummaryRow, latex_table, summary_csv};
use ldi_spectra::Quantity;

use crate::report::Report;

const WINDS: [&str; 4] = ["structured", "smooth", "micro", "porous"];

/// A row for each number of the summary, under the same key.
pub fn csv(report: &Report) -> String {
    let number = |key: &str, units, value: f64| SummaryRow::new(key, units, Some(value), None);
    let ([from, to], health) = (report.window_s(), &report.window.health);
    let mut rows = vec![
        number("healthy", "1", u8::from(health.is_healthy()).into()).described(&health.verdict()),
        number("window_from_s", "s", from).described("time of the first snapshot used"),
        number("window_to_s", "s", to).described("time of the last snapshot used"),
    ];
    for (group, _, quantities) in report.groups() {
        rows.extend(quantities.iter().map(|quantity| {
            let (key, (value, error)) = (format!("{group}.{}", quantity.key), cell(quantity));
            let about = quantity.wind.map_or(quantity.description.into(), |wind| {
                format!("{}, {wind} wind", quantity.description)
            });
            SummaryRow::new(&key, quantity.units, value, error).described(&about)
        }));
    }
    summary_csv(&report.label, &rows)
}

/// A row for each measure, and a column for each wind. A number of no wind in particular stands first.
pub fn latex(report: &Report) -> String {
    let mut rows = Vec::new();
    for (_, title, quantities) in report.groups() {
        rows.push(LatexRow::title(title));
        for measure in quantities.chunk_by(|one, next| one.description == next.description) {
            let of_wind = |wind| measure.iter().find(|one| one.wind.unwrap_or(WINDS[0]) == wind);
            let cells = WINDS.map(|wind| of_wind(wind).map_or((None, None), cell));
            rows.push(LatexRow::new(measure[0].description, measure[0].units, cells.into()));
        }
    }
    let line = report.settings.uv.line.chosen().map(|name| format!(" The UV line is {name}."));
    let caption = format!(
        "Observables of {} ({}).{} Errors are from the scatter among views and among blocks of time, and leave out the resolution. Verdict on the run: {}",
        report.label,
        report.scope(),
        line.unwrap_or_default(),
        report.window.health.verdict()
    );
    latex_table(&caption, &WINDS, &rows)
}

fn cell(quantity: &Quantity) -> (Option<f64>, Option<f64>) {
    (quantity.value.ok(), quantity.error.as_ref().and_then(|(_, error)| error.ok()))
}

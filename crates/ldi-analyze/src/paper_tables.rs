//! The summary as CSV and as a LaTeX table.

use std::path::Path;

use ldi_cli::tables::{LatexRow, SummaryRow, latex_table, summary_csv};
use ldi_stats::{Report, Statistic};

use crate::overview::{has_bad_fit, headlines, window_text};
use crate::twin::Twin;

/// Every statistic, so that the rows are the same for every run, after one row for the verdict.
/// A twin's changes come last.
pub fn csv(report: &Report, twin: Option<&Twin>, run: &Path) -> String {
    let healthy = SummaryRow::new("healthy", "1", Some(report.health.is_healthy().into()), None);
    let mut rows = vec![healthy.described(&report.health.verdict())];
    let all = || report.figures.iter().chain(&report.laws);
    rows.extend(all().map(row));
    rows.extend(all().filter_map(|ours| {
        let (found, key) = (twin?.change(ours)?, format!("twin.changes.{}", ours.key));
        let row = SummaryRow::new(&key, ours.units, Some(found.change), found.change_error);
        Some(row.described(&format!("change at half the cell: {}", ours.description)))
    }));
    summary_csv(&run.to_string_lossy(), &rows)
}

/// The headline statistics and the laws, which fit on one page. Nulls and bad fits are left out.
pub fn latex(report: &Report, twin: Option<&Twin>, run: &Path) -> String {
    let line = |ours: &Statistic| {
        let change = twin.map(|twin| match twin.change(ours) {
            Some(found) => (Some(found.change), found.change_error),
            None => (None, None),
        });
        let cells = [(ours.value.ok(), ours.error.ok())].into_iter().chain(change);
        LatexRow::new(ours.description, ours.units, cells.collect())
    };
    let shown = headlines(report).chain(&report.laws);
    let rows: Vec<_> = shown
        .filter(|found| found.value.is_ok() && !has_bad_fit(report, found))
        .map(line)
        .collect();
    let (window, verdict) = (window_text(report), report.health.verdict());
    let (headings, grid): (&[_], _) = match twin {
        Some(twin) => (
            &["value", "change at half the cell"],
            format!("Its twin is {}.", twin.report.health.verdict()),
        ),
        None => (&["value"], "The errors do not include the effect of the resolution.".into()),
    };
    let caption = format!("{}: {window}. The run is {verdict}. {grid}", run.display());
    latex_table(&caption, headings, &rows)
}

fn row(statistic: &Statistic) -> SummaryRow {
    let Statistic { key, units, description, value, error, .. } = statistic;
    SummaryRow::new(key, units, value.ok(), error.ok()).described(description)
}

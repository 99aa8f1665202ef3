//! The summary as CSV and as a LaTeX table.

use std::path::Path;

use ldi_cli::tables::{SummaryRow, summary_csv, summary_latex};
use ldi_stats::{Report, Statistic};

use crate::overview::{has_bad_fit, headlines, window_text};

/// Every statistic, so that the rows are the same for every run, after one row for the verdict.
pub fn csv(report: &Report, run: &Path) -> String {
    let healthy = SummaryRow::new("healthy", "1", Some(report.health.is_healthy().into()), None);
    let mut rows = vec![healthy.described(&report.health.verdict())];
    rows.extend(report.figures.iter().chain(&report.laws).map(row));
    summary_csv(&run.to_string_lossy(), &rows)
}

/// The headline statistics and the laws, which fit on one page. Nulls and bad fits are left out.
pub fn latex(report: &Report, run: &Path) -> String {
    let shown = headlines(report).chain(&report.laws);
    let rows: Vec<_> =
        shown.filter(|found| found.value.is_ok() && !has_bad_fit(report, found)).map(row).collect();
    let (window, verdict) = (window_text(report), report.health.verdict());
    summary_latex(&format!("{}: {window}. The run is {verdict}.", run.display()), &rows)
}

fn row(statistic: &Statistic) -> SummaryRow {
    let Statistic { key, units, description, value, error, .. } = statistic;
    SummaryRow::new(key, units, value.ok(), error.ok()).described(description)
}

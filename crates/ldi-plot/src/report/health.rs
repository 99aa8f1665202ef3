//! The verdict on the run's health, and the checks behind it.

use serde_json::Value;

use super::rows::table;
use crate::draw::text::escape;
use crate::input::Summary;

/// The first thing on the page.
pub fn verdict(summary: Option<&Summary>) -> String {
    let healthy = summary.and_then(|summary| summary.get("healthy").as_bool());
    let (class, otherwise) = match (summary, healthy) {
        (_, Some(true)) => ("pass", "healthy"),
        (_, Some(false)) => ("fail", "NOT healthy"),
        (Some(_), None) => {
            ("", "not known; run ldi-analyze again, since these statistics have no checks")
        }
        (None, None) => ("", "not known; give one --stats to include it"),
    };
    let verdict =
        summary.and_then(|summary| summary.text("verdict")).unwrap_or(otherwise).replace('_', " ");
    format!("<p class=\"verdict {class}\">Health of the run: <b>{}</b></p>\n", escape(&verdict))
}

/// The checks, the worst first.
pub fn section(summary: Option<&Summary>) -> String {
    let checks = summary.and_then(|summary| summary.get("checks").as_array());
    let mut rows = String::new();
    for (status, word) in
        [("fail", "failed"), ("caution", "caution"), ("pass", "passed"), ("skipped", "not checked")]
    {
        for check in checks.into_iter().flatten().filter(|check| check["status"] == status) {
            let text = |key: &str| escape(check[key].as_str().unwrap_or_default());
            let (name, finding) = (text("name"), text("finding"));
            let cure = match status {
                "fail" | "caution" => format!("<br><b>Cure:</b> {}", text("cure")),
                _ => String::new(),
            };
            rows += &format!(
                "<tr title=\"{name}\"><td class=\"{status}\">{word}</td><td>{}</td><td>{finding}{cure}</td></tr>\n",
                name.replace('_', " ")
            );
        }
    }
    if rows.is_empty() {
        return "<p>There are no checks to show.</p>\n".into();
    }
    format!("<div class=\"checks\">{}</div>\n", table(&rows))
}

/// The warnings of a summary, but for those that only repeat a check.
pub fn warnings(summary: &Summary) -> String {
    let list = |key| summary.get(key).as_array().into_iter().flatten();
    let findings: Vec<&str> =
        list("checks").filter_map(|check| check["finding"].as_str()).collect();
    let warnings = list("warnings").filter_map(Value::as_str);
    let news =
        warnings.filter(|warning| !findings.iter().any(|f| !f.is_empty() && warning.contains(f)));
    news.map(|warning| format!("<p class=\"warning\">{}</p>\n", escape(warning))).collect()
}

//! The verdict on the run's health, and the checks behind it.

use serde_json::Value;

use super::rows::table;
use crate::draw::text::escape;
use crate::input::Summary;

/// The worst first, each with its word.
const STATUSES: [(&str, &str); 4] =
    [("fail", "failed"), ("caution", "caution"), ("pass", "passed"), ("skipped", "not checked")];

/// The checks of a run's statistics and of its observables, as one list with one verdict.
pub struct Judged<'a> {
    /// The summary with the worse verdict.
    worse: Option<&'a Summary>,
    /// The worst first. Each has its word, and the words that lead its finding.
    checks: Vec<(&'a Value, &'static str, &'static str)>,
}

impl<'a> Judged<'a> {
    pub fn new(stats: Option<&'a Summary>, obs: Option<&'a Summary>) -> Self {
        let both = || stats.into_iter().chain(obs);
        let sick = both().find(|summary| summary.is_sick());
        let worse = sick.or(both().find(|summary| summary.has("healthy"))).or(stats);
        // The spectra rest on the snapshots alone and perhaps on another window, so they can fare worse.
        let lead = if checks(stats).next().is_some() { "for the spectra, " } else { "" };
        let mut listed: Vec<(&Value, _, _)> = Vec::new();
        for (status, word) in STATUSES {
            let all = checks(stats)
                .map(|check| (check, ""))
                .chain(checks(obs).map(|check| (check, lead)));
            for (check, lead) in all.filter(|(check, _)| check["status"] == status) {
                if listed.iter().all(|(known, ..)| known["name"] != check["name"]) {
                    listed.push((check, word, lead));
                }
            }
        }
        Self { worse, checks: listed }
    }

    /// The verdict as HTML, with each check that failed or gave a caution.
    pub fn verdict(&self) -> String {
        let healthy = self.worse.and_then(|summary| summary.get("healthy").as_bool());
        let (class, otherwise) = match (self.worse, healthy) {
            (_, Some(true)) => ("pass", "healthy"),
            (_, Some(false)) => ("fail", "NOT healthy"),
            (Some(_), None) => {
                ("", "not known; run ldi-analyze again, since these statistics have no checks")
            }
            (None, None) => ("", "not known; give one --stats to include it"),
        };
        let verdict = self.worse.and_then(|summary| summary.text("verdict")).unwrap_or(otherwise);
        let verdict = verdict.split(" (").next().unwrap_or_default().replace('_', " ");
        let mut concerns = String::new();
        for (check, word, lead) in self.checks.iter().filter(|(check, ..)| is_concern(check)) {
            let [name, status, finding, cure] =
                ["name", "status", "finding", "cure"].map(|key| text(check, key));
            concerns += &format!(
                "<li title=\"{name}\"><b class=\"{status}\">{word}:</b> {lead}{finding}. <span class=\"aside\">Cure: {cure}.</span></li>\n"
            );
        }
        format!(
            "<div class=\"verdict {class}\"><p>Health of the run: <b>{}</b></p>\n<ul>{concerns}</ul></div>\n",
            escape(&verdict)
        )
    }

    /// The table of all checks.
    pub fn section(&self) -> String {
        let mut rows = String::new();
        for (check, word, lead) in &self.checks {
            let [name, status, finding] = ["name", "status", "finding"].map(|key| text(check, key));
            rows += &format!(
                "<tr title=\"{name}\"><td class=\"{status}\">{word}</td><td>{}</td><td>{lead}{finding}</td></tr>\n",
                name.replace('_', " ")
            );
        }
        if rows.is_empty() {
            return "<p>There are no checks to show.</p>\n".into();
        }
        format!("<div class=\"checks list\">{}</div>\n", table(&rows))
    }
}

/// Whether the check of this name failed or is a caution.
pub fn has_concern(summary: &Summary, name: &str) -> bool {
    checks(Some(summary)).any(|check| check["name"] == name && is_concern(check))
}

fn is_concern(check: &Value) -> bool {
    STATUSES[..2].iter().any(|(status, _)| check["status"] == *status)
}

fn checks(summary: Option<&Summary>) -> impl Iterator<Item = &Value> {
    summary.and_then(|summary| summary.get("checks").as_array()).into_iter().flatten()
}

fn text(check: &Value, key: &str) -> String {
    escape(check[key].as_str().unwrap_or_default())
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

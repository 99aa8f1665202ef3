//! What the manual explains in its own words must exist, and none of it may be left out.

use std::collections::BTreeSet;

use ldi_io::Table;
use ldi_spectra::Settings;
use ldi_tests::{Sandbox, file_names};

use crate::{fullest_run, pages, tables};

fn manual() -> String {
    pages().map(|(_, page)| page).collect()
}

#[test]
fn every_file_column_key_and_check_of_the_statistics_is_named() {
    let sandbox = fullest_run();
    let mut names = file_names(&sandbox.path("stats"));
    for file in names.clone().iter().filter(|name| name.ends_with(".parquet")) {
        for column in Table::read(&sandbox.path("stats").join(file)).unwrap().columns() {
            assert!(!column.unit.is_empty() && !column.description.is_empty());
            names.push(column.name.trim_end_matches("_error").into());
        }
    }
    let summary = sandbox.json("stats/summary.json");
    names.extend(summary.as_object().unwrap().keys().cloned());
    let checks = summary["checks"].as_array().unwrap();
    names.extend(checks.iter().map(|check| check["name"].as_str().unwrap().to_owned()));
    let manual = manual();
    names.retain(|name| !manual.contains(&format!("`{name}`")));
    assert!(names.is_empty(), "{names:?}");
}

#[test]
fn every_flag_and_figure_is_named() {
    let (sandbox, manual) = (Sandbox::new(), manual());
    for tool in ["ldi-init", "ldi-evolve", "ldi-analyze", "ldi-observe", "ldi-plot"] {
        let flags = tables::flags(tool, &sandbox);
        assert!(flags.len() > 5, "{tool}");
        for [flag, _] in flags {
            assert!(manual.contains(flag.trim_matches('`')), "{tool} {flag}");
        }
    }
    let help = sandbox.run("ldi-plot", &["-h"]).succeeds().stdout;
    let figures = help.split_once("[possible values: ").unwrap().1.split_once(']').unwrap().0;
    for figure in figures.split(", ") {
        assert!(manual.contains(&format!("`{figure}`")), "{figure}");
    }
}

#[test]
fn the_pages_of_observables_name_every_setting_and_no_other() {
    let names = ["observables.md", "compare-spectrum.md", "radiative-transfer.md"];
    let ours = pages().filter(|(path, _)| names.iter().any(|name| path.ends_with(name)));
    let text: String = ours.map(|(_, page)| page).collect();
    let is_key = |word: &&str| {
        let is_file = [".parquet", ".csv", ".png"].iter().any(|ending| word.ends_with(ending));
        let table = word.split_once('.').map(|(table, _)| table);
        !is_file && Settings::KEYS.iter().any(|key| table == Some(key.table))
    };
    let words = text.split('`').filter_map(|code| code.split('=').next());
    let named: BTreeSet<_> = words.filter(is_key).collect();
    assert_eq!(named, Settings::KEYS.iter().map(|key| key.name).collect());
}

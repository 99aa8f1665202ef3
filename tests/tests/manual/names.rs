//! What the manual explains in its own words must exist, and none of it may be left out.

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
fn the_page_of_observables_names_only_settings_that_exist() {
    let (_, page) = pages().find(|(path, _)| path.ends_with("observables.md")).unwrap();
    let table_of = |word: &str| word.split_once('.').map(|(table, _)| table.to_owned());
    let is_key = |word: &&str| {
        !word.ends_with(".parquet")
            && Settings::KEYS.iter().any(|key| table_of(word).as_deref() == Some(key.table))
    };
    let keys: Vec<_> = page.split('`').filter(is_key).collect();
    assert!(keys.len() > 10);
    for key in keys {
        assert!(Settings::KEYS.iter().any(|known| known.name == key), "{key}");
    }
}

//! The manual's tables of keys, flags and columns come from the code, and it names all the rest.
//!
//! A table stands between `<!-- code: KIND ARGUMENT... -->` and `<!-- end -->`. `just manual` writes
//! them anew.

mod names;
mod tables;

use std::fs;
use std::path::PathBuf;

use ldi_tests::{Sandbox, file_names, repository, with_sets};

const START: &str = "<!-- code: ";
const END: &str = "<!-- end -->";

/// The folders `run`, `stats` and `obs` of a model that has every variable, column and statistic.
fn fullest_run() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.init("init.nc", &["grid.n_z=2", "gas.energy=true", "output.forces=true"]);
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    sandbox.run("ldi-analyze", &["run", "-o", "stats"]).succeeds();
    let sets =
        ["sphere.rays=8", "sphere.fit_from_rstar=1.01", "uv.line=civ", "xray.rest_angstrom=15"];
    sandbox.run("ldi-observe", &with_sets(&["run", "-o", "obs"], &sets)).succeeds();
    sandbox
}

/// Each page's path and text.
fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs = repository().join("docs");
    let names = file_names(&docs).into_iter().filter(|name| name.ends_with(".md"));
    names.map(move |name| (docs.join(&name), fs::read_to_string(docs.join(name)).unwrap()))
}

fn filled(page: &str, sandbox: &Sandbox) -> String {
    let mut parts = page.split(START);
    let top = parts.next().unwrap().to_owned();
    parts.fold(top, |done, part| {
        let request = part.split_once(" -->").unwrap().0;
        let (table, rest) = (tables::make(request, sandbox), part.split_once(END).unwrap().1);
        format!("{done}{START}{request} -->\n\n{table}\n{END}{rest}")
    })
}

#[test]
fn the_tables_are_those_of_the_code() {
    let sandbox = fullest_run();
    assert!(pages().any(|(_, page)| page.contains(START)));
    for (path, page) in pages() {
        let current = filled(&page, &sandbox);
        if current != page {
            let may_write = std::env::var_os("UPDATE_MANUAL").is_some();
            assert!(may_write, "{} is out of date; run `just manual`", path.display());
            fs::write(path, current).unwrap();
        }
    }
}

//! Changes the output of other tools, so that a figure's input is known.

use ldi_io::{Provenance, Table};
use ldi_tests::Sandbox;
use serde_json::Value;

pub fn edit_summary(sandbox: &Sandbox, folder: &str, edit: impl FnOnce(&mut Value)) {
    let file = format!("{folder}/summary.json");
    let mut summary = sandbox.json(&file);
    edit(&mut summary);
    sandbox.write(&file, summary.to_string());
}

/// `edit` gets each column's name and values, and says whether to keep it.
pub fn edit_table(
    sandbox: &Sandbox,
    file: &str,
    edit: impl Fn(&str, &mut Vec<Option<f64>>) -> bool,
) {
    let (old, mut new) = (Table::read(&sandbox.path(file)).unwrap(), Table::new());
    for name in old.columns().iter().map(|column| &column.name) {
        let integers = || old.integers(name).unwrap().iter().map(|n| n.map(|n| n as f64)).collect();
        let mut values = old.floats(name).map_or_else(integers, <[_]>::to_vec);
        if edit(name, &mut values) {
            new = new.with_floats(name, "", "", values);
        }
    }
    new.write(&sandbox.path(file), &Provenance::new("test", "edited")).unwrap();
}

//! Compares runs through the NetCDF library, not through the reader under test.

use std::collections::BTreeMap;
use std::path::Path;

use ldi_io::Table;

/// The names in a folder, sorted, hidden ones included.
pub fn file_names(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Asserts that two runs have the same snapshots, history and final state, bit for bit.
#[track_caller]
pub fn assert_same_run(one: &Path, other: &Path) {
    let names = file_names(&one.join("snapshots"));
    assert!(!names.is_empty());
    assert_eq!(names, file_names(&other.join("snapshots")));
    for name in names.iter().map(|name| format!("snapshots/{name}")).chain(["checkpoint.nc".into()])
    {
        let (ours, theirs) = (bits(&one.join(&name)), bits(&other.join(&name)));
        assert!(ours.keys().eq(theirs.keys()), "the variables of {name} differ");
        for (variable, values) in &ours {
            assert!(*values == theirs[variable], "{variable} of {name} differs in {other:?}");
        }
    }
    let history = |run: &Path| Table::read(&run.join("history.parquet")).unwrap();
    assert!(history(one) == history(other), "the history differs in {other:?}");
}

fn bits(path: &Path) -> BTreeMap<String, Vec<u64>> {
    ldi_io::prepare_hdf5();
    let file = netcdf::open(path).unwrap();
    let read = |variable: netcdf::Variable| {
        let values = variable.get_values::<f64, _>(..).unwrap();
        (variable.name(), values.into_iter().map(f64::to_bits).collect())
    };
    file.variables().map(read).collect()
}

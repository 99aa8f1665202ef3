//! The files of a result take their names together.

use std::fs;
use std::path::Path;
use std::sync::mpsc::channel;

use ldi_io::{OutputFolder, Provenance, Table};

fn begin(folder: &Path, value: f64) -> OutputFolder {
    let mut output = OutputFolder::new(folder).unwrap();
    for _ in 0..2 {
        let rows = Table::new().with_floats("x", "1", "a value", [value]);
        output.append_table("table.parquet", &rows, &Provenance::default()).unwrap();
    }
    output
}

fn stored(folder: &Path) -> (Vec<Option<f64>>, String, usize) {
    let table = Table::read(&folder.join("table.parquet")).unwrap();
    let summary = fs::read_to_string(folder.join("summary.json")).unwrap();
    (table.floats("x").unwrap().to_vec(), summary, fs::read_dir(folder).unwrap().count())
}

#[test]
fn nothing_changes_before_the_commit_and_links_stay() {
    let root = tempfile::tempdir().unwrap();
    let (store, links) = (root.path().join("store"), root.path().join("links"));
    let mut first = begin(&store, 1.0);
    first.write("extra.csv", b"x").unwrap();
    first.commit("summary.json", b"first").unwrap();
    drop(begin(&store, 2.0));
    assert_eq!(stored(&store), (vec![Some(1.0); 2], "first".into(), 3));

    fs::create_dir(&links).unwrap();
    for name in ["table.parquet", "summary.json"] {
        std::os::unix::fs::symlink(store.join(name), links.join(name)).unwrap();
    }
    begin(&links, 3.0).commit("summary.json", b"third").unwrap();
    assert_eq!(stored(&store), (vec![Some(3.0); 2], "third".into(), 3));
    assert!(fs::read_dir(&links).unwrap().all(|entry| entry.unwrap().path().is_symlink()));

    let mut last = begin(&store, 4.0);
    last.remove("extra.csv");
    last.remove("table.parquet");
    last.commit("summary.json", b"last").unwrap();
    assert_eq!(stored(&store), (vec![Some(4.0); 2], "last".into(), 2));
}

#[test]
fn a_second_writer_waits_for_the_first() {
    let folder = tempfile::tempdir().unwrap();
    let first = begin(folder.path(), 1.0);
    let (report, heard) = channel();
    let second = OutputFolder::new(folder.path()).unwrap();
    let second = second.reporting(move |line| report.send(line).unwrap());
    let second = std::thread::spawn(move || second.commit("summary.json", b"second"));
    assert!(heard.recv().unwrap().starts_with("waiting for process"));
    first.commit("summary.json", b"first").unwrap();
    second.join().unwrap().unwrap();
    assert_eq!(stored(folder.path()).1, "second");
}

#[test]
fn a_packed_run_is_no_place_for_results() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("checkpoint.nc.gz"), "").unwrap();
    assert!(OutputFolder::new(folder.path()).is_err_and(|fault| fault.is_bad_input()));
}

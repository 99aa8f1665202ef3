//! Symbolic links are written through or named, and odd names are no trouble.

use ldi_io::{RunSnapshots, StateReader};
use ldi_tests::{Finished, assert_same_run, file_names};

use crate::{command, prepared};

#[test]
fn live_links_are_written_through() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "unbroken", &[]).succeeds();
    sandbox.evolve("init.nc", "store", &["time.end_ks=0.3"]).succeeds();
    sandbox.shell("mkdir run; cd run; ln -s ../store/* .");
    let names = file_names(&sandbox.path("run"));
    // While the run is stopped, summary.json leads nowhere.
    Finished::from(command(&sandbox, &["--max-wall", "0s"], &[]).output().unwrap()).fails(75, &[]);
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    Finished::from(command(&sandbox, &["--force"], &[]).output().unwrap()).fails(2, &["link"]);
    assert!(names.iter().all(|name| sandbox.path("run").join(name).is_symlink()));
    assert_same_run(&sandbox.path("unbroken"), &sandbox.path("store"));
    let time = |name| StateReader::open(&sandbox.path(name)).unwrap().time_s();
    assert!(time("store/checkpoint.previous.nc") < time("store/checkpoint.nc"));

    sandbox.shell("ln -s store/start.nc start.nc");
    sandbox.init("start.nc", &[]);
    assert!(sandbox.path("start.nc").is_symlink() && sandbox.path("store/start.nc").is_file());
}

#[test]
fn a_link_whose_target_is_away_is_named_and_kept() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "whole", &["time.end_ks=0.5"]).succeeds();
    for name in file_names(&sandbox.path("whole")).iter().filter(|name| *name != ".lock") {
        sandbox.shell(&format!(
            "rm -rf run; cp -R whole run; cd run; rm -r {name}; ln -s away/x {name}"
        ));
        sandbox.evolve("init.nc", "run", &[]).fails(2, &[name, "symbolic link"]);
        assert!(sandbox.path("run").join(name).is_symlink());
    }
    sandbox
        .shell("ln -s away/x dangling; ln -s circle circle; ln -sf away whole/snapshots/000001.nc");
    for output in ["dangling", "dangling/", "dangling/below", "circle"] {
        sandbox.evolve("init.nc", output, &[]).fails(2, &["symbolic link"]);
    }
    for output in ["dangling", "dangling/init.nc", "circle"] {
        sandbox.run("ldi-init", &["tiny.toml", "-o", output]).fails(2, &["symbolic link"]);
    }
    let error = RunSnapshots::open(&sandbox.path("whole")).unwrap_err().to_string();
    assert!(error.contains("000001.nc: it is a symbolic link"), "{error}");
}

#[test]
fn a_backslash_is_a_letter_like_any_other() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "plain", &[]).succeeds();
    sandbox.init(r"a\b/c\d.nc", &[]);
    for end in ["time.end_ks=0.3", "time.end_ks=1"] {
        sandbox.evolve(r"a\b/c\d.nc", r"a\b/run", &[end]).succeeds();
    }
    assert_eq!(RunSnapshots::open(&sandbox.path(r"a\b/run")).unwrap().snapshots().len(), 5);
    std::fs::rename(sandbox.path(r"a\b/run"), sandbox.path("run")).unwrap();
    assert_same_run(&sandbox.path("plain"), &sandbox.path("run"));
}

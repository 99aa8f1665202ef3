//! Files of two runs, and means over time, are not taken for one run.

use std::fs;

use ldi_io::{RunId, RunSnapshots};
use ldi_tests::{Sandbox, assert_same_run, average, keep_all, repository, rewrite_states};

use crate::{contents, edited_input, prepared, snapshots};

#[track_caller]
fn assert_refused(sandbox: &Sandbox, run: &str, words: &[&str]) {
    let error = RunSnapshots::open(&sandbox.path(run)).unwrap_err();
    assert!(error.is_bad_input() && words.iter().all(|w| error.to_string().contains(w)), "{error}");
}

#[test]
fn runs_of_one_configuration_are_told_apart() {
    let sandbox = prepared();
    let open = |run| RunSnapshots::open(&sandbox.path(run)).unwrap();
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    edited_input(&sandbox, "edited.nc", |_, wind| wind.rho[[40, 2, 0]] *= 5.0);
    for (input, other) in [("edited.nc", "edited"), ("run/checkpoint.nc", "sequel")] {
        sandbox.evolve(input, other, &[]).succeeds();
        sandbox.shell(&format!(
            "rm -rf mixed; cp -R run mixed; cp {other}/snapshots/*3.nc mixed/snapshots"
        ));
        assert_refused(&sandbox, "mixed", &["000003.nc", "another run"]);
        let theirs = open(other);
        assert!(open("run").mismatch(theirs.config(), theirs.id().map(RunId::as_str)).is_some());

        sandbox
            .shell(&format!("cp run/snapshots/* mixed/snapshots; cp {other}/checkpoint.nc mixed"));
        let foreign = sandbox.evolve("mixed/checkpoint.nc", "mixed", &["time.end_ks=2"]);
        foreign.fails(2, &["checkpoint.nc", "another run"]);

        let spliced = [snapshots(&sandbox, "run", 0..3), snapshots(&sandbox, other, 3..5)].concat();
        rewrite_states(&spliced, &sandbox.path("all.nc"), &keep_all);
        assert_refused(&sandbox, "all.nc", &["750 s", "another run"]);
    }
    // The same run, made again in two calls, has the same bits and so the same identity.
    sandbox.evolve("init.nc", "again", &["time.end_ks=0.3"]).succeeds();
    sandbox.evolve("init.nc", "again", &[]).succeeds();
    assert_eq!(open("run").id().unwrap(), open("again").id().unwrap());
}

#[test]
fn runs_without_an_identity_are_told_apart_by_their_history() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&repository().join("tests/archive/format-1"), ".");
    let id = || RunSnapshots::open(&sandbox.path("run")).unwrap().id().cloned().unwrap();
    let before = id();
    sandbox.evolve("run/checkpoint.nc", "run", &["time.end_ks=1"]).succeeds();
    assert_eq!(id(), before);

    let mut file = ldi_tests::open_to_edit(&snapshots(&sandbox, "run", 2..3)[0]);
    file.add_attribute("history", "2027-01-01T00:00:00Z: ldi-evolve init.nc -o run").unwrap();
    file.close().unwrap();
    assert_refused(&sandbox, "run", &["000002.nc", "another run"]);
}

#[test]
fn a_mean_over_time_is_no_snapshot() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    // Its time is that of the snapshot whose place it takes.
    let three = snapshots(&sandbox, "run", 1..4);
    rewrite_states(&three, &three[1], &average);
    assert_refused(&sandbox, "run", &["000002.nc", "mean over time"]);

    sandbox.copy_in(&repository().join("tests/archive/format-1/run"), "old");
    let mean = sandbox.path("old/snapshots/mean.nc");
    rewrite_states(&snapshots(&sandbox, "old", 2..4), &mean, &average);
    assert_refused(&sandbox, "old", &["mean.nc", "mean over time"]);
    let three = snapshots(&sandbox, "old", 1..4);
    rewrite_states(&three, &mean, &average);
    fs::remove_file(&three[1]).unwrap();
    assert_refused(&sandbox, "old", &["mean.nc", "mean over time"]);
    fs::rename(mean, &three[1]).unwrap();
    let mut file = ldi_tests::open_to_edit(&three[1]);
    file.variable_mut("rho").unwrap().put_attribute("cell_methods", "time: mean").unwrap();
    file.close().unwrap();
    assert_refused(&sandbox, "old", &["000002.nc", "mean over time"]);
}

#[test]
fn a_runs_own_checkpoint_extends_it_and_its_snapshot_is_recognised() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "unbroken", &[]).succeeds();
    sandbox.evolve("init.nc", "run", &["time.end_ks=0.3"]).succeeds();
    sandbox.shell("cp run/checkpoint.nc copy.nc; cp copy.nc stale.nc");
    sandbox.evolve("copy.nc", "run", &["time.end_ks=0.6"]).succeeds().says(&["resuming at 0.3"]);
    let before = contents(&sandbox.path("run"));
    for input in ["run/snapshots/000002.nc", "stale.nc"] {
        sandbox.evolve(input, "run", &[]).fails(2, &["own state", "run/checkpoint.nc"]);
    }
    sandbox.evolve("run/checkpoint.nc", "run", &["lines.alpha=0.6"]).fails(2, &["lines.alpha"]);
    assert_eq!(contents(&sandbox.path("run")), before);
    sandbox.write("run/checkpoint.nc", "damaged");
    sandbox.evolve("run/checkpoint.nc", "run", &["time.end_ks=0.8"]).succeeds().says(&["older"]);
    sandbox.evolve("./run/checkpoint.nc", "run/", &["time.end_ks=1"]).succeeds();
    assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));
}

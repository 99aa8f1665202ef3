//! Runs that have been gzipped, joined, thinned or recompressed.

use ldi_io::{RunSnapshots, StateReader};
use ldi_tests::{Sandbox, assert_same_run, keep_all, repository, rewrite_states};

use crate::{contents, prepared, snapshots};

fn open(sandbox: &Sandbox, run: &str) -> RunSnapshots {
    RunSnapshots::open(&sandbox.path(run)).unwrap()
}

#[test]
fn gzipped_and_joined_snapshots_read_as_the_originals() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    let first = netcdf::open(sandbox.path("run/snapshots/000000.nc")).unwrap();
    assert!(first.dimension("time").unwrap().is_unlimited());
    sandbox.shell("mkdir -p mixed/snapshots; cp run/snapshots/*[04].nc mixed/snapshots");
    let middle = sandbox.path("mixed/snapshots/middle.nc");
    rewrite_states(&snapshots(&sandbox, "run", 1..4), &middle, &keep_all);
    rewrite_states(&snapshots(&sandbox, "run", 0..5), &sandbox.path("all.nc"), &keep_all);
    sandbox.shell("gzip mixed/snapshots/middle.nc mixed/snapshots/000004.nc");

    let original = open(&sandbox, "run");
    for run in ["mixed", "all.nc"].map(|run| open(&sandbox, run)) {
        assert_eq!((run.times_s(), run.id()), (original.times_s(), original.id()));
        assert!(run.warnings().is_empty() && run.gap_warning(0.0, 1e3).is_none());
        for index in 0..5 {
            let [ours, theirs] = [&run, &original].map(|run| run.reader(index).unwrap());
            assert_eq!(ours.read_all().unwrap(), theirs.read_all().unwrap());
            assert_eq!(ours.time_integrals().unwrap(), theirs.time_integrals().unwrap());
        }
    }
    sandbox.shell("head -c 900 mixed/snapshots/000004.nc.gz > cut.nc.gz");
    assert!(StateReader::open(&sandbox.path("cut.nc.gz")).unwrap_err().is_damage());
}

#[test]
fn what_is_missing_or_left_out_is_named() {
    let sandbox = prepared();
    let burst = "output.bursts=[{from_ks=0.8,to_ks=0.9,every_ks=0.1}]";
    sandbox.evolve("init.nc", "run", &[burst]).succeeds();
    assert_eq!(open(&sandbox, "run").gap_warning(0.0, 1e3), None);
    sandbox.shell("cd run/snapshots; mv 000004.nc 000004.nc.bak; rm 000001.nc; gzip -c 000002.nc > 000002.nc.gz");
    let run = open(&sandbox, "run");
    let warnings = run.warnings().join("\n");
    assert!(warnings.contains("000004.nc.bak") && warnings.contains("000002.nc.gz"), "{warnings}");
    let gap = run.gap_warning(500.0, 1e3).unwrap();
    assert!(gap.contains("1 of its 5") && gap.contains("000004.nc at 0.8 ks"), "{gap}");
    assert!(run.gap_warning(250.0, 750.0).unwrap().contains("000001.nc"));
    assert_eq!(run.gap_warning(500.0, 750.0), None);

    sandbox.write("run/snapshots/000001.nc.xz", "packed");
    let error = RunSnapshots::open(&sandbox.path("run")).unwrap_err().to_string();
    assert!(error.contains("000001.nc.xz") && error.contains("unxz"), "{error}");
}

#[test]
fn no_run_begins_where_one_is_kept_in_any_form() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "whole", &[]).succeeds();
    rewrite_states(&snapshots(&sandbox, "whole", 0..5), &sandbox.path("all.nc"), &keep_all);
    for (packing, words) in [
        ("cp -R whole/* run; gzip -r run", "gunzip"),
        ("cp -R whole/* run; mv run/checkpoint.nc run/checkpoint.nc.zst", "unzstd"),
        ("cp -R whole/snapshots run; gzip -r run", "000000.nc.gz"),
        ("mkdir run/snapshots; cp all.nc run/snapshots", "all.nc"),
        ("cp all.nc run", "all.nc"),
        ("cp whole/snapshots/* run", "000000.nc"),
        ("tar czf run/2026.tgz whole", "2026.tgz"),
        ("touch run/snapshots.tar.xz", "snapshots.tar.xz"),
    ] {
        sandbox.shell(&format!("rm -rf run; mkdir run; {packing}; touch run/.lock"));
        let before = contents(&sandbox.path("run"));
        sandbox.evolve("init.nc", "run", &["time.end_ks=2"]).fails(2, &[words]);
        assert_eq!(contents(&sandbox.path("run")), before, "{packing}");
    }
    sandbox
        .shell("rm -r run; mkdir run; cp init.nc tiny.toml run; tar czf run/notes.tgz tiny.toml");
    sandbox.evolve("run/init.nc", "run", &[]).succeeds();
    sandbox.shell("gzip -r run/snapshots run/checkpoint.nc");
    sandbox.run("ldi-evolve", &["init.nc", "-o", "run", "--force"]).succeeds();
    assert_same_run(&sandbox.path("whole"), &sandbox.path("run"));
}

#[test]
fn a_checkpoint_may_be_recompressed_but_not_edited() {
    let sandbox = prepared();
    let checkpoint = sandbox.path("run/checkpoint.nc");
    let nudge = |name: &str, mut times: Vec<Vec<f64>>| {
        times[0][0] *= if name == "rho" { 1.001 } else { 1.0 };
        times
    };
    sandbox.evolve("init.nc", "unbroken", &[]).succeeds();
    sandbox.evolve("init.nc", "run", &["time.end_ks=0.3"]).succeeds();
    rewrite_states(&[&checkpoint], &checkpoint, &keep_all);
    let log = sandbox.evolve("init.nc", "run", &["time.end_ks=0.6"]).succeeds();
    assert!(!log.says(&["resuming at 0.3"]).stderr.contains("checkpoint"));
    rewrite_states(&[&checkpoint], &checkpoint, &nudge);
    sandbox.evolve("init.nc", "run", &[]).succeeds().says(&["edited", "resuming at 0.3"]);
    assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));

    sandbox.shell("rm -r run");
    sandbox.copy_in(&repository().join("tests/archive/format-1"), ".");
    rewrite_states(&[&checkpoint], &sandbox.path("recompressed.nc"), &keep_all);
    rewrite_states(&[&checkpoint], &checkpoint, &nudge);
    sandbox.evolve("init.nc", "run", &["time.end_ks=1"]).fails(2, &["edited"]);
    sandbox.shell("mv recompressed.nc run/checkpoint.nc");
    sandbox.evolve("init.nc", "run", &["time.end_ks=1"]).succeeds().says(&["resuming at 0.75"]);
}

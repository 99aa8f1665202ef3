//! Damaged checkpoints, full disks and other trouble with the machine.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use ldi_io::StateReader;
use ldi_tests::{Finished, Sandbox, after_shell, assert_same_run, binary};

use crate::{command, contents, edited_input, prepared};

fn flip_a_bit(sandbox: &Sandbox, name: &str) {
    let mut bytes = fs::read(sandbox.path(name)).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    sandbox.write(name, bytes);
}

#[test]
fn a_damaged_checkpoint_gives_way_to_the_older_one() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "unbroken", &[]).succeeds();
    sandbox.evolve("init.nc", "run", &["time.end_ks=0.3"]).succeeds();
    let damages: [fn(&Sandbox, &str); 4] = [
        flip_a_bit,
        |sandbox, name| sandbox.write(name, &fs::read(sandbox.path(name)).unwrap()[..5000]),
        |sandbox, name| sandbox.write(name, [0; 5000]),
        |sandbox, name| fs::remove_file(sandbox.path(name)).unwrap(),
    ];
    // The older checkpoint must outlive each damaged one.
    for damage in damages {
        damage(&sandbox, "run/checkpoint.nc");
        sandbox
            .evolve("init.nc", "run", &[])
            .succeeds()
            .says(&["warning: run/checkpoint.nc", "older checkpoint"]);
        assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));
    }
    flip_a_bit(&sandbox, "run/checkpoint.nc");
    flip_a_bit(&sandbox, "run/checkpoint.previous.nc");
    let before = contents(&sandbox.path("run"));
    sandbox.evolve("init.nc", "run", &[]).fails(2, &["no checkpoint is usable", "--force"]);
    assert_eq!(contents(&sandbox.path("run")), before);
}

#[test]
fn a_failed_write_names_the_file_and_loses_nothing() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "unbroken", &[]).succeeds();
    sandbox.evolve("init.nc", "run", &["time.end_ks=0.25"]).succeeds();
    fs::remove_file(sandbox.path("run/summary.json")).unwrap();
    let before = contents(&sandbox.path("run"));
    let cases = [
        (0, "time.end_ks=1e5", "000002.nc"),
        (16, "time.end_ks=1", "000002.nc"),
        (16, "time.end_ks=0.3", "checkpoint.nc"),
    ];
    for (blocks, end, file) in cases {
        let mut limited =
            after_shell(&format!("ulimit -f {blocks}"), &command(&sandbox, &[], &[end]));
        let failed = Finished::from(limited.output().unwrap()).fails(1, &[file, "File too large"]);
        assert!(!failed.stderr.contains("HDF5-DIAG"));
        assert_eq!(contents(&sandbox.path("run")), before);
    }
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));
}

#[test]
fn a_read_only_run_may_be_finished_but_cannot_be_extended() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    let before = contents(&sandbox.path("run"));
    let set_mode = |names: &[&str], mode| {
        for name in names {
            fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
        }
    };
    // Root may write anywhere, so another user runs a copy that it can reach.
    assert!(
        Command::new("cp")
            .arg(binary("ldi-evolve"))
            .arg(sandbox.root())
            .status()
            .unwrap()
            .success()
    );
    assert!(
        Command::new("chmod").args(["-R", "a+rX"]).arg(sandbox.root()).status().unwrap().success()
    );
    let evolve = |end: &str| {
        let mut command = Command::new(sandbox.path("ldi-evolve"));
        command.current_dir(sandbox.root()).args(["init.nc", "-o", "run", "--set", end]);
        if sandbox.root().metadata().unwrap().uid() == 0 {
            command.uid(65534);
        }
        Finished::from(command.output().unwrap())
    };
    set_mode(&["run", "run/snapshots", "run/.lock"], 0o555);
    let (finished, extended) = (evolve("time.end_ks=1"), evolve("time.end_ks=2"));
    set_mode(&["run", "run/snapshots"], 0o755);
    finished.succeeds().says(&["already finished"]);
    extended.fails(1, &["run/summary.json", "Permission denied"]);
    assert_eq!(contents(&sandbox.path("run")), before);
}

#[test]
fn a_state_that_goes_wrong_is_located_and_not_saved() {
    let sandbox = prepared();
    edited_input(&sandbox, "wild.nc", |_, wind| wind.v_r[[20, 3, 0]] = 1e30);
    sandbox.evolve("wild.nc", "run", &[]).fails(1, &["20", "last good checkpoint"]);
    StateReader::open(&sandbox.path("run/checkpoint.nc")).unwrap().read_all().unwrap();
    assert!(!sandbox.path("run/summary.json").exists());
}

#[test]
fn a_closed_log_does_not_stop_the_run() {
    let sandbox = prepared();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert!(command(&sandbox, &[], &[]).stderr(Stdio::from(writer)).status().unwrap().success());
    assert!(sandbox.path("run/summary.json").exists());
}

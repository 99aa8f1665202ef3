//! Runs and output folders in every state.

use std::fs;
use std::process::Command;

use ldi_io::Table;
use ldi_tests::{Finished, after_shell, file_names};

use crate::waves::*;

#[test]
fn a_thinned_run_that_is_still_going_is_read_and_left_alone() {
    let sandbox = WAVE.run([0, 7, 9, 10]);
    sandbox.write("run/snapshots/.000011.nc.123.partial", "half a snapshot");
    let before = contents(&sandbox, "run/snapshots");
    analyze(&sandbox, &[]).succeeds().says(&["stop at 20 ks", "32 ks"]);
    assert_eq!(summary(&sandbox)["snapshots"], 3);
    assert!(contents(&sandbox, "run/snapshots") == before);
    assert_eq!(file_names(&sandbox.path("run")), ["snapshots"]);
}

#[test]
fn bad_options_are_refused_and_write_nothing() {
    let sandbox = WAVE.run(0..=4);
    for (options, words) in [
        (&["--from", "250ks"][..], &["window", "empty", "0 to 8 ks"][..]),
        (&["--from", "6ks", "--to", "2ks"], &["window", "empty"]),
        (&["--from", "250"], &["--from", "unit"]),
        (&["--band", "1.9:2.0"], &["--band", "empty", "1.12"]),
        (&["--base-band", "0.2:0.5"], &["--base-band", "empty"]),
        (&["--contrast", "nan"], &["--contrast"]),
        (&["--zone-width", "0"], &["--zone-width"]),
    ] {
        analyze(&sandbox, options).fails(2, words);
    }
    sandbox.run("ldi-analyze", &["absent", "-o", "stats"]).fails(2, &["absent"]);
    sandbox.run("ldi-analyze", &["run", "-o", "run"]).fails(2, &["holds a run"]);
    sandbox.run("ldi-analyze", &["run"]).fails(2, &["--output"]);
    analyze(&sandbox, &["--status"]).fails(2, &["--status"]);
    assert_eq!(file_names(sandbox.root()), ["run"]);
    fs::create_dir(sandbox.path("stats")).unwrap();
    sandbox.write("stats/uv.parquet", "");
    analyze(&sandbox, &[]).fails(2, &["ldi-observe", "another folder"]);
}

#[test]
fn a_damaged_or_foreign_snapshot_is_named_even_outside_the_window() {
    let sandbox = WAVE.run(0..=4);
    let name = "run/snapshots/000001.nc";
    let intact = fs::read(sandbox.path(name)).unwrap();
    let mut flipped = intact.clone();
    flipped[intact.len() - 200] ^= 1;
    let twin = fs::read(sandbox.path("run/snapshots/000002.nc")).unwrap();
    for bytes in [&intact[..intact.len() / 2], &[], &flipped, &twin] {
        sandbox.write(name, bytes);
        analyze(&sandbox, &[]).fails(2, &["000001.nc"]);
    }
    for (other, cause) in [
        (Wave { seed: 2, ..WAVE }, "init.seed"),
        (Wave { shape: [120, 8, 1], ..WAVE }, "grid.n_y"),
        (Wave { rho: 2e-14, ..WAVE }, "rho_smooth"),
    ] {
        other.write(&sandbox, [1]);
        analyze(&sandbox, &[]).fails(2, &["000001.nc", "another run", cause]);
    }
}

#[test]
fn a_failed_write_leaves_the_earlier_analysis_whole() {
    let sandbox = WAVE.run(0..=4);
    analyze(&sandbox, &[]).succeeds();
    let before = contents(&sandbox, "stats");
    // A limit on file size stands in for a full disk: the small tables fit, the large ones do not.
    let command = sandbox.command("ldi-analyze", &["run", "-o", "stats", "--from", "0"]);
    let limited = after_shell("ulimit -f 40", &command).output().unwrap();
    Finished::from(limited).fails(1, &[".parquet: cannot write"]);
    assert!(contents(&sandbox, "stats") == before);
}

#[test]
fn analyses_into_one_folder_take_turns() {
    let sandbox = WAVE.run(0..=16);
    std::thread::scope(|scope| {
        for from in ["0", "2ks", "4ks"] {
            let sandbox = &sandbox;
            scope.spawn(move || analyze(sandbox, &["--from", from]).succeeds());
        }
    });
    let rates = Table::read(&sandbox.path("stats/mass_loss.parquet")).unwrap();
    let used = rates.floats("weight").unwrap().iter().filter(|&&weight| weight > Some(0.0));
    assert_eq!(summary(&sandbox)["snapshots"], used.count());
    assert_eq!(file_names(&sandbox.path("stats")).len(), 14);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = WAVE.run(0..=1);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command("ldi-analyze", &["run", "-o", "stats"]);
    let status = command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
    assert_eq!((status.code(), &summary(&sandbox)["snapshots"]), (Some(0), &1.into()));
}

#[test]
fn gzipped_snapshots_give_the_same_results_and_links_are_written_through() {
    let sandbox = WAVE.run(0..=16);
    analyze(&sandbox, &[]).succeeds();
    let plain = contents(&sandbox, "stats");
    let zipped = [12, 16].map(|index| sandbox.path(&format!("run/snapshots/{index:06}.nc")));
    assert!(Command::new("gzip").args(zipped).status().unwrap().success());
    sandbox.write("kept.csv", "old");
    fs::remove_file(sandbox.path("stats/summary.csv")).unwrap();
    std::os::unix::fs::symlink("../kept.csv", sandbox.path("stats/summary.csv")).unwrap();
    analyze(&sandbox, &[]).succeeds();
    assert!(sandbox.path("stats/summary.csv").is_symlink());
    assert!(fs::read(sandbox.path("kept.csv")).unwrap() == plain["summary.csv"]);
}

//! Folders as people keep them, and folders that do not belong together.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use ldi_tests::{Sandbox, repository};
use serde_json::json;

use crate::edit::{edit_summary, edit_table};
use crate::{analysed, analyze, plot};

/// The run that release 0.1.0 stored, with fresh statistics.
fn archived() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&repository().join("tests/archive/format-1/run"), "run");
    analyze(&sandbox);
    sandbox
}

#[test]
fn statistics_of_a_twin_run_are_refused_by_name() {
    let sandbox = archived();
    plot(&sandbox, "cut --run run --stats stats --format svg").succeeds();
    edit_summary(&sandbox, "stats", |summary| summary["run_id"] = json!("0123456789abcdef"));
    plot(&sandbox, "cut --run run --stats stats")
        .fails(2, &["statistics in stats", "another run", "ldi-analyze"]);
    // Statistics that have no identity are judged by their configuration.
    edit_summary(&sandbox, "stats", |summary| summary["run_id"] = json!(null));
    plot(&sandbox, "cut --run run --stats stats --format svg").succeeds();
}

#[test]
fn gzipped_and_linked_snapshots_give_the_same_figures() {
    let sandbox = archived();
    let figures = || {
        plot(&sandbox, "density spacetime cut --run run --format svg").succeeds();
        ["density", "spacetime", "cut"]
            .map(|name| fs::read(sandbox.path(&format!("out/{name}.svg"))).unwrap())
    };
    let before = figures();
    let snapshot = |number: u8| sandbox.path(&format!("run/snapshots/{number:06}.nc"));
    assert!(Command::new("gzip").args([snapshot(1), snapshot(3)]).status().unwrap().success());
    fs::rename(snapshot(2), sandbox.path("elsewhere.nc")).unwrap();
    symlink(sandbox.path("elsewhere.nc"), snapshot(2)).unwrap();
    assert!(before == figures());
}

#[test]
fn a_linked_figure_is_written_through_its_link() {
    let sandbox = archived();
    fs::create_dir(sandbox.path("out")).unwrap();
    sandbox.write("paper.svg", "old");
    symlink("../paper.svg", sandbox.path("out/rays.svg")).unwrap();
    plot(&sandbox, "rays --run run --format svg").succeeds();
    assert!(sandbox.path("out/rays.svg").is_symlink());
    assert!(fs::read_to_string(sandbox.path("paper.svg")).unwrap().starts_with("<svg"));
}

#[test]
fn a_table_in_another_order_is_refused_where_its_order_counts() {
    let sandbox = analysed("grid.n_r=60 grid.n_y=6");
    for (figure, file) in [("cut", "profiles.parquet"), ("correlation", "correlation_2d.parquet")] {
        edit_table(&sandbox, &format!("stats/{file}"), |_, values| {
            values.reverse();
            true
        });
        plot(&sandbox, &format!("{figure} --run run --stats stats"))
            .fails(2, &[file, "ldi-analyze"]);
    }
}

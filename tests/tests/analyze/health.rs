//! Health and exact averages, on real runs of a second or so.

use std::fs;

use ldi_tests::{Finished, Sandbox, with_sets};
use serde_json::Value;

use crate::waves::{analyze, summary};

/// Makes `run` from a preset, with these blank-separated settings and steps of up to 10 s.
fn run(preset: &str, settings: &str) -> (Sandbox, Finished) {
    let sandbox = Sandbox::new();
    let sets: Vec<_> = settings.split_whitespace().chain(["time.max_step_s=10"]).collect();
    sandbox.run("ldi-init", &with_sets(&["--preset", preset, "-o", "init.nc"], &sets)).succeeds();
    let evolved = sandbox.evolve("init.nc", "run", &[]).succeeds();
    (sandbox, evolved)
}

fn check(summary: &Value, name: &str) -> Value {
    let checks = summary["checks"].as_array().unwrap();
    checks.iter().find(|check| check["name"] == name).unwrap().clone()
}

/// The terminal, the summary and `--strict` must all say that these checks fail.
#[track_caller]
fn assert_sick(sandbox: &Sandbox, options: &[&str], names: &[&str]) {
    let finished = analyze(sandbox, &[options, &["--strict"]].concat()).fails(1, names);
    assert!(finished.stdout.starts_with("NOT healthy"), "{}", finished.stdout);
    let summary = summary(sandbox);
    assert_eq!(summary["healthy"], false);
    for name in names {
        let check = check(&summary, name);
        assert_eq!(check["status"], "fail", "{check}");
        for text in [&check["finding"], &check["cure"]] {
            assert!(finished.stdout.contains(text.as_str().unwrap()), "{}", finished.stdout);
        }
    }
}

#[test]
fn a_seeded_wind_is_healthy_and_keeps_its_averages_when_thinned_but_not_when_edited() {
    let settings = "grid.outer_rstar=1.6 grid.spacing_rstar=0.002 init.settle_ks=250 \
                    time.end_ks=160 output.snapshot_every_ks=2";
    let (sandbox, evolved) = run("resolved-1d", settings);
    assert!(!evolved.stderr.contains("Cure"), "{}", evolved.stderr);
    assert!(analyze(&sandbox, &["--strict"]).succeeds().stdout.starts_with("healthy"));
    let whole = summary(&sandbox);
    let number = |summary: &Value, key: &str| summary[key].as_f64().unwrap();
    assert_eq!((&whole["averages"], number(&whole, "window_from_s")), (&"exact".into(), 40e3));
    assert!(whole["run_id"].is_string() && whole["fastwind"]["indat"].is_string());
    assert!((0.01..0.03).contains(&number(&whole, "seed_amplitude")));
    assert_eq!(check(&whole, "few_cells")["status"], "caution");
    // The snapshots know nothing of the integrals, and must tell the same story.
    let ratio = number(&whole, "clumping_outer_snapshots") / number(&whole, "clumping_outer");
    assert!(number(&whole, "clumping_outer") > 2.0 && (ratio - 1.0).abs() < 0.2, "{whole:#}");
    assert_sick(&sandbox, &["--from", "150ks"], &["short_window"]);

    let snapshot = |index: usize| sandbox.path(&format!("run/snapshots/{index:06}.nc"));
    (0..80)
        .filter(|index| index % 20 > 0)
        .for_each(|index| fs::remove_file(snapshot(index)).unwrap());
    analyze(&sandbox, &["--strict"]).succeeds().says(&["gap", "000021.nc"]);
    let thinned = summary(&sandbox);
    for key in ["clumping_outer", "mdot_msun_yr", "v_r_dispersion_kms", "seed_amplitude"] {
        assert!((number(&thinned, key) / number(&whole, key) - 1.0).abs() < 1e-9, "{key}");
    }
    assert_eq!(check(&thinned, "aliased_snapshots")["status"], "caution");

    let mut file = ldi_tests::open_to_edit(snapshot(40));
    let mut rho = file.variable_mut("rho").unwrap();
    let doubled: Vec<f32> = rho.get_values::<f32, _>(..).unwrap().iter().map(|x| 2.0 * x).collect();
    rho.put_values(&doubled, ..).unwrap();
    drop(file);
    analyze(&sandbox, &[]).succeeds().says(&["000040.nc", "edited"]);
    assert_eq!(summary(&sandbox)["averages"], "snapshots");
    assert_sick(&sandbox, &[], &["aliased_snapshots"]);
}

#[test]
fn a_base_of_two_cells_per_scale_height_rings_and_the_run_says_so_as_it_goes() {
    let settings = "grid.n_r=100 boundary.base_density_gcm3=1.2e-11 time.end_ks=200 \
                    output.snapshot_every_ks=20";
    let (sandbox, evolved) = run("paper-1d", settings);
    evolved.says(&["base_ringing"]);
    assert_sick(&sandbox, &[], &["base_ringing"]);
    let status = sandbox.run("ldi-analyze", &["run", "--status"]).succeeds().stdout;
    assert!(
        status.starts_with("NOT healthy: base_ringing (caution: base_unresolved)\n"),
        "{status}"
    );
    assert!(status.contains("finished: 200.0 of 200 ks"), "{status}");
    sandbox.run("ldi-analyze", &["run", "--status", "--strict"]).fails(1, &["base_ringing"]);
}

#[test]
fn a_base_without_the_ramp_collapses() {
    let settings = "grid.n_r=100 lines.base_strength=1 time.end_ks=120 output.snapshot_every_ks=8";
    let (sandbox, evolved) = run("paper-1d", settings);
    evolved.says(&["base_collapse"]);
    assert_sick(&sandbox, &[], &["base_collapse"]);
}

#[test]
fn a_thin_base_is_supersonic_and_a_stopped_run_shows_its_progress() {
    let sandbox = Sandbox::new();
    sandbox.init("init.nc", &["grid.n_y=1", "time.end_ks=10", "output.snapshot_every_ks=2"]);
    let evolve = ["init.nc", "-o", "run", "--set", "boundary.base_density_gcm3=1e-13"];
    sandbox.run("ldi-evolve", &[&evolve[..], &["--max-wall", "1ns"]].concat()).fails(75, &[]);
    let status = sandbox.run("ldi-analyze", &["run", "--status"]).succeeds().stdout;
    assert!(status.contains("stopped: 0.0 of 10 ks") && status.contains("left"), "{status}");
    sandbox.run("ldi-evolve", &evolve).succeeds();
    assert_sick(&sandbox, &[], &["base_supersonic"]);
    sandbox.run("ldi-analyze", &["absent", "--status"]).fails(2, &["absent"]);
}

#[test]
fn a_still_base_without_a_seed_freezes() {
    let settings = "grid.outer_rstar=1.1 boundary.perturbation=none init.settle_ks=200 \
                    time.end_ks=60 output.snapshot_every_ks=6";
    assert_sick(&run("resolved-1d", settings).0, &[], &["frozen_wind"]);
}

#[test]
fn strong_lines_without_a_cut_off_make_the_thin_gas_run_away() {
    let settings = "grid.n_r=300 grid.spacing_rstar=0.002 lines.q_bar=2e4 lines.q0=2e4 \
                    lines.q_max=2e4 time.end_ks=24 output.snapshot_every_ks=2";
    let (sandbox, evolved) = run("paper-1d", settings);
    evolved.says(&["runaway_speed"]);
    assert_sick(&sandbox, &[], &["runaway_speed"]);
}

#[test]
fn lines_without_a_cut_off_empty_the_voids_down_to_the_floor() {
    let settings = "grid.n_r=400 grid.spacing_rstar=0.003 lines.q_max=2000 time.end_ks=30 \
                    output.snapshot_every_ks=5";
    assert_sick(&run("paper-1d", settings).0, &[], &["density_floor"]);
}

#[test]
fn the_start_of_a_run_is_unsettled() {
    let settings =
        "grid.n_r=200 grid.spacing_rstar=0.002 time.end_ks=20 output.snapshot_every_ks=1";
    assert_sick(&run("paper-1d", settings).0, &["--from", "0"], &["unsettled_window"]);
}

#[test]
fn a_stirred_wind_is_healthy_and_says_what_its_layer_does() {
    let sandbox = Sandbox::new();
    let sets = ["grid.spacing_rstar=0.012", "grid.n_y=16", "time.end_ks=120"];
    sandbox.run("ldi-init", &with_sets(&["--preset", "wind", "-o", "init.nc"], &sets)).succeeds();
    let evolved = sandbox.evolve("init.nc", "run", &[]).succeeds();
    assert!(!evolved.stderr.contains("Cure"), "{}", evolved.stderr);
    let stdout = analyze(&sandbox, &["--strict"]).succeeds().stdout;
    assert!(stdout.contains("lower limit") && stdout.contains("layer_lateral"), "{stdout}");
    assert_eq!(check(&summary(&sandbox), "stirring_speed")["status"], "pass", "{stdout}");
    sandbox.run("ldi-analyze", &["run", "--status", "--strict"]).succeeds();
}

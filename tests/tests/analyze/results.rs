//! What the tool writes.

use std::fs;

use ldi_io::Table;

use crate::waves::*;

#[test]
fn the_defaults_are_the_last_three_eighths_and_the_outer_band() {
    let sandbox = WAVE.run(0..=16);
    let finished = analyze(&sandbox, &["--contrast", "1.5"]).succeeds();
    assert!(finished.stdout.contains("7 snapshots, 20 to 32 ks, band 1.020 to 1.120 R*"));
    assert!(
        finished.stdout.contains("1.320") && !finished.stderr.contains("warning"),
        "{finished:?}"
    );
    assert!((summary(&sandbox)["clumping_outer"].as_f64().unwrap() - 1.32).abs() < 1e-6);
    let table = |name| Table::read(&sandbox.path(&format!("stats/{name}.parquet"))).unwrap();
    assert_eq!((table("mass_loss").rows(), table("profiles").rows()), (17, 120));
    let clumps = table("clumps");
    let mut times = clumps.floats("time_s").unwrap().to_vec();
    times.dedup();
    assert_eq!(times.len(), 7);
    assert!(clumps.integers("cells").is_some());

    analyze(&sandbox, &["--from", "3ks", "--to", "10ks", "--band", "1.05:1.06"])
        .succeeds()
        .stdout
        .find("4 snapshots, 4 to 10 ks, band 1.050 to 1.060 R*")
        .unwrap();
}

#[test]
fn degenerate_runs_give_a_reason_for_every_null() {
    for (wave, last, absent, present) in [
        (WAVE, 0, "pattern_speed_base_kms", "fwhm_lateral_rstar"),
        (Wave { shape: [120, 1, 1], ..WAVE }, 16, "fwhm_lateral_rstar", "fwhm_radial_rstar"),
        (Wave { shape: [20, 1, 1], ..WAVE }, 0, "fwhm_radial_rstar", "mdot_msun_yr"),
        (Wave { amplitude: 0.0, ..WAVE }, 16, "clump_mass_g", "clump_mass_sobolev_g"),
        (Wave { shape: [20, 16, 8], ..WAVE }, 2, "clumping_at_1_1_rstar", "fwhm_z_rstar"),
    ] {
        let sandbox = wave.run(0..=last);
        let stdout = analyze(&sandbox, &["--from", "0"]).succeeds().stdout;
        assert!(!stdout.contains("NaN") && !stdout.contains("inf"), "{stdout}");
        let summary = summary(&sandbox);
        assert!(summary[absent].is_null() && summary[present].is_f64(), "{summary:#}");
        let has_reason = |key: &str| summary["null_reasons"][key].is_string();
        for (key, value) in summary.as_object().unwrap() {
            assert_eq!(value.is_null(), has_reason(key), "{key}");
        }
        for (key, error) in summary["uncertainty"].as_object().unwrap() {
            let is_explained = has_reason(key) || has_reason(&format!("uncertainty.{key}"));
            assert_eq!(error.is_null(), is_explained, "{key}");
        }
    }
}

#[test]
fn the_tables_for_papers_hold_the_summary_and_the_verdict() {
    let sandbox = WAVE.run(0..=16);
    fs::rename(sandbox.path("run"), sandbox.path("=50%_run")).unwrap();
    sandbox.run("ldi-analyze", &["=50%_run", "-o", "stats", "--from", "0"]).succeeds();
    let text = |name| fs::read_to_string(sandbox.path(name)).unwrap();
    let (summary, csv, latex) =
        (summary(&sandbox), text("stats/summary.csv"), text("stats/summary.tex"));
    let row = csv.lines().find(|line| line.contains(",clumping_outer,")).unwrap();
    let fields: Vec<_> = row.split(',').collect();
    assert_eq!(fields[0], "'=50%_run");
    assert_eq!(summary["clumping_outer"], fields[2].parse::<f64>().unwrap());
    assert_eq!(summary["uncertainty"]["clumping_outer"], fields[3].parse::<f64>().unwrap());
    assert!(csv.contains(",healthy,0.0,") && latex.contains("NOT healthy"), "{latex}");
    assert!(latex.contains(r"50\%\_run") && latex.contains("1.32"), "{latex}");
}

#[test]
fn the_threads_change_no_result() {
    let sandbox = WAVE.run(0..=16);
    let with_threads = |threads: &str| {
        let mut command = sandbox.command("ldi-analyze", &["run", "-o", "stats", "--from", "0"]);
        assert!(command.env("RAYON_NUM_THREADS", threads).output().unwrap().status.success());
        fs::read_to_string(sandbox.path("stats/summary.csv")).unwrap()
    };
    assert_eq!(with_threads("1"), with_threads("3"));
}

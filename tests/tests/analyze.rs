//! `ldi-analyze` on hand-made runs. The statistics themselves are tested in `ldi-stats`.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::fs;

use ldi_io::{Header, Provenance, StateWriter, Table};
use ldi_model::{Config, SmoothWind, Wind};
use ldi_tests::{Finished, Sandbox, after_shell, file_names, repository};
use ndarray::{Array1, Array3};
use serde_json::Value;

/// A travelling wave, whose clumping factor is 1 + amplitude²/2. The run ends at 32 ks.
#[derive(Clone, Copy)]
struct Wave {
    shape: [usize; 3],
    amplitude: f64,
    rho: f64,
    seed: u64,
}

const WAVE: Wave = Wave { shape: [120, 16, 1], amplitude: 0.8, rho: 1e-14, seed: 1 };

impl Wave {
    fn write(self, sandbox: &Sandbox, snapshots: impl IntoIterator<Item = usize>) {
        let mut config = Config::default();
        [config.grid.n_r, config.grid.n_y, config.grid.n_z] = self.shape;
        (config.time.end_ks, config.init.seed) = (32.0, self.seed);
        let line = |value| Array1::from_elem(self.shape[0], value);
        let smooth = SmoothWind { rho: line(self.rho), v: line(1e8) };
        let mut header = Header::new(&config, &smooth, &Provenance::default());
        for index in snapshots {
            let mut wind = Wind::zeros(self.shape);
            wind.v_r.fill(1e8);
            wind.rho = Array3::from_shape_fn(self.shape, |(r, y, z)| {
                let turns = r as f64 / 20.0 + (y + 2 * z + 5 * index) as f64 / 16.0;
                self.rho * (1.0 + self.amplitude * (2.0 * PI * turns).sin())
            });
            header.time_s = 2000.0 * index as f64;
            let path = sandbox.path(&format!("run/snapshots/{index:06}.nc"));
            let mut writer = StateWriter::snapshot(&path, &header).unwrap();
            writer.append(&wind, None).unwrap();
            writer.finish().unwrap();
        }
    }

    fn run(self, snapshots: impl IntoIterator<Item = usize>) -> Sandbox {
        let sandbox = Sandbox::new();
        self.write(&sandbox, snapshots);
        sandbox
    }
}

fn analyze(sandbox: &Sandbox, options: &[&str]) -> Finished {
    sandbox.run("ldi-analyze", &[&["run", "-o", "stats"], options].concat())
}

fn summary(sandbox: &Sandbox) -> Value {
    sandbox.json("stats/summary.json")
}

fn contents(sandbox: &Sandbox, folder: &str) -> BTreeMap<String, Vec<u8>> {
    let folder = sandbox.path(folder);
    let read = |name: String| (name.clone(), fs::read(folder.join(name)).unwrap());
    file_names(&folder).into_iter().map(read).collect()
}

#[test]
fn the_defaults_are_the_last_three_eighths_and_the_outer_band() {
    let sandbox = WAVE.run(0..=16);
    let finished = analyze(&sandbox, &["--contrast", "1.5"]).succeeds();
    assert!(finished.stdout.contains("7 snapshots, 20 to 32 ks, band 1.020 to 1.120 R*"));
    assert!(finished.stdout.contains("1.320") && finished.stderr.is_empty(), "{finished:?}");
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
fn the_manual_names_every_file_column_and_key() {
    let sandbox = WAVE.run(0..=1);
    analyze(&sandbox, &[]).succeeds();
    let mut names = file_names(&sandbox.path("stats"));
    for file in names.clone().iter().filter(|name| name.ends_with(".parquet")) {
        for column in Table::read(&sandbox.path("stats").join(file)).unwrap().columns() {
            assert!(!column.unit.is_empty() && !column.description.is_empty());
            names.push(column.name.trim_end_matches("_error").into());
        }
    }
    names.extend(summary(&sandbox).as_object().unwrap().keys().cloned());
    let manual = fs::read_to_string(repository().join("docs/statistics.md")).unwrap();
    names.retain(|name| !manual.contains(&format!("`{name}`")));
    assert!(names.is_empty(), "{names:?}");
}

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
    assert_eq!(file_names(sandbox.root()), ["run"]);
}

#[test]
fn a_damaged_or_foreign_snapshot_is_named_even_outside_the_window() {
    let sandbox = WAVE.run(0..=4);
    let name = "run/snapshots/000001.nc";
    let sound = fs::read(sandbox.path(name)).unwrap();
    let mut flipped = sound.clone();
    flipped[sound.len() - 200] ^= 1;
    let twin = fs::read(sandbox.path("run/snapshots/000002.nc")).unwrap();
    for bytes in [&sound[..sound.len() / 2], &[], &flipped, &twin] {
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
    assert_eq!(file_names(&sandbox.path("stats")).len(), 10);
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

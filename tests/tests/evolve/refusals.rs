//! What is refused, and that a refusal changes nothing.

use std::fs;

use ldi_tests::{Finished, after_shell, assert_same_run, file_names};

use crate::{command, contents, edited_input, prepared};

#[test]
fn bad_input_leaves_no_folder() {
    let sandbox = prepared();
    let cases = [
        ("absent.nc", "time.end_ks=1", "absent.nc"),
        ("tiny.toml", "time.end_ks=1", "not a NetCDF file"),
        ("init.nc", "grid.n_y=6", "give them to ldi-init"),
        ("init.nc", "INIT.seed=2", "give them to ldi-init"),
        ("init.nc", "time.end_k=1", "time.end_ks"),
        ("init.nc", "time.courant=nan", "time.courant"),
        ("init.nc", "output.snapshot_every_ks=1e-9", "limit"),
    ];
    for (input, set, words) in cases {
        sandbox.evolve(input, "run", &[set]).fails(2, &[words]);
    }
    sandbox.evolve("init.nc", "tiny.toml", &[]).fails(2, &["not a folder"]);
    sandbox.run("ldi-evolve", &["init.nc", "-o", "run", "--threads", "0"]).fails(2, &["--threads"]);
    sandbox.init("init.nc", &["grid.cells_per_scale_height=2"]);
    for speed in ["star.sound_speed_kms=15", "star.sound_speed_kms=23.41"] {
        sandbox
            .evolve("init.nc", "run", &[speed])
            .fails(2, &["sound_speed_kms", "change its grid"]);
    }
    assert_eq!(file_names(sandbox.root()), ["init.nc", "tiny.toml"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_grid_beyond_the_memory_is_refused_before_it_is_read() {
    let sandbox = prepared();
    let mut config = ldi_model::Config::default();
    (config.grid.n_r, config.grid.n_y, config.grid.n_z) = (64, 10_000, 10_000);
    // Variables that were never written take no room.
    ldi_io::prepare_hdf5();
    let mut file = netcdf::create(sandbox.path("huge.nc")).unwrap();
    file.add_attribute("ldi_format", 1).unwrap();
    file.add_attribute("config", config.to_toml()).unwrap();
    for (name, length) in ["r", "y", "z"].into_iter().zip(config.grid.shape()) {
        file.add_dimension(name, length).unwrap();
    }
    for name in ["rho", "v_r", "v_y", "v_z"] {
        file.add_variable::<f32>(name, &["r", "y", "z"]).unwrap();
    }
    for name in ["rho_smooth", "v_smooth"] {
        file.add_variable::<f64>(name, &["r"]).unwrap().put_values(&[1.0; 64], ..).unwrap();
    }
    file.close().unwrap();
    let mut limited =
        after_shell("ulimit -v 4000000", &sandbox.command("ldi-evolve", &["huge.nc", "-o", "run"]));
    Finished::from(limited.output().unwrap()).fails(2, &["GB of memory", "grid.n_r"]);
    assert!(!sandbox.path("run").exists());
}

#[test]
fn only_the_same_model_resumes() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "run", &["time.end_ks=0.5"]).succeeds();
    let before = contents(&sandbox.path("run"));
    let physics = ["lines.alpha=0.6", "time.courant=0.2", "output.snapshot_every_ks=0.5"];
    let keys = [
        "lines.alpha is 0.65 in the run, and 0.6 here",
        "time.courant",
        "output.snapshot_every_ks",
    ];
    sandbox.evolve("init.nc", "run", &physics).fails(2, &keys);
    sandbox.init("wider.nc", &["grid.n_y=7"]);
    sandbox.evolve("wider.nc", "run", &[]).fails(2, &["grid.n_y", "--force"]);
    edited_input(&sandbox, "edited.nc", |_, wind| wind.v_y[[9, 1, 0]] = 1.0);
    sandbox.evolve("edited.nc", "run", &[]).fails(2, &["edited.nc holds another state"]);
    for end in ["time.end_ks=0.5", "time.end_ks=0.1"] {
        sandbox.evolve("init.nc", "run", &[end]).succeeds().says(&["already finished"]);
    }
    assert_eq!(contents(&sandbox.path("run")), before);

    edited_input(&sandbox, "copy.nc", |header, _| header.provenance.history.clear());
    sandbox
        .evolve("copy.nc", "run", &["output.checkpoint_every_min=1"])
        .succeeds()
        .says(&["resuming"]);
}

#[test]
fn only_force_overwrites_and_it_spares_what_is_not_the_runs() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "run", &["time.end_ks=2"]).succeeds();
    for name in ["run/checkpoint.nc", "run/checkpoint.previous.nc"] {
        fs::remove_file(sandbox.path(name)).unwrap();
    }
    sandbox.write("run/notes.txt", "mine");
    let before = contents(&sandbox.path("run"));
    sandbox.evolve("init.nc", "run", &[]).fails(2, &["no checkpoint", "--force"]);
    sandbox
        .run("ldi-evolve", &["run/snapshots/000001.nc", "-o", "run", "--force"])
        .fails(2, &["would delete"]);
    Finished::from(command(&sandbox, &["--force"], &["lines.alpha=7"]).output().unwrap())
        .fails(2, &["alpha"]);
    assert_eq!(contents(&sandbox.path("run")), before);

    Finished::from(command(&sandbox, &["--force"], &[]).output().unwrap()).succeeds();
    sandbox.evolve("init.nc", "fresh", &[]).succeeds();
    assert_same_run(&sandbox.path("fresh"), &sandbox.path("run"));
    assert!(sandbox.path("run/notes.txt").exists());
}

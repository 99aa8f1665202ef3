//! What a run folder holds.

use ldi_io::{RunSnapshots, StateReader, Table, list_snapshots};
use ldi_tests::{Sandbox, file_names};

use crate::prepared;

#[test]
fn a_run_has_its_snapshots_history_and_summary() {
    let sandbox = prepared();
    let bursts =
        "output.bursts=[{from_ks=0.2,to_ks=0.4,every_ks=0.05},{from_ks=9,to_ks=10,every_ks=1}]";
    let sets = ["output.snapshot_every_ks=0.1", "time.end_ks=0.7", bursts];
    let log = sandbox
        .evolve("init.nc", "恒星 run", &sets)
        .succeeds()
        .says(&["estimated memory", "10 snapshots"]);
    assert!(log.stdout.is_empty() && log.stderr.ends_with("cell updates per second\n"));
    let run = sandbox.path("恒星 run");
    let names = [
        ".lock",
        "checkpoint.nc",
        "checkpoint.previous.nc",
        "history.parquet",
        "snapshots",
        "summary.json",
    ];
    assert_eq!(file_names(&run), names);
    let times: Vec<_> =
        list_snapshots(&run).unwrap().iter().map(|snapshot| snapshot.time_s).collect();
    assert_eq!(times, [0.0, 100.0, 200.0, 250.0, 300.0, 350.0, 400.0, 500.0, 600.0, 700.0]);

    let history = Table::read(&run.join("history.parquet")).unwrap();
    let column =
        |name| history.floats(name).unwrap().iter().map(|x| x.unwrap()).collect::<Vec<_>>();
    assert!(
        column("time_s").is_sorted_by(|a, b| a < b)
            && times.iter().all(|t| column("time_s").contains(t))
    );
    assert!(column("dt_s")[1..].iter().all(|&dt| dt > 0.5));
    let (mass, entered, left) = (column("mass_g"), column("mass_in_g"), column("mass_out_g"));
    let last = mass.len() - 1;
    assert!(left[last] > 0.01 * mass[0]);
    assert!(((mass[last] - entered[last] + left[last]) / mass[0] - 1.0).abs() < 1e-5);

    let summary = sandbox.json("恒星 run/summary.json");
    assert_eq!(summary["steps"].as_i64(), history.integers("step").unwrap()[last]);
    assert_eq!(summary["run_id"], RunSnapshots::open(&run).unwrap().id().unwrap().as_str());
    assert!(summary["kernel"] == "fast" && summary["threads"] == 1);
    for key in ["seconds_stepping", "seconds_output", "seconds_writing"] {
        assert!(summary[key].as_f64().unwrap() > 0.0, "{key}");
    }
}

#[test]
fn a_snapshot_starts_a_new_run_at_time_zero() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "run", &[]).succeeds();
    sandbox.evolve("run/snapshots/000003.nc", "next", &["time.end_ks=0"]).succeeds();
    let [old, new] = ["run/snapshots/000003.nc", "next/snapshots/000000.nc"]
        .map(|name| StateReader::open(&sandbox.path(name)).unwrap());
    assert_eq!((old.time_s(), new.time_s()), (750.0, 0.0));
    let change = new.read_all().unwrap().rho / old.read_all().unwrap().rho - 1.0;
    assert!(change.iter().all(|change| change.abs() < 3e-7));
    assert_eq!(new.provenance().history.lines().count(), 3);
}

#[test]
fn storing_forces_does_not_change_the_gas() {
    let sandbox = prepared();
    let last = |run: &str, set| {
        sandbox.evolve("init.nc", run, &[set]).succeeds();
        StateReader::open(&sandbox.path(run).join("snapshots/000004.nc")).unwrap()
    };
    let (with, without) =
        (last("with", "output.forces=true"), last("without", "output.forces=false"));
    assert_eq!(with.read_all().unwrap(), without.read_all().unwrap());
    // The wind accelerates, so the lines must beat gravity.
    assert!(with.read_force(32..64).unwrap().unwrap().gamma_r.mean().unwrap() > 1.0);
}

#[test]
fn a_supersonic_base_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.init("init.nc", &["grid.n_y=1", "time.end_ks=10", "output.snapshot_every_ks=10"]);
    assert!(!sandbox.evolve("init.nc", "dense", &[]).succeeds().stderr.contains("supersonic"));
    let thin = sandbox.evolve("init.nc", "thin", &["boundary.base_density_gcm3=1e-13"]);
    let log = thin.succeeds().says(&["base_supersonic", "boundary.base_density_gcm3"]);
    assert_eq!(log.stderr.matches("base_supersonic").count(), 1);
}

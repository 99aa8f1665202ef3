//! However a run is cut up, it ends as the unbroken one does.

use std::time::Duration;

use ldi_io::{RunState, RunStatus, list_snapshots};
use ldi_tests::{
    Finished, Running, Sandbox, after_shell, assert_same_run, file_names, send_signal,
};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::{ENDLESS, command, has_snapshot, prepared};

#[test]
fn random_kills_change_nothing() {
    // Checkpoints at nearly every step put most kills in the middle of some write.
    for (seed, cadence) in
        [(1, "output.checkpoint_every_min=1e-6"), (2, "output.checkpoint_every_min=1e-4")]
    {
        let sandbox = Sandbox::new();
        sandbox.init(
            "init.nc",
            &[
                "output.snapshot_every_ks=0.0107",
                "time.end_ks=0.55",
                "boundary.perturbation=turbulence",
            ],
        );
        sandbox.evolve("init.nc", "unbroken", &[]).succeeds();
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut kills = 0;
        for round in 0..40 {
            // The first kills fall around the start-up, the others around the writing of new files.
            let running = Running::start(command(&sandbox, &[], &[cadence]));
            let running = running.until(|| round < 8 || has_snapshot(&sandbox, round + 4));
            std::thread::sleep(Duration::from_micros(random.next_u64() % 25_000));
            let finished = running.signal("KILL");
            assert!(
                matches!(finished.code, None | Some(0)) && !finished.stderr.contains("checkpoint"),
                "{finished:?}"
            );
            kills += u32::from(finished.code.is_none());
            if has_snapshot(&sandbox, 0) {
                list_snapshots(&sandbox.path("run")).unwrap();
            }
        }
        assert!(kills > 0);
        sandbox.evolve("init.nc", "run", &[cadence]).succeeds();
        assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));
        assert_eq!(file_names(&sandbox.path("unbroken")), file_names(&sandbox.path("run")));
    }
}

#[test]
fn signals_end_in_a_checkpoint() {
    let sandbox = prepared();
    let written = || list_snapshots(&sandbox.path("run")).map_or(0, |all| all.len() as u64);
    // The tests themselves may run under nohup, or in the background, which ignores SIGINT.
    let is_ignored = |name: &&str| {
        let script = format!("ulimit -c 0; kill -s {name} $$");
        std::process::Command::new("sh").args(["-c", &script]).status().unwrap().success()
    };
    for name in
        ["TERM", "INT", "HUP", "USR1", "USR2", "XCPU"].into_iter().filter(|n| !is_ignored(n))
    {
        let next = written();
        let running = Running::start(command(&sandbox, &[], &[ENDLESS]));
        let stopped = running.until(|| has_snapshot(&sandbox, next)).signal(name);
        stopped.fails(75, &[&format!("stopped by SIG{name}")]);
        assert!(!sandbox.path("run/summary.json").exists());
    }
    let end = format!("time.end_ks={}", 0.25 * written() as f64);
    sandbox.evolve("init.nc", "run", &[&end]).succeeds().says(&["resuming"]);
    sandbox.evolve("init.nc", "unbroken", &[&end]).succeeds();
    assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let sandbox = prepared();
    let immune = after_shell("trap '' HUP USR2", &command(&sandbox, &[], &[ENDLESS]));
    let running = Running::start(immune).until(|| has_snapshot(&sandbox, 0));
    send_signal(running.id(), "HUP");
    send_signal(running.id(), "USR2");
    // Far more snapshots than can be waiting to be written.
    let later = file_names(&sandbox.path("run/snapshots")).len() as u64 + 8;
    running.until(|| has_snapshot(&sandbox, later)).signal("TERM").fails(75, &["SIGTERM"]);
}

#[test]
fn a_stop_after_every_step_changes_nothing() {
    let sandbox = prepared();
    let sets = ["time.end_ks=0.02", "output.snapshot_every_ks=0.0077", "output.forces=true"];
    sandbox.evolve("init.nc", "unbroken", &sets).succeeds();
    for _ in 1..sandbox.json("unbroken/summary.json")["steps"].as_u64().unwrap() {
        Finished::from(command(&sandbox, &["--max-wall", "0s"], &sets).output().unwrap())
            .fails(75, &["--max-wall"]);
    }
    Finished::from(command(&sandbox, &["--max-wall", "0s"], &sets).output().unwrap()).succeeds();
    assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));
}

#[test]
fn extensions_from_any_end_are_exact() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "unbroken", &[]).succeeds();
    for (end, snapshots) in
        [("0", 1), ("0.1234", 1), ("0.2499999999", 2), ("0.2501", 2), ("0.5000000001", 3), ("1", 5)]
    {
        sandbox.evolve("init.nc", "run", &[&format!("time.end_ks={end}")]).succeeds();
        assert_eq!(file_names(&sandbox.path("run/snapshots")).len(), snapshots, "{end}");
        let overshoot = sandbox.json("run/summary.json")["time_s"].as_f64().unwrap()
            - 1e3 * end.parse::<f64>().unwrap();
        assert!((-1e-6..2.5).contains(&overshoot), "{end}");
    }
    assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));
}

#[test]
fn threads_and_restarts_change_no_bit_in_any_model() {
    let models: [&[&str]; 6] = [
        &["grid.n_r=203", "grid.n_y=1", "boundary.perturbation=sound-wave"],
        &["grid.n_r=131", "grid.n_y=37", "star.rotation_kms=200"],
        &["grid.n_r=67", "grid.n_y=19", "boundary.perturbation=turbulence", "radiation.rays=2"],
        &["grid.n_r=67", "grid.n_y=7", "grid.n_z=5", "boundary.perturbation=turbulence"],
        &["grid.n_y=1", "grid.cells_per_scale_height=4", "boundary.absorber=true"],
        &[
            "grid.n_y=3",
            "grid.cells_per_scale_height=2",
            "grid.refinement=2",
            "boundary.absorber=true",
        ],
    ];
    for model in models {
        let sandbox = Sandbox::new();
        let sets = ["output.forces=true", "output.snapshot_every_ks=0.1", "time.end_ks=0.3"];
        sandbox.init("init.nc", &[model, &sets].concat());
        sandbox.evolve("init.nc", "one", &[]).succeeds();
        sandbox.evolve("init.nc", "3", &["time.end_ks=0.1234"]).succeeds();
        for threads in ["2", "3"] {
            sandbox.run("ldi-evolve", &["init.nc", "-o", threads, "--threads", threads]).succeeds();
            assert_same_run(&sandbox.path("one"), &sandbox.path(threads));
        }
    }
}

#[test]
fn a_second_process_refuses_until_the_first_is_dead() {
    let sandbox = prepared();
    let first =
        Running::start(command(&sandbox, &[], &[ENDLESS])).until(|| has_snapshot(&sandbox, 0));
    let second = command(&sandbox, &["--force"], &[]).output().unwrap();
    Finished::from(second).fails(1, &["another ldi-evolve"]);
    assert!(has_snapshot(&sandbox, 0));
    first.signal("KILL");
    sandbox.evolve("init.nc", "run", &[]).succeeds();
}

#[test]
fn the_status_follows_a_run_through_its_life() {
    let sandbox = prepared();
    let status = || RunStatus::read(&sandbox.path("run")).unwrap();
    let sets = [ENDLESS, "output.snapshot_every_ks=100"];
    let running = Running::start(command(&sandbox, &[], &sets));
    let running = running.until(|| sandbox.path("run/.status.json").exists());
    let seen = status();
    assert_eq!((seen.state, seen.end_s), (RunState::Running, 1e8));
    assert!(seen.time_s > 0.0 && seen.seconds_left.unwrap() > 0.0);
    assert!(seen.history.rows() as u64 >= seen.step / 50);
    running.signal("KILL");
    assert_eq!(status().state, RunState::Killed);
    Finished::from(command(&sandbox, &["--max-wall", "0s"], &sets).output().unwrap())
        .fails(75, &[]);
    assert_eq!(status().state, RunState::Stopped);
    sandbox.evolve("init.nc", "run", &["time.end_ks=0", sets[1]]).succeeds();
    assert_eq!(status().state, RunState::Finished);
}

#[test]
fn another_instruction_set_resumes_with_a_warning() {
    let sandbox = prepared();
    sandbox.evolve("init.nc", "run", &["time.end_ks=0.25"]).succeeds();
    let was_portable = sandbox.json("run/summary.json")["instruction_set"] == "portable";
    let output = command(&sandbox, &[], &[]).env("LDI_SIMD", "portable").output().unwrap();
    assert_eq!(Finished::from(output).succeeds().stderr.contains("bits may differ"), !was_portable);
}

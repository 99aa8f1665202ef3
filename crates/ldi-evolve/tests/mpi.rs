//! The `mpi` feature under the real `mpirun`, on this machine alone.
#![cfg(feature = "mpi")]

use std::process::Command;

use ldi_io::{Header, StateReader, list_snapshots, write_state};
use ldi_tests::{Finished, Running, Sandbox, assert_same_run, send_signal, with_sets};

const EVOLVE: &str = env!("CARGO_BIN_EXE_ldi-evolve");

/// `mpirun` with these arguments. Idle ranks yield, because there may be more ranks than cores.
fn mpirun(sandbox: &Sandbox, args: &[&str]) -> Command {
    let mut command = Command::new("mpirun");
    command.current_dir(sandbox.root()).stdin(std::process::Stdio::null());
    command.args([
        "--allow-run-as-root",
        "--oversubscribe",
        "--bind-to",
        "none",
        "--timeout",
        "300",
    ]);
    command.args([
        "--mca",
        "mpi_yield_when_idle",
        "1",
        "--mca",
        "pml",
        "ob1",
        "--mca",
        "btl",
        "self,vader",
    ]);
    // Without this, mpirun idles for a second or two after each exit code but 0.
    command.args(["--mca", "odls_base_sigkill_timeout", "0"]).args(args);
    command
}

fn on_ranks(sandbox: &Sandbox, ranks: usize, args: &[&str]) -> Finished {
    let mut command = mpirun(sandbox, &["-n", &ranks.to_string(), EVOLVE, "init.nc"]);
    command.args(args).output().unwrap().into()
}

/// The same binary without a launcher.
fn alone(sandbox: &Sandbox, run: &str, sets: &[&str]) {
    let args = with_sets(&["init.nc", "-o", run, "--threads", "1"], sets);
    Finished::from(Command::new(EVOLVE).args(args).current_dir(sandbox.root()).output().unwrap())
        .succeeds();
}

fn prepared(model: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    let sets = ["output.forces=true", "output.snapshot_every_ks=0.1", "time.end_ks=0.2"];
    sandbox.init("init.nc", &[&sets, model].concat());
    sandbox
}

#[test]
fn every_rank_count_gives_the_bits_of_one_process() {
    let sandbox = prepared(&["grid.n_r=67", "grid.n_y=13", "star.rotation_kms=200"]);
    alone(&sandbox, "alone", &[]);
    for (ranks, threads) in [(1, "1"), (2, "2"), (3, "1"), (4, "1")] {
        let run = ranks.to_string();
        let log = on_ranks(&sandbox, ranks, &["-o", &run, "--threads", threads]).succeeds();
        assert_eq!(log.stderr.matches("finished at").count(), 1);
        assert_eq!(sandbox.json(&format!("{run}/summary.json"))["ranks"], ranks);
        assert_same_run(&sandbox.path("alone"), &sandbox.path(&run));
    }
}

#[test]
fn a_checkpoint_resumes_on_any_rank_count_in_any_model() {
    let models: [&[&str]; 8] = [
        &["grid.n_r=61", "grid.n_y=5", "gas.energy=true", "init.noise=0.9"],
        &["grid.n_r=61", "grid.n_y=3", "gas.energy=true", "init.noise=0.9", "grid.riding=true"],
        &["grid.n_r=61", "grid.n_y=1", "boundary.perturbation=sound-wave"],
        &["grid.n_r=43", "grid.n_y=11", "radiation.rays=2", "boundary.perturbation=turbulence"],
        &["grid.n_r=43", "grid.n_y=7", "grid.n_z=5", "boundary.perturbation=turbulence"],
        &["grid.n_y=3", "grid.cells_per_scale_height=2", "boundary.absorber=true"],
        // The stirred layer spans two ranks.
        &[
            "grid.n_r=61",
            "grid.n_y=5",
            "grid.n_z=4",
            "boundary.stirring=true",
            "radiation.rays=disk-diffuse",
            "radiation.frequency_step=0.8",
            "radiation.density_cap_gcm3=5e-12",
        ],
        // Each rank holds several of the blocks in which files are read and written.
        &["grid.n_r=43", "grid.n_y=4099", "time.end_ks=0.01", "output.snapshot_every_ks=0.005"],
    ];
    for model in models {
        let sandbox = prepared(model);
        alone(&sandbox, "alone", &[]);
        on_ranks(&sandbox, 4, &["-o", "run", "--max-wall", "0s"]).fails(75, &["--max-wall"]);
        on_ranks(&sandbox, 3, &["-o", "run"]).succeeds().says(&["resuming"]);
        assert_same_run(&sandbox.path("alone"), &sandbox.path("run"));
    }
}

#[test]
fn copies_that_mpi_does_not_join_are_refused() {
    let sandbox = prepared(&[]);
    // srun with no MPI plugin, and with one that Open MPI does not speak.
    for contact in [None, Some(("PMI_SIZE", "4"))] {
        let mut command = Command::new(EVOLVE);
        command.args(["init.nc", "-o", "run"]).current_dir(sandbox.root());
        command.env("SLURM_STEP_NUM_TASKS", "4").envs(contact);
        command.envs([
            ("OMPI_MCA_btl", "self"),
            ("OMPI_MCA_pml", "ob1"),
            ("OMPI_MCA_ess_singleton_isolated", "1"),
        ]);
        Finished::from(command.output().unwrap()).fails(2, &["4 copies", "srun --mpi"]);
    }
    assert!(!sandbox.path("run").exists());
}

#[test]
fn a_signal_to_mpirun_or_to_one_rank_stops_all() {
    let sandbox = prepared(&[]);
    let written = || list_snapshots(&sandbox.path("run")).map_or(0, |all| all.len());
    let start = || {
        let next = sandbox.path(&format!("run/snapshots/{:06}.nc", written()));
        let script =
            "echo $$ > pid.$OMPI_COMM_WORLD_RANK; exec \"$0\" init.nc -o run --set time.end_ks=1e4";
        Running::start(mpirun(&sandbox, &["-n", "3", "sh", "-c", script, EVOLVE]))
            .until(|| next.exists())
    };
    let signal_last_rank = |name| {
        send_signal(
            std::fs::read_to_string(sandbox.path("pid.2")).unwrap().trim().parse().unwrap(),
            name,
        );
    };
    start().signal("USR1").fails(75, &["stopped by SIGUSR1"]);
    let running = start();
    signal_last_rank("TERM");
    running.wait().fails(75, &["stopped by SIGTERM"]);
    let running = start();
    signal_last_rank("KILL");
    running.wait().fails(128 + 9, &[]);

    let end = format!("time.end_ks={}", 0.1 * written() as f64);
    alone(&sandbox, "run", &[&end]);
    alone(&sandbox, "unbroken", &[&end]);
    assert_same_run(&sandbox.path("unbroken"), &sandbox.path("run"));
}

#[test]
fn an_error_on_any_rank_ends_all_with_its_code_and_one_message() {
    let sandbox = prepared(&["grid.n_r=30"]);
    let once = |finished: Finished, code, words: &str| {
        assert_eq!(finished.fails(code, &[words]).stderr.matches("error: ").count(), 1);
    };
    once(on_ranks(&sandbox, 3, &["-o", "run", "--set", "lines.alpha=7"]), 2, "lines.alpha");
    once(on_ranks(&sandbox, 4, &["-o", "run"]), 2, "ranks");

    let odd_rank = [
        "-n",
        "1",
        EVOLVE,
        "init.nc",
        "-o",
        "run",
        ":",
        "-n",
        "1",
        "env",
        "LDI_SIMD=none",
        EVOLVE,
        "init.nc",
        "-o",
        "run",
    ];
    once(mpirun(&sandbox, &odd_rank).output().unwrap().into(), 2, "LDI_SIMD");

    std::fs::create_dir_all(sandbox.path("blocked")).unwrap();
    sandbox.write("blocked/snapshots", "a file where a folder belongs");
    once(on_ranks(&sandbox, 3, &["-o", "blocked", "--set", "time.end_ks=1e4"]), 1, "000000.nc");

    let reader = StateReader::open(&sandbox.path("init.nc")).unwrap();
    let mut wind = reader.read_all().unwrap();
    wind.v_r[[27, 3, 0]] = 1e30;
    let header = Header::new(reader.config(), reader.smooth(), &reader.provenance());
    write_state(&sandbox.path("init.nc"), &header, &wind).unwrap();
    once(on_ranks(&sandbox, 3, &["-o", "wild"]), 1, "27");
}

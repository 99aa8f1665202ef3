//! Finds out how many copies of the program were started, and joins them into one run.

use std::fs::File;
use std::io::{IsTerminal, stdin};
use std::process::ExitCode;
use std::rc::Rc;

use ldi_model::Alone;

use crate::communicator::Communicator;
use crate::failure::{Failure, Result};

/// Slurm numbers the batch script and the shell of `salloc` as steps from here on.
const FIRST_SPECIAL_STEP: usize = 0xffff_fff0;
const ONE_COPY: &str = "or start one copy and give it threads (srun -n 1 -c N, or --threads N). \
                        If each copy has a run folder of its own, add --independent";

fn number(variable: &str) -> Option<usize> {
    std::env::var(variable).ok()?.parse().ok()
}

/// The number of tasks if `srun` started this process. A batch script has SLURM_NTASKS too, but runs
/// once.
fn srun_tasks() -> Option<usize> {
    let step = number("SLURM_STEP_ID").or_else(|| number("SLURM_STEPID"));
    let is_task =
        step.is_some_and(|step| step < FIRST_SPECIAL_STEP) || number("SLURM_PROCID") > Some(0);
    number("SLURM_STEP_NUM_TASKS").or(number("SLURM_NTASKS").filter(|_| is_task))
}

/// Whether this is one command in the shell of `srun --pty`, whose variables count the shells.
/// The tasks of a further `srun` in that shell inherit SLURM_PTY_PORT, but not the terminal.
fn is_typed_in_a_shell() -> bool {
    std::env::var_os("SLURM_PTY_PORT").is_some()
        && number("OMPI_COMM_WORLD_SIZE").is_none()
        // Set by the mpirun of MPICH and its derivatives.
        && number("MPI_LOCALNRANKS").is_none()
        && number("SLURM_PROCID").unwrap_or(0) == 0
        && number("SLURM_TASK_PID") != Some(std::process::id() as usize)
        && (stdin().is_terminal() || File::open("/dev/tty").is_ok())
}

/// The launcher's name, and the copies that it has started.
fn copies() -> (&'static str, usize) {
    // The variables of Open MPI, and of MPICH and its derivatives. Their mpirun may itself use srun.
    match (number("OMPI_COMM_WORLD_SIZE").or_else(|| number("PMI_SIZE")), srun_tasks()) {
        (Some(copies), tasks) if tasks != Some(copies) => ("mpirun", copies),
        (_, tasks) => ("srun", tasks.unwrap_or(1)),
    }
}

/// Runs `work` as one of the processes that a launcher has started, or alone.
pub fn join(
    is_independent: bool,
    work: impl FnOnce(Result<Rc<dyn Communicator>>) -> ExitCode,
) -> ExitCode {
    let (launcher, copies) = copies();
    // Without a launcher MPI is not started: that is slow, and login nodes may forbid it.
    let is_launched = copies > 1 || (cfg!(feature = "mpi") && number("PMIX_RANK").is_some());
    if is_independent || !is_launched || is_typed_in_a_shell() {
        return work(Ok(Rc::new(Alone)));
    }
    let refusal = |fault: &str| {
        Failure::bad_input(format!("{launcher} started {copies} copies of {fault}, {ONE_COPY}"))
    };
    #[cfg(feature = "mpi")]
    {
        let mismatch = refusal(
            "ldi-evolve, but its MPI library does not see them as one job; use the mpirun of the \
             library that it was built with, or an `srun --mpi=…` (pmix, pmi2) that suits it",
        );
        let is_contact = |name: &str| name.starts_with("PMI") || name == "OMPI_COMM_WORLD_SIZE";
        if !std::env::vars_os().any(|(name, _)| name.to_str().is_some_and(is_contact)) {
            return work(Err(mismatch));
        }
        let is_whole = |world: &Rc<dyn Communicator>| world.ranks() >= copies;
        crate::mpi_world::run(|world| {
            work(world.and_then(|w| Some(w).filter(is_whole).ok_or(mismatch)))
        })
    }
    #[cfg(not(feature = "mpi"))]
    work(Err(refusal("an ldi-evolve that was built without MPI; build it with `--features mpi`")))
}

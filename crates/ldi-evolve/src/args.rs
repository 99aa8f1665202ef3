use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  ldi-evolve init.nc -o run                        start a run, or resume it
  ldi-evolve init.nc -o run --set time.end_ks=600  extend it
  ldi-evolve run/checkpoint.nc -o run              resume it without init.nc
  ldi-evolve init.nc -o run --max-wall 30m         stop with a checkpoint after half an hour

Exit codes: 0 done; 75 stopped early, run the same command again; 2 bad input; 1 anything else.";

/// Evolve a wind under the line-deshadowing instability.
///
/// The same command, run again, resumes. SIGTERM, SIGINT, SIGHUP, SIGUSR1, SIGUSR2 and SIGXCPU
/// stop the run with a checkpoint.
#[derive(Debug, clap::Parser)]
#[command(name = "ldi-evolve", after_help = EXAMPLES)]
pub struct Args {
    /// The state to start from: a file of ldi-init, a snapshot or a checkpoint
    #[arg(value_name = "INIT.nc")]
    pub input: PathBuf,

    /// The run folder
    #[arg(short, long, value_name = "RUN")]
    pub output: PathBuf,

    /// Change a key of the input's configuration, other than grid.* and init.*
    #[arg(long = "set", value_name = "TABLE.KEY=VALUE")]
    pub sets: Vec<String>,

    /// Threads in each process [default: RAYON_NUM_THREADS, OMP_NUM_THREADS, SLURM_CPUS_PER_TASK,
    /// or the cores that this process may use]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,

    /// Stop with a checkpoint after this much wall time, such as 30m or 12:00:00
    #[arg(long, value_name = "SPAN", value_parser = ldi_cli::parse_wall_time)]
    pub max_wall: Option<Duration>,

    /// Delete the run in the folder, and start afresh
    #[arg(long)]
    pub force: bool,

    /// Under srun or mpirun: each copy evolves a run of its own, in a folder of its own
    #[arg(long)]
    pub independent: bool,
}

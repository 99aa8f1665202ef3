//! The command line.

use std::path::PathBuf;

use clap::Parser;

use crate::presets::{self, Preset};

const EXAMPLES: &str = "\
Examples:
  ldi-init --preset wind -o init.nc
  ldi-init --preset wind --print-config > mine.toml
  ldi-init mine.toml -o init.nc --set star.rotation_kms=300
  ldi-init --from run-1d/snapshots/000200.nc --set grid.n_y=100 -o init.nc";

/// Relax a smooth line-driven wind and write it as the initial state of a run
#[derive(Debug, Parser)]
#[command(name = "ldi-init", after_help = EXAMPLES, arg_required_else_help = true)]
#[command(override_usage = "\
ldi-init [OPTIONS] <CONFIG | --preset NAME | --from SNAPSHOT> -o <FILE>
       ldi-init [OPTIONS] [CONFIG | --preset NAME | --from SNAPSHOT] --print-config
       ldi-init --list-presets")]
pub struct Args {
    /// The model, as a TOML file; a key that is left out takes its default
    #[arg(required_unless_present_any = ["preset", "from", "print_config"])]
    pub config: Option<PathBuf>,

    /// The NetCDF file to write
    #[arg(short, long, value_name = "FILE", required_unless_present_any = ["print_config", "compare", "print_free_keys"])]
    pub output: Option<PathBuf>,

    /// Use a built-in model instead of a file
    #[arg(long, value_name = "NAME", conflicts_with = "config")]
    #[arg(value_parser = presets::parser(), ignore_case = true)]
    pub preset: Option<Preset>,

    /// Override a key; the value is TOML, and a bare word is a string
    #[arg(long, value_name = "TABLE.KEY=VALUE")]
    pub set: Vec<String>,

    /// Start from a snapshot of fewer dimensions or a narrower box, with fresh noise.
    /// Without a file or a preset, its configuration is used too
    #[arg(long, value_name = "SNAPSHOT")]
    pub from: Option<PathBuf>,

    /// Print the checked configuration as commented TOML, and stop
    #[arg(long, conflicts_with = "output")]
    pub print_config: bool,

    /// Print each key that makes this model another run than that of a state file or a *.toml, and stop.
    /// Nothing is printed if it is the same run
    #[arg(long, value_name = "FILE", conflicts_with_all = ["output", "print_config"])]
    pub compare: Option<PathBuf>,

    /// Print the keys that may change during a run, as values for ldi-evolve's --set, and stop
    #[arg(long, conflicts_with_all = ["output", "print_config", "compare"])]
    pub print_free_keys: bool,

    /// List the built-in models, and stop
    #[arg(long, exclusive = true)]
    pub list_presets: bool,

    /// Threads for the trial runs of a stirred model; the result does not depend on them
    /// [default: RAYON_NUM_THREADS, OMP_NUM_THREADS, SLURM_CPUS_PER_TASK, or all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,

    /// Replace the output even if it is a snapshot, a checkpoint or a TOML file
    #[arg(long)]
    pub force: bool,
}

//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueEnum};
use ldi_cli::{bad_input, parse_model_time};
use ldi_simd::InstructionSet;
use ldi_spectra::transfer::Kernel;
use ldi_spectra::{Observable, Settings};

const EXAMPLES: &str = "\
Examples:
  ldi-observe run -o obs
  ldi-observe run -o obs-civ --only uv --line civ --set uv.kappa0=10
  ldi-observe run -o obs --from 250ks --to 400ks --set sphere.views=16";

/// Compute the line profiles and column densities that a telescope would see of a simulated wind
#[derive(Debug, Parser)]
#[command(name = "ldi-observe", after_help = EXAMPLES, arg_required_else_help = true)]
#[command(override_usage = "\
ldi-observe [OPTIONS] <RUN> -o <OBS>
       ldi-observe --list-settings")]
pub struct Args {
    /// The output folder of ldi-evolve; it may be still running, read-only or thinned out
    #[arg(value_name = "RUN", required = true)]
    pub run: Option<PathBuf>,

    /// The folder for the tables and summaries; earlier observations in it are replaced
    #[arg(short, long, value_name = "OBS", required = true)]
    pub output: Option<PathBuf>,

    /// Start of the time window, such as 250ks [default: as in ldi-analyze]
    #[arg(long, value_name = "TIME", value_parser = parse_model_time)]
    pub from: Option<f64>,

    /// End of the time window [default: the last snapshot]
    #[arg(long, value_name = "TIME", value_parser = parse_model_time)]
    pub to: Option<f64>,

    /// Change a setting; --list-settings shows them all
    #[arg(long, value_name = "TABLE.KEY=VALUE")]
    set: Vec<String>,

    /// Compute only these observables [default: all four]
    #[arg(long, value_name = "NAME", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = observable_parser())]
    only: Vec<Observable>,

    /// The UV doublet: civ, nv, siiv or pv; short for --set uv.line=NAME
    #[arg(long, value_name = "NAME")]
    line: Option<String>,

    /// The run's name in summary.csv and summary.tex [default: RUN]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub label: Option<String>,

    /// Threads; their number changes no result [default: as in ldi-evolve]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,

    /// The formal integral's kernel
    #[arg(long, value_name = "NAME", value_enum, default_value_t = KernelName::Fast)]
    kernel: KernelName,

    /// Print every setting with its default and range
    #[arg(long, exclusive = true)]
    pub list_settings: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum KernelName {
    Fast,
    Reference,
}

impl Args {
    pub fn settings(&self) -> anyhow::Result<Settings> {
        let line = self.line.iter().map(|name| format!("uv.line={name}"));
        let sets: Vec<_> = line.chain(self.set.iter().cloned()).collect();
        Settings::from_sets(&sets).map_err(|faults| match &faults[..] {
            [fault] => bad_input(fault),
            _ => bad_input(format!(
                "{} faults in the settings:\n  {}",
                faults.len(),
                faults.join("\n  ")
            )),
        })
    }

    pub fn observables(&self) -> &[Observable] {
        if self.only.is_empty() { &Observable::ALL } else { &self.only }
    }

    pub fn kernel(&self) -> anyhow::Result<Kernel> {
        match self.kernel {
            KernelName::Fast => InstructionSet::chosen().map(Kernel::Fast).map_err(bad_input),
            KernelName::Reference => Ok(Kernel::Reference),
        }
    }
}

fn observable_parser() -> impl TypedValueParser<Value = Observable> {
    PossibleValuesParser::new(Observable::ALL.map(Observable::name)).try_map(|name| {
        let mut all = Observable::ALL.into_iter();
        all.find(|one| one.name().eq_ignore_ascii_case(&name)).ok_or("no such observable")
    })
}

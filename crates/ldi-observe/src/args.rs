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
  ldi-observe run -o lines --only uv --line pv=0.5,civ=0.01
  ldi-observe zeta -o pv --line pv=0.5 --set broadening.vsini_kms=210 --spectrum fuse.txt
  ldi-observe run -o series --only halpha --series
  ldi-observe run -o obs --from 250ks --to 400ks --set sphere.views=16";

/// Compute the line profiles and column densities that a telescope would see of a simulated wind
#[derive(Debug, Parser)]
#[command(name = "ldi-observe", after_help = EXAMPLES, arg_required_else_help = true)]
#[command(override_usage = "\
ldi-observe [OPTIONS] <RUN> -o <OBS>
       ldi-observe --list-settings")]
pub struct Args {
    /// A model's folder, or the output folder of ldi-evolve; the run may be still running, read-only or thinned out
    #[arg(value_name = "RUN", required = true)]
    run: Option<PathBuf>,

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

    /// The UV doublets: civ, nv, siiv or pv, each with its ion fraction if you like, as in pv=0.5,civ=0.01
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    line: Vec<String>,

    /// An observed spectrum, as text or FITS, to compare with each line that it covers
    #[arg(long, value_name = "FILE")]
    pub spectrum: Option<PathBuf>,

    /// The normalised and unbroadened photospheric profile of Hα, as text or FITS
    #[arg(long, value_name = "FILE")]
    pub photosphere: Option<PathBuf>,

    /// Also follow the UV lines and Hα in time, and draw their dynamic spectra
    #[arg(long)]
    pub series: bool,

    /// The run's name in summary.csv and summary.tex [default: RUN]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    label: Option<String>,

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
        self.refuse_idle_options()?;
        Settings::for_lines(&self.line, &self.set).map_err(|faults| match &faults[..] {
            [fault] => bad_input(fault),
            _ => bad_input(format!(
                "{} faults in the settings:\n  {}",
                faults.len(),
                faults.join("\n  ")
            )),
        })
    }

    /// An option that --only would leave without effect.
    fn refuse_idle_options(&self) -> anyhow::Result<()> {
        let [uv, halpha] =
            [Observable::Uv, Observable::Halpha].map(|line| self.observables().contains(&line));
        let needs = [
            ("--photosphere", self.photosphere.is_some() && !halpha, "halpha"),
            ("--spectrum", self.spectrum.is_some() && !uv && !halpha, "uv or halpha"),
            ("--series", self.series && !uv && !halpha, "uv or halpha"),
        ];
        match needs.into_iter().find(|&(_, is_idle, _)| is_idle) {
            Some((flag, _, line)) => Err(bad_input(format!(
                "{flag} applies to {line}, which --only leaves out; add that to --only"
            ))),
            None => Ok(()),
        }
    }

    /// The run's own folder. A model's folder holds it as `run`.
    pub fn run(&self) -> Option<PathBuf> {
        let given = self.run.as_ref()?;
        let is_model = given.join("run").is_dir() && !given.join("snapshots").exists();
        Some(if is_model { given.join("run") } else { given.clone() })
    }

    /// The user's name for the run.
    pub fn label(&self) -> String {
        let folder = self.run.as_ref().map(|run| run.display().to_string());
        self.label.clone().or(folder).unwrap_or_default()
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

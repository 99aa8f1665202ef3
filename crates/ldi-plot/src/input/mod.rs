//! What the figures are drawn from: a run's snapshots, and the statistics of one run or several.

mod run;
mod stats;

use std::path::Path;

use anyhow::Result;
use ldi_cli::bad_input;
use ldi_model::Config;

use crate::args::Args;
pub use run::Run;
pub use stats::{Columns, Stats};

/// At least one of the two is there.
pub struct Inputs {
    pub run: Option<Run>,
    pub stats: Vec<Stats>,
    /// The name of the run, or of the first.
    pub label: String,
}

impl Inputs {
    pub fn open(args: &Args) -> Result<Self> {
        let folders: Vec<&Path> = match (&args.stats[..], &args.run) {
            ([], None) => {
                return Err(bad_input("nothing to draw from: give --run, --stats or both"));
            }
            ([], Some(run)) => vec![run],
            (stats, _) => stats.iter().map(AsRef::as_ref).collect(),
        };
        let labels = match args.label.len() {
            0 => names(&folders),
            given if given == folders.len() => args.label.clone(),
            given => {
                let runs = folders.len();
                let fault =
                    format!("{given} --label for {runs} run(s); give one for each, or none");
                return Err(bad_input(fault));
            }
        };
        let run = args.run.as_deref().map(Run::open).transpose()?;
        let stats = args.stats.iter().zip(&labels).map(|(path, label)| Stats::open(path, label));
        let stats: Vec<Stats> = stats.collect::<Result<_>>()?;
        if let (Some(run), [stats]) = (&run, &stats[..]) {
            check_same_model(run, stats)?;
        }
        Ok(Self { run, stats, label: labels[0].clone() })
    }

    pub fn config(&self) -> &Config {
        self.run.as_ref().map_or_else(|| &self.stats[0].config, |run| &run.config)
    }

    pub fn run(&self) -> Result<&Run> {
        self.run.as_ref().ok_or_else(|| bad_input("this figure needs --run"))
    }

    pub fn only_stats(&self) -> Result<&Stats> {
        let [stats] = &self.stats[..] else {
            return Err(bad_input("this figure needs one --stats"));
        };
        Ok(stats)
    }
}

/// A later end, and how often the state is saved, do not make another model.
fn differing_keys(ours: &Config, theirs: &Config) -> Vec<String> {
    let keys = ours.differences(theirs).into_iter().map(|difference| difference.key);
    keys.filter(|key| key != "time.end_ks" && !key.starts_with("output.")).collect()
}

fn check_same_model(run: &Run, stats: &Stats) -> Result<()> {
    let keys = differing_keys(&run.config, &stats.config);
    if keys.is_empty() {
        return Ok(());
    }
    Err(bad_input(format!(
        "the statistics in {} are not those of the run {} ({} differ); run ldi-analyze on it",
        stats.folder.display(),
        run.folder.display(),
        keys.join(", ")
    )))
}

/// Each folder's own name, or its parent's if that is merely `run` or `stats`. Where those
/// coincide, the paths as given.
fn names(folders: &[&Path]) -> Vec<String> {
    let name = |folder: &&Path| {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_path_buf());
        let mut parts = folder.iter().rev().map(|part| part.to_string_lossy().into_owned());
        parts.find(|part| !["run", "stats", "snapshots"].contains(&&**part)).unwrap_or_default()
    };
    let names: Vec<String> = folders.iter().map(name).collect();
    match (1..names.len()).any(|index| names[..index].contains(&names[index])) {
        true => folders.iter().map(|folder| folder.display().to_string()).collect(),
        false => names,
    }
}

//! The folders of one call, which must belong together.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use ldi_cli::bad_input;
use ldi_model::Config;

use super::means::Means;
use super::run::Run;
use super::summary::{Stage, Summary};

/// At least one folder is there.
pub struct Inputs {
    pub run: Option<Run>,
    pub stats: Vec<Summary>,
    pub obs: Option<Summary>,
    /// The name of the run, or of the first.
    pub label: String,
    means: Mutex<Option<Arc<Means>>>,
}

impl Inputs {
    pub fn open(
        run: Option<&Path>,
        stats: &[PathBuf],
        obs: Option<&Path>,
        labels: &[String],
    ) -> Result<Self> {
        let folders: Vec<&Path> = match (stats, run.or(obs)) {
            ([], None) => {
                return Err(bad_input("nothing to draw from: give --run, --stats or --obs"));
            }
            ([], Some(folder)) => vec![folder],
            (stats, _) => stats.iter().map(AsRef::as_ref).collect(),
        };
        let labels = match (labels.len(), folders.len()) {
            (0, _) => names(&folders),
            (given, runs) if given == runs => labels.to_vec(),
            (given, runs) => {
                let fault =
                    format!("{given} --label for {runs} run(s); give one for each, or none");
                return Err(bad_input(fault));
            }
        };
        let stats = stats
            .iter()
            .zip(&labels)
            .map(|(path, label)| Summary::open(Stage::Analyze, path, label));
        let inputs = Self {
            run: run.map(Run::open).transpose()?,
            stats: stats.collect::<Result<_>>()?,
            obs: obs.map(|path| Summary::open(Stage::Observe, path, &labels[0])).transpose()?,
            label: labels[0].clone(),
            means: Mutex::new(None),
        };
        inputs.check_same_run()?;
        Ok(inputs)
    }

    /// Checks that the folders come from one run. Several `--stats` folders are exempt: they are meant
    /// to be different runs, and no figure draws them over another folder's data.
    fn check_same_run(&self) -> Result<()> {
        let run = self.run.iter().map(|run| (run.files.path(), (run.config(), run.id())));
        let mut earlier: Vec<_> = run.collect();
        for summary in self.only_stats().into_iter().chain(&self.obs) {
            let identity = (&summary.config, summary.text("run_id"));
            for (folder, other) in &earlier {
                if let Some(reason) = ldi_io::run_mismatch(*other, identity) {
                    return Err(bad_input(format!(
                        "the {} in {} are of another run than {} ({reason}); run {} on that run",
                        summary.stage.content(),
                        summary.folder.display(),
                        folder.display(),
                        summary.stage.tool(),
                    )));
                }
            }
            earlier.push((&summary.folder, identity));
        }
        Ok(())
    }

    pub fn config(&self) -> &Config {
        let summary = self.only_stats().ok().or(self.obs.as_ref());
        let config = self.run.as_ref().map(Run::config).or(summary.map(|summary| &summary.config));
        config.unwrap_or_else(|| &self.stats[0].config)
    }

    pub fn run(&self) -> Result<&Run> {
        self.run.as_ref().ok_or_else(|| bad_input("this figure needs --run"))
    }

    pub fn only_stats(&self) -> Result<&Summary> {
        let [stats] = &self.stats[..] else {
            return Err(bad_input("this figure needs one --stats"));
        };
        Ok(stats)
    }

    pub fn obs(&self) -> Result<&Summary> {
        self.obs.as_ref().ok_or_else(|| bad_input("this figure needs --obs"))
    }

    /// The mean wind: that of the statistics if they are given, and otherwise the snapshots'.
    pub fn means(&self) -> Result<Arc<Means>> {
        let mut known = self.means.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(means) = &*known {
            return Ok(means.clone());
        }
        let means = match self.only_stats() {
            Ok(stats) => Means::stored(stats)?,
            Err(_) => Means::of_snapshots(self.run()?)?,
        };
        Ok(known.insert(Arc::new(means)).clone())
    }
}

/// Each folder's own name, or its parent's if that is merely `run`, `stats` or `obs`. Where those
/// coincide, the paths as given.
fn names(folders: &[&Path]) -> Vec<String> {
    let name = |folder: &&Path| {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_path_buf());
        let mut parts = folder.iter().rev().map(|part| part.to_string_lossy().into_owned());
        parts
            .find(|part| !["run", "stats", "snapshots", "obs"].contains(&&**part))
            .unwrap_or_default()
    };
    let names: Vec<String> = folders.iter().map(name).collect();
    match (1..names.len()).any(|index| names[..index].contains(&names[index])) {
        true => folders.iter().map(|folder| folder.display().to_string()).collect(),
        false => names,
    }
}

//! Compares a run with its twin, the same model at twice the resolution, statistic by statistic.

use std::path::Path;

use anyhow::Context;
use ldi_cli::bad_input;
use ldi_io::RunSnapshots;
use ldi_model::config::Purpose;
use ldi_stats::{Options, Report, Statistic};

use crate::passes;

pub const NO_TWIN: &str = "the errors do not include the effect of the resolution: repeat the run with grid.refinement \
                           doubled, and give that run as --twin (`ldi run --converge` does both)";
pub const CAVEAT: &str = "two grids show how far a statistic moves, not that it has converged";
/// A change counts as within the errors if it is at most this many times its own standard error.
const WITHIN_ERRORS: f64 = 2.0;

pub struct Twin {
    pub run: RunSnapshots,
    pub report: Report,
}

/// From a run's statistic to its twin's.
pub struct Change {
    pub value: f64,
    pub error: Option<f64>,
    pub change: f64,
    /// Both runs' standard errors in quadrature.
    pub change_error: Option<f64>,
}

impl Twin {
    /// Opens the twin at `path`. Fails unless it is the model of `run` with twice the refinement.
    pub fn open(run: &RunSnapshots, path: &Path) -> anyhow::Result<RunSnapshots> {
        let twin = RunSnapshots::open(path)?;
        let [ours, theirs] = [run, &twin].map(|run| run.config().grid.refinement);
        let mut differences = twin.config().run_differences(run.config(), Purpose::Analyze);
        differences.retain(|difference| difference.key != "grid.refinement");
        let fault = if !differences.is_empty() {
            let all: Vec<_> = differences.iter().map(ToString::to_string).collect();
            format!("it is another model ({})", all.join("; "))
        } else if ours == 2 * theirs {
            "it is the coarser of the two, so swap them".into()
        } else if theirs != 2 * ours {
            format!("its grid.refinement is {theirs}")
        } else {
            return Ok(twin);
        };
        Err(bad_input(format!(
            "--twin {}: {fault}; the twin of {} has the same configuration but for \
             grid.refinement = {}, and only time.end_ks and [output] may differ too",
            path.display(),
            run.path().display(),
            2 * ours
        )))
    }

    pub fn measure(run: RunSnapshots, options: &Options) -> anyhow::Result<Self> {
        let report = passes::measure(&run, options, |_| Ok(()))
            .with_context(|| format!("--twin {}", run.path().display()))?;
        Ok(Self { run, report })
    }

    /// How a statistic changes in the twin. `None` if one of the runs lacks it, or if it counts cells.
    pub fn change(&self, ours: &Statistic) -> Option<Change> {
        let theirs = self.report.statistic(ours.key).filter(|_| !ours.key.ends_with("_cells"))?;
        let (value, error) = (theirs.value.ok()?, theirs.error.ok());
        let change_error = error.zip(ours.error.ok()).map(|(one, other)| one.hypot(other));
        Some(Change { value, error, change: value - ours.value.ok()?, change_error })
    }

    /// Warnings that cast doubt on the changes, except those already `known` from the run itself.
    pub fn warnings(&self, known: &[String]) -> Vec<String> {
        let health = &self.report.health;
        let sick = (!health.is_healthy())
            .then(|| format!("it is {}, so its changes need not be the grid's", health.verdict()));
        let name = self.run.path().display();
        let all = sick
            .into_iter()
            .chain(self.report.warnings.iter().filter(|one| !known.contains(one)).cloned());
        all.map(move |warning| format!("the twin {name}: {warning}")).collect()
    }
}

impl Change {
    pub fn is_within_errors(&self) -> Option<bool> {
        self.change_error.map(|error| self.change.abs() <= WITHIN_ERRORS * error)
    }
}

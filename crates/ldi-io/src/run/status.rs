//! How far a run has come, for anyone who looks while it goes on.

use std::fs;
use std::path::Path;

use ldi_model::Config;
use ldi_model::units::KS;
use serde::{Deserialize, Serialize};

use super::contents::{CHECKPOINT, HISTORY, STATUS, SUMMARY};
use crate::disk::lock::is_held;
use crate::{Error, StateReader, Table};

/// What a running `ldi-evolve` keeps in `.status.json`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunProgress {
    /// The model time reached, in s.
    pub time_s: f64,
    /// The steps taken.
    pub step: u64,
    /// The wall time spent so far, over all calls, in s.
    pub seconds_total: f64,
    /// The wall time to the end at the recent pace, in s.
    pub seconds_left: Option<f64>,
    /// The resolved configuration, as TOML.
    pub config: String,
}

/// Whether a run is going on, and if not, why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunState {
    /// A process holds the folder.
    Running,
    /// The run has not reached its end, and reported no progress beyond its last checkpoint.
    Stopped,
    /// It was killed or has failed, some way beyond its last checkpoint.
    Killed,
    /// It has reached its end.
    Finished,
}

/// A run's most recently reported status.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunStatus {
    /// Whether it is going on.
    pub state: RunState,
    /// The configuration of its latest call.
    pub config: Config,
    /// The model time reached, in s.
    pub time_s: f64,
    /// The model time at which it ends, in s.
    pub end_s: f64,
    /// The steps taken.
    pub step: u64,
    /// The wall time spent so far, over all calls, in s.
    pub seconds_total: f64,
    /// The estimated wall time left, in s. `None` until the run's speed is known.
    pub seconds_left: Option<f64>,
    /// The age of this status, in s.
    pub age_s: f64,
    /// The rows of `history.parquet`; empty if that is not there yet.
    pub history: Table,
}

impl RunStatus {
    /// Looks at the run folder. It takes no lock and changes nothing, so it cannot disturb a job.
    pub fn read(run: &Path) -> Result<Self, Error> {
        let reported = fs::read(run.join(STATUS)).ok();
        let reported: Option<RunProgress> = reported.and_then(|x| serde_json::from_slice(&x).ok());
        let state = match (is_held(run), &reported) {
            (true, _) => RunState::Running,
            (false, _) if run.join(SUMMARY).exists() => RunState::Finished,
            (false, Some(_)) => RunState::Killed,
            (false, None) => RunState::Stopped,
        };
        let source = run.join(if reported.is_some() { STATUS } else { CHECKPOINT });
        let progress = reported.map_or_else(|| from_checkpoint(run), Ok)?;
        let config = Config::load("config", progress.config.as_bytes(), &[]).map_err(|faults| {
            Error::input(&source, format!("its config is not valid:\n{faults}"))
        })?;
        let written = fs::metadata(&source).and_then(|file| file.modified()).ok();
        let history = run.join(HISTORY);
        Ok(Self {
            state,
            time_s: progress.time_s,
            end_s: config.time.end_ks * KS,
            step: progress.step,
            seconds_total: progress.seconds_total,
            seconds_left: progress.seconds_left,
            age_s: written.and_then(|time| time.elapsed().ok()).unwrap_or_default().as_secs_f64(),
            history: if history.exists() { Table::read(&history)? } else { Table::new() },
            config,
        })
    }
}

fn from_checkpoint(run: &Path) -> Result<RunProgress, Error> {
    let path = run.join(CHECKPOINT);
    if !path.exists() && !path.is_symlink() {
        let fault = "it has no checkpoint.nc, so no run is under way in it; give the output \
                     folder of ldi-evolve, unpacked";
        return Err(Error::input(run, fault));
    }
    let checkpoint = StateReader::open(&path)?;
    let counts = checkpoint.attribute("progress").unwrap_or_default();
    let counts: serde_json::Value = serde_json::from_str(&counts).unwrap_or_default();
    let (time_s, config) = (checkpoint.time_s(), checkpoint.config());
    let seconds_total = counts["seconds"]["total"].as_f64().unwrap_or_default();
    let to_do = (config.time.end_ks * KS - time_s).max(0.0);
    Ok(RunProgress {
        time_s,
        step: counts["step"].as_u64().unwrap_or_default(),
        seconds_total,
        seconds_left: (time_s > 0.0).then(|| seconds_total * to_do / time_s),
        config: config.to_toml(),
    })
}

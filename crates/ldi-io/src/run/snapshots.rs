//! The snapshots of a run, as the later stages find them.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use ldi_model::units::KS;
use ldi_model::{Config, SmoothWind};

use super::kinship::{self, Reference};
use super::scan::{Scan, Snapshot, scan};
use super::{gaps, listing};
use crate::{Error, Provenance, RunId, StateReader, run_mismatch};

/// The snapshots that [`RunSnapshots::open`] finds, without its warnings.
pub fn list_snapshots(run: &Path) -> Result<Vec<Snapshot>, Error> {
    Ok(RunSnapshots::open(run)?.snapshots)
}

/// The snapshots that a run had when it was opened, checked to belong together.
#[derive(Debug)]
pub struct RunSnapshots {
    path: PathBuf,
    snapshots: Vec<Snapshot>,
    last: Reference,
    provenance: Provenance,
    id: Option<RunId>,
    warnings: Vec<String>,
    /// A file that holds many snapshots is kept open, because opening it may mean decompressing it.
    joined: Mutex<Option<StateReader>>,
}

impl RunSnapshots {
    /// Opens a run folder, its `snapshots` folder, or one file. Files may be gzipped, and may hold
    /// many times. There is at least one snapshot, and gaps are allowed.
    ///
    /// A damaged file, two states of one time, a mean over time or a file of another run is an error.
    pub fn open(run: &Path) -> Result<Self, Error> {
        let (files, mut warnings) = listing::snapshot_files(run)?;
        let Scan { snapshots, id, doubts } = scan(&files)?;
        warnings.extend(doubts);
        let Snapshot { path, frame, .. } = &snapshots[snapshots.len() - 1];
        let last = StateReader::open_first(path)?.at(*frame)?;
        Ok(Self {
            path: run.into(),
            snapshots,
            provenance: last.provenance(),
            id,
            last: Reference::new(&last),
            warnings,
            joined: Mutex::new(None),
        })
    }

    /// The folder or file, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The last snapshot's configuration, which has the latest end time if the run was extended.
    pub fn config(&self) -> &Config {
        &self.last.config
    }

    /// The smooth CAK wind.
    pub fn smooth(&self) -> &SmoothWind {
        &self.last.smooth
    }

    /// What made the last snapshot.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// The run's identity; none if its files have neither a `run_id` nor a history.
    pub fn id(&self) -> Option<&RunId> {
        self.id.as_ref()
    }

    /// The snapshots in order of time. There is at least one.
    pub fn snapshots(&self) -> &[Snapshot] {
        &self.snapshots
    }

    /// The times of the [`snapshots`](Self::snapshots), in s.
    pub fn times_s(&self) -> Vec<f64> {
        self.snapshots.iter().map(|snapshot| snapshot.time_s).collect()
    }

    /// Opens the snapshot at this index, and checks that it has not been replaced since.
    ///
    /// # Panics
    /// If there is no such index.
    pub fn reader(&self, index: usize) -> Result<StateReader, Error> {
        let Snapshot { path, time_s, frame } = &self.snapshots[index];
        let joined = || self.joined.lock().unwrap_or_else(PoisonError::into_inner);
        let cached = joined().as_ref().filter(|file| file.path() == path).map(|f| f.at(*frame));
        let state = cached.unwrap_or_else(|| {
            let file = StateReader::open_first(path)?;
            match file.frames() {
                1 => Ok(file),
                _ => joined().insert(file).at(*frame),
            }
        })?;
        if state.time_s() != *time_s || self.last.check(&state).is_err() {
            return Err(Error::input(
                path,
                "it was replaced while the run was being read; try again",
            ));
        }
        Ok(state)
    }

    /// What the user should know about the files: those that were left out, and doubts about the rest.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A warning if snapshots that the run wrote between these times, in s, are missing.
    pub fn gap_warning(&self, from_s: f64, to_s: f64) -> Option<String> {
        let is_scheduled = kinship::is_from_evolve(&self.provenance.source);
        let gaps =
            is_scheduled.then(|| gaps::describe(self.config(), &self.times_s(), from_s, to_s));
        Some(format!("{}: {}", self.path.display(), gaps??))
    }

    /// A warning if the run has yet to write some snapshots, or has lost its last ones.
    pub fn unfinished_warning(&self) -> Option<String> {
        let last_ks = self.snapshots.last()?.time_s / KS;
        let (end_ks, every_ks) =
            (self.config().time.end_ks, self.config().output.snapshot_every_ks);
        (last_ks + every_ks <= end_ks * (1.0 + 1e-9)).then(|| {
            format!("the snapshots stop at {last_ks} ks, before the run's end at {end_ks} ks")
        })
    }

    /// Explains why results with this configuration and `run_id` cannot be this run's. `None` if they
    /// can.
    pub fn mismatch(&self, config: &Config, id: Option<&str>) -> Option<String> {
        run_mismatch((self.config(), self.id().map(RunId::as_str)), (config, id))
    }
}

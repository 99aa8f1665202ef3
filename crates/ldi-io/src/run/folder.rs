//! The folder that `ldi-evolve` writes, held by one process at a time.

use std::fs::{self, File, OpenOptions};
use std::path::{Path, PathBuf};

use super::checkpoints;
use super::contents::{self, CHECKPOINT, HISTORY, PREVIOUS, SNAPSHOTS, STATUS, SUMMARY};
use crate::disk::links;
use crate::disk::lock::{Busy, FolderLock};
use crate::disk::partial::clear_partials;
use crate::{
    Error, Header, Provenance, Record, RunProgress, StateReader, StateWriter, Table,
    write_atomically,
};

/// Exists while `--force` is removing a run, so that a kill cannot leave half of one.
const DISCARDED: &str = ".discarded";

/// A locked run folder, to which this process may write snapshots, checkpoints, history and summary.
#[derive(Debug)]
pub struct RunFolder {
    path: PathBuf,
    lock: FolderLock,
    /// Set if the latest checkpoint is damaged, so that it does not replace the good one before it.
    latest_is_damaged: bool,
}

impl RunFolder {
    /// Creates the folder if need be, and locks it, on every node, until this value or its process ends.
    pub fn claim(path: &Path, mut warn: impl FnMut(String)) -> Result<Self, Error> {
        if path.as_os_str().is_empty() || (path.exists() && !path.is_dir()) {
            return Err(Error::input(path, "it is not a folder; give a folder for the run"));
        }
        links::refuse_dangling(&path.join(SNAPSHOTS))?;
        for name in [HISTORY, SUMMARY] {
            links::destination(&path.join(name))?;
        }
        fs::create_dir_all(path).map_err(|cause| Error::unwritable(path, cause))?;
        let name = path.join(".lock");
        // A read-only run may be finished, which is no error. If it is not, the first write says so.
        let file = OpenOptions::new().append(true).create(true).open(&name);
        let file = file.or_else(|_| File::open(&name)).ok();
        let lock = FolderLock::acquire(path, file, &mut warn).map_err(|Busy(holder)| {
            let fault = format!(
                "another ldi-evolve ({holder}) is running in this folder and holds its lock; \
                 wait for it, stop it, or give another folder"
            );
            Error::other(path, fault)
        })?;
        let folder = Self { path: path.into(), lock, latest_is_damaged: false };
        if path.join(DISCARDED).exists() {
            folder.discard()?;
        }
        clear_partials(path, ".");
        clear_partials(&path.join(SNAPSHOTS), ".");
        Ok(folder)
    }

    /// The folder, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The run's files in the folder, compressed or not. Anything else there is the user's.
    pub fn files(&self) -> Vec<PathBuf> {
        contents::run_files(&self.path)
    }

    /// The user's files that hold a run in another form: joined or renamed snapshots, and archives.
    pub fn repacked_files(&self) -> Vec<PathBuf> {
        contents::other_traces(&self.path)
    }

    /// Whether `path` leads to one of the run's [`files`](Self::files).
    pub fn holds(&self, path: &Path) -> bool {
        self.files().iter().any(|file| links::is_same_file(file, path))
    }

    /// Removes the run's files. If one is a symbolic link, the error names it, and nothing is removed.
    pub fn discard(&self) -> Result<(), Error> {
        let (mark, files) = (self.path.join(DISCARDED), self.files());
        if let Some(link) = files.iter().find(|file| file.is_symlink()) {
            let fault = "it is a symbolic link, and ldi deletes neither a link nor what it leads \
                         to; remove the run's links yourself, or give another folder";
            return Err(Error::input(link, fault));
        }
        write_atomically(&mark, &[])?;
        files.iter().chain([&mark]).try_for_each(|path| links::remove_file(path))
    }

    /// The newest intact checkpoint; none if there is none at all.
    pub fn last_checkpoint(
        &mut self,
        mut warn: impl FnMut(String),
    ) -> Result<Option<(StateReader, Record)>, Error> {
        let Some(checkpoint) = checkpoints::newest(&self.path, &mut warn)? else { return Ok(None) };
        self.latest_is_damaged = checkpoint.is_fallback;
        Ok(Some((checkpoint.state, checkpoint.record)))
    }

    /// Begins the snapshot with this number, counted from 0.
    pub fn begin_snapshot(&self, index: u64, header: &Header) -> Result<StateWriter, Error> {
        StateWriter::snapshot(&self.file(&format!("{SNAPSHOTS}/{index:06}.nc"))?, header)
    }

    /// Begins a checkpoint. When it is finished, the one before it is kept as the fallback.
    pub fn begin_checkpoint(
        &mut self,
        header: &Header,
        record: &Record,
    ) -> Result<StateWriter, Error> {
        let previous =
            (!std::mem::take(&mut self.latest_is_damaged)).then(|| self.path.join(PREVIOUS));
        StateWriter::checkpoint(&self.file(CHECKPOINT)?, header, record, previous)
    }

    /// Replaces `history.parquet`.
    pub fn write_history(&self, history: &Table, provenance: &Provenance) -> Result<(), Error> {
        history.write(&self.file(HISTORY)?, provenance)
    }

    /// Whether the files that mark a finished run are there.
    pub fn is_complete(&self) -> bool {
        [SUMMARY, HISTORY].iter().all(|name| self.path.join(name).exists())
    }

    /// Writes `summary.json`, which marks the run as finished.
    pub fn write_summary(&self, json: &str) -> Result<(), Error> {
        write_atomically(&self.file(SUMMARY)?, json.as_bytes())
    }

    /// Marks the run as unfinished.
    pub fn remove_summary(&self) -> Result<(), Error> {
        links::remove_file(&self.path.join(SUMMARY))
    }

    /// Replaces `.status.json`, from which [`RunStatus`](crate::RunStatus) learns of a running job.
    pub fn write_progress(&self, progress: &RunProgress) -> Result<(), Error> {
        let json = serde_json::json!(progress);
        write_atomically(&self.file(STATUS)?, format!("{json:#}\n").as_bytes())
    }

    /// Removes `.status.json`. Call this once the checkpoint is at least as recent.
    pub fn remove_progress(&self) -> Result<(), Error> {
        links::remove_file(&self.path.join(STATUS))
    }

    /// The path of a file that is about to be written, if the folder is still ours.
    fn file(&self, name: &str) -> Result<PathBuf, Error> {
        self.lock.check().map(|()| self.path.join(name))
    }
}

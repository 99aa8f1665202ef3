//! The folder that `ldi-evolve` writes, held by one process at a time.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::atomic::clear_partials;
use crate::snapshots::{self, netcdf_files};
use crate::state::Purpose;
use crate::{Error, Header, Provenance, Record, StateReader, StateWriter, Table, write_atomically};

const CHECKPOINT: &str = "checkpoint.nc";
const PREVIOUS: &str = "checkpoint.previous.nc";
const HISTORY: &str = "history.parquet";
const SUMMARY: &str = "summary.json";
/// Exists while `--force` is removing a run, so that a kill cannot leave half of one.
const DISCARDED: &str = ".discarded";

#[derive(Debug)]
pub struct RunFolder {
    path: PathBuf,
    _lock: Option<File>,
    /// A damaged checkpoint must not push out the good one before it.
    latest_is_damaged: bool,
}

impl RunFolder {
    /// Creates the folder if need be, and locks it until this value or its process ends.
    pub fn claim(path: &Path, mut warn: impl FnMut(String)) -> Result<Self, Error> {
        if path.as_os_str().is_empty() || (path.exists() && !path.is_dir()) {
            return Err(Error::input(path, "it is not a folder; give a folder for the run"));
        }
        fs::create_dir_all(path).map_err(|cause| Error::unwritable(path, cause))?;
        let name = path.join(".lock");
        // A read-only run may be finished, which is no error. If it is not, the first write says so.
        let lock = OpenOptions::new()
            .append(true)
            .create(true)
            .open(&name)
            .or_else(|_| File::open(&name))
            .ok();
        match lock.as_ref().map(File::try_lock) {
            Some(Err(TryLockError::WouldBlock)) => {
                let fault = "another ldi-evolve is running in this folder and holds its lock; \
                             wait for it, stop it, or give another folder";
                return Err(Error::other(path, fault));
            }
            Some(Err(TryLockError::Error(cause))) => warn(format!(
                "{}: cannot lock the folder ({cause}); see to it that only one ldi-evolve runs in it",
                path.display()
            )),
            _ => {}
        }
        let folder = Self { path: path.into(), _lock: lock, latest_is_damaged: false };
        if path.join(DISCARDED).exists() {
            folder.discard()?;
        }
        clear_partials(path, ".");
        clear_partials(&path.join(snapshots::FOLDER), ".");
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The files of a run that the folder holds. Anything else in it is the user's.
    pub fn files(&self) -> Vec<PathBuf> {
        let named = [SUMMARY, HISTORY, CHECKPOINT, PREVIOUS].map(|name| self.path.join(name));
        let snapshots = netcdf_files(&self.path.join(snapshots::FOLDER)).unwrap_or_default();
        let numbered = |path: &PathBuf| {
            path.file_stem()
                .is_some_and(|stem| stem.as_encoded_bytes().iter().all(u8::is_ascii_digit))
        };
        named
            .into_iter()
            .filter(|path| path.exists())
            .chain(snapshots.into_iter().filter(numbered))
            .collect()
    }

    /// Removes the run's files.
    pub fn discard(&self) -> Result<(), Error> {
        let mark = self.path.join(DISCARDED);
        write_atomically(&mark, &[])?;
        self.files().iter().chain([&mark]).try_for_each(|path| remove(path))
    }

    /// The newest intact checkpoint; none if there is none at all.
    pub fn last_checkpoint(
        &mut self,
        mut warn: impl FnMut(String),
    ) -> Result<Option<(StateReader, Record)>, Error> {
        let open = |path: &Path| {
            let reader = StateReader::open_with(path, true)?;
            Record::read(&reader).map(|record| Some((reader, record)))
        };
        let (latest, previous) = (self.path.join(CHECKPOINT), self.path.join(PREVIOUS));
        let fault = match open(&latest) {
            Err(_) if !latest.exists() && !previous.exists() => return Ok(None),
            Err(fault) if fault.is_damage() || !latest.exists() => fault,
            result => return result,
        };
        self.latest_is_damaged = true;
        let older = open(&previous).map_err(|older_fault| {
            let cure = "start again with --force, or start a new run from the last snapshot";
            Error::damaged(
                &self.path,
                format!("no checkpoint is usable; {cure}\n  {fault}\n  {older_fault}"),
            )
        })?;
        warn(format!("{fault}. The run goes on from the older checkpoint, {}", previous.display()));
        Ok(older)
    }

    pub fn begin_snapshot(&self, index: u64, header: &Header) -> Result<StateWriter, Error> {
        StateWriter::snapshot(
            &self.path.join(snapshots::FOLDER).join(format!("{index:06}.nc")),
            header,
        )
    }

    pub fn begin_checkpoint(
        &mut self,
        header: &Header,
        record: &Record,
    ) -> Result<StateWriter, Error> {
        let previous =
            (!std::mem::take(&mut self.latest_is_damaged)).then(|| self.path.join(PREVIOUS));
        let purpose = Purpose::Checkpoint(previous);
        StateWriter::create(&self.path.join(CHECKPOINT), header, purpose, |file| record.write(file))
    }

    pub fn write_history(&self, history: &Table, provenance: &Provenance) -> Result<(), Error> {
        history.write(&self.path.join(HISTORY), provenance)
    }

    /// Whether the files that mark a finished run are there.
    pub fn is_complete(&self) -> bool {
        [SUMMARY, HISTORY].iter().all(|name| self.path.join(name).exists())
    }

    pub fn write_summary(&self, json: &str) -> Result<(), Error> {
        write_atomically(&self.path.join(SUMMARY), json.as_bytes())
    }

    pub fn remove_summary(&self) -> Result<(), Error> {
        remove(&self.path.join(SUMMARY))
    }
}

fn remove(path: &Path) -> Result<(), Error> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != ErrorKind::NotFound && path.exists() => {
            Err(Error::other(path, format!("cannot remove it: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Gives the file at `latest`, if there is one, the name `previous`. Where the file system has
/// hard links it keeps its own name too, so that there is always a `checkpoint.nc`.
pub(crate) fn keep_as(latest: &Path, previous: &Path) -> io::Result<()> {
    if !latest.exists() {
        return Ok(());
    }
    let link = latest.with_file_name(format!(".{PREVIOUS}.partial"));
    match fs::hard_link(latest, &link) {
        Ok(()) => {
            fs::rename(&link, previous)?;
            // A rename between two names of one file leaves both.
            let _ = fs::remove_file(&link);
            Ok(())
        }
        Err(_) => fs::rename(latest, previous),
    }
}

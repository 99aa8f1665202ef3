//! A folder of results, such as statistics, whose files belong together.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::disk::links;
use crate::disk::lock::{Busy, FolderLock};
use crate::disk::partial::Partial;
use crate::run::contents;
use crate::{AtomicFile, Error, Provenance, Table, TableWriter};

const RETRY_INTERVAL: Duration = Duration::from_millis(100);

/// A set of output files that are renamed into place together, once all are safely on disk.
///
/// A failure leaves the earlier results whole, and a summary never stands beside the tables of
/// another call. From its first write on it holds the folder's lock, for which a second writer waits.
pub struct OutputFolder {
    path: PathBuf,
    /// By file name.
    tables: BTreeMap<String, TableWriter<AtomicFile>>,
    files: BTreeMap<String, Partial>,
    stale: Vec<String>,
    report: Box<dyn FnMut(String) + Send>,
    lock: Option<FolderLock>,
}

impl OutputFolder {
    /// Refuses a file, or a folder that holds a run. Nothing is created until the first write.
    pub fn new(path: &Path) -> Result<Self, Error> {
        links::refuse_dangling(path)?;
        if path.exists() && !path.is_dir() {
            return Err(Error::input(path, "it is a file; give -o a folder"));
        }
        if contents::holds_states(path) {
            let fault =
                "it holds a run, which has a summary.json of its own; give -o another folder";
            return Err(Error::input(path, fault));
        }
        Ok(Self {
            path: path.into(),
            tables: BTreeMap::new(),
            files: BTreeMap::new(),
            stale: Vec::new(),
            report: Box::new(drop),
            lock: None,
        })
    }

    /// Sets a callback that gets a message whenever this writer has to wait for another.
    pub fn reporting(mut self, report: impl FnMut(String) + Send + 'static) -> Self {
        self.report = Box::new(report);
        self
    }

    /// Adds rows to the Parquet file `name`. The first call for a name sets its columns.
    pub fn append_table(
        &mut self,
        name: &str,
        rows: &Table,
        provenance: &Provenance,
    ) -> Result<(), Error> {
        self.lock()?;
        let path = self.path.join(name);
        let failed = |cause| Error::unwritable(&path, cause);
        let writer = match self.tables.entry(name.into()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(
                TableWriter::new(AtomicFile::create(&path)?, rows, provenance).map_err(failed)?,
            ),
        };
        writer.append(rows).map_err(failed)
    }

    /// Adds a whole file.
    pub fn write(&mut self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        self.lock()?;
        self.files.remove(name);
        let file = AtomicFile::holding(&self.path.join(name), bytes)?.synced()?;
        self.files.insert(name.into(), file);
        Ok(())
    }

    /// Marks a file of an earlier call for removal at the commit, unless this call writes one of that
    /// name.
    pub fn remove(&mut self, name: &str) {
        self.stale.push(name.into());
    }

    /// Renames all files into place. The old summary is removed first, and the new one appears last.
    pub fn commit(mut self, summary_name: &str, summary: &[u8]) -> Result<(), Error> {
        self.lock()?;
        for (name, writer) in std::mem::take(&mut self.tables) {
            let file = writer.finish().map_err(|e| Error::unwritable(&self.path.join(&name), e))?;
            self.files.insert(name, file.synced()?);
        }
        let summary = AtomicFile::holding(&self.path.join(summary_name), summary)?.synced()?;
        self.lock.as_ref().map_or(Ok(()), FolderLock::check)?;
        links::remove_file(summary.target())?;
        for name in self.stale.iter().filter(|&name| !self.files.contains_key(name)) {
            links::remove_file(&self.path.join(name))?;
        }
        std::mem::take(&mut self.files).into_values().chain([summary]).try_for_each(Partial::rename)
    }

    fn lock(&mut self) -> Result<(), Error> {
        let mut has_waited = false;
        while self.lock.is_none() {
            fs::create_dir_all(&self.path).map_err(|cause| Error::unwritable(&self.path, cause))?;
            match FolderLock::acquire(&self.path, File::open(&self.path).ok(), &mut self.report) {
                Ok(lock) => self.lock = Some(lock),
                Err(Busy(holder)) if !std::mem::replace(&mut has_waited, true) => {
                    let folder = self.path.display();
                    (self.report)(format!("waiting for {holder}, which writes to {folder}"));
                }
                Err(Busy(_)) => std::thread::sleep(RETRY_INTERVAL),
            }
        }
        Ok(())
    }
}

//! The statistics folder. Its files take their names together, once all are safely on disk, so that
//! a failure leaves the earlier analysis whole and `summary.json` never stands beside another's tables.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use ldi_cli::{bad_input, note};
use ldi_io::{Provenance, TableWriter};
use ldi_stats::Table;

const SUMMARY: &str = "summary.json";
const PARTIAL_PREFIX: &str = ".ldi-analyze.";
const PARTIAL_SUFFIX: &str = ".partial";

pub struct Output {
    folder: PathBuf,
    provenance: Provenance,
    /// By file name.
    tables: BTreeMap<String, TableWriter<File>>,
    /// The folder, locked, from the first write on.
    lock: Option<File>,
}

impl Output {
    /// Nothing is created until the first table arrives.
    pub fn new(folder: &Path, provenance: Provenance) -> anyhow::Result<Self> {
        let name = folder.display();
        if folder.exists() && !folder.is_dir() {
            return Err(bad_input(format!("{name}: it is a file; give -o a folder")));
        }
        if ["snapshots", "checkpoint.nc"].iter().any(|part| folder.join(part).exists()) {
            return Err(bad_input(format!(
                "{name}: it holds a run, which has a {SUMMARY} of its own; give -o another folder"
            )));
        }
        Ok(Self { folder: folder.into(), provenance, tables: BTreeMap::new(), lock: None })
    }

    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// Adds rows to the file of the table's name.
    pub fn append(&mut self, table: &Table) -> anyhow::Result<()> {
        let name = format!("{}.parquet", table.name);
        self.try_append(&name, table).with_context(|| self.cannot_write(&name))
    }

    pub fn finish(mut self, summary: &str) -> anyhow::Result<()> {
        let mut names = Vec::new();
        while let Some((name, writer)) = self.tables.pop_first() {
            writer
                .finish()
                .and_then(|file| file.sync_all())
                .with_context(|| self.cannot_write(&name))?;
            names.push(name);
        }
        self.replace_summary(summary).with_context(|| self.cannot_write(SUMMARY))?;
        for name in names.iter().map(String::as_str).chain([SUMMARY]) {
            fs::rename(self.partial(name), self.folder.join(name))
                .with_context(|| self.cannot_write(name))?;
        }
        // Some network file systems cannot sync a folder; the renames have happened all the same.
        let _ = File::open(&self.folder).and_then(|folder| folder.sync_all());
        Ok(())
    }

    fn try_append(&mut self, name: &str, table: &Table) -> io::Result<()> {
        if self.lock.is_none() {
            self.lock = Some(create_and_lock(&self.folder)?);
            self.remove_partials(PARTIAL_PREFIX);
        }
        let (partial, table) = (self.partial(name), &storable(table));
        let writer = match self.tables.entry(name.into()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(TableWriter::new(File::create(partial)?, table, &self.provenance)?)
            }
        };
        writer.append(table)
    }

    /// Writes the new summary under its partial name, then removes the old one.
    fn replace_summary(&self, summary: &str) -> io::Result<()> {
        let mut file = File::create(self.partial(SUMMARY))?;
        file.write_all(summary.as_bytes())?;
        file.sync_all()?;
        match fs::remove_file(self.folder.join(SUMMARY)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            result => result,
        }
    }

    fn partial(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{}{name}{PARTIAL_SUFFIX}", own_prefix()))
    }

    fn remove_partials(&self, prefix: &str) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with(prefix) && name.ends_with(PARTIAL_SUFFIX) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn cannot_write(&self, name: &str) -> String {
        format!("{}: cannot write it", self.folder.join(name).display())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        if self.lock.is_some() {
            self.remove_partials(&own_prefix());
        }
    }
}

fn storable(table: &Table) -> ldi_io::Table {
    table.columns.iter().fold(ldi_io::Table::new(), |stored, column| {
        let (name, values) = (&column.name, column.values.iter().copied());
        if column.is_integer {
            let whole = values.map(|value| value.map(|value| value as i64));
            stored.with_integers(name, column.units, &column.description, whole)
        } else {
            stored.with_floats(name, column.units, &column.description, values)
        }
    })
}

/// Two analyses at once would mix their files. A file system without locks is used as it is.
fn create_and_lock(folder: &Path) -> io::Result<File> {
    fs::create_dir_all(folder)?;
    let handle = File::open(folder)?;
    if let Err(TryLockError::WouldBlock) = handle.try_lock() {
        note!("waiting for another process that writes to {}", folder.display());
        handle.lock()?;
    }
    Ok(handle)
}

fn own_prefix() -> String {
    format!("{PARTIAL_PREFIX}{}.", std::process::id())
}

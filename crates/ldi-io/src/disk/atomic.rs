//! Atomic writes, which every file other than NetCDF goes through.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::partial::{Partial, clear_partials_of};
use crate::Error;

/// Replaces the file at `path` by `bytes`, as [`AtomicFile`] does.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    AtomicFile::holding(path, bytes)?.commit()
}

/// A file that is written under a temporary name. [`commit`](Self::commit) syncs and renames it.
///
/// After a failure, a kill or a drop, the earlier file is intact. If the name is a symbolic link,
/// the file that it leads to is replaced and the link stays. Writes are not buffered.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    partial: Partial,
}

impl AtomicFile {
    /// Creates the temporary file, and its folder if need be.
    pub fn create(path: &Path) -> Result<Self, Error> {
        clear_partials_of(path);
        let partial = Partial::new(path)?;
        Ok(Self { file: partial.open()?, partial })
    }

    pub(crate) fn holding(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let mut file = Self::create(path)?;
        file.write_all(bytes).map_err(|cause| file.partial.failed(cause))?;
        Ok(file)
    }

    /// Syncs the file and renames it to its final name.
    pub fn commit(self) -> Result<(), Error> {
        self.synced()?.rename()
    }

    /// Syncs the file, so that only the rename is left to do.
    pub(crate) fn synced(self) -> Result<Partial, Error> {
        self.partial.sync()?;
        Ok(self.partial)
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

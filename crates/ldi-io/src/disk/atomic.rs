//! The way to write any file that is not NetCDF.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::partial::{Partial, clear_partials_of};
use crate::Error;

/// Replaces the file at `path` by `bytes`, as [`AtomicFile`] does.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    AtomicFile::holding(path, bytes)?.commit()
}

/// A file that takes its name only in [`commit`](Self::commit), when it is whole and on disk.
///
/// After a failure, a kill or a drop, the earlier file is intact. If the name is a symbolic link,
/// the file that it leads to is replaced and the link stays. Writes are not buffered.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    partial: Partial,
}

impl AtomicFile {
    /// Begins the file, and creates its folder if need be.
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

    /// Syncs the file and gives it its name.
    pub fn commit(self) -> Result<(), Error> {
        self.synced()?.rename()
    }

    /// All that is left to do is the rename.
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

//! Files appear whole or not at all: written under another name, closed, synced and renamed.

use std::ffi::OsString;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::Error;

const SUFFIX: &str = ".partial";

/// Replaces the file at `path` by `bytes`, and creates its folder if need be.
/// After a failure or a kill, the earlier file is intact.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    clear_partials_of(path);
    let partial = Partial::new(path)?;
    fs::write(partial.path(), bytes).map_err(|cause| Error::unwritable(path, cause))?;
    partial.commit()
}

/// A file on its way to its final name. Dropping it removes it.
#[derive(Debug)]
pub(crate) struct Partial {
    path: PathBuf,
    target: PathBuf,
}

impl Partial {
    pub(crate) fn new(target: &Path) -> Result<Self, Error> {
        // A rename would replace a device or a pipe instead of writing to it.
        if target.file_name().is_none() || fs::metadata(target).is_ok_and(|old| !old.is_file()) {
            return Err(Error::input(target, "it is a folder or a device; give a file's name"));
        }
        let mut name = prefix(target);
        name.push(format!("{}{SUFFIX}", std::process::id()));
        let path = folder_of(target).join(name);
        fs::create_dir_all(folder_of(target))
            .and_then(|()| File::create(&path))
            .map_err(|cause| Error::unwritable(target, cause))?;
        Ok(Self { path, target: target.into() })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn target(&self) -> &Path {
        &self.target
    }

    /// NetCDF reports every failed write as "HDF error". A write of our own finds the real cause.
    pub(crate) fn explain(&self, cause: netcdf::Error) -> Error {
        let probe = OpenOptions::new().append(true).open(&self.path).and_then(|mut file| {
            file.write_all(&vec![1; 1 << 20])?;
            file.sync_all()
        });
        match probe {
            Err(real_cause) => Error::unwritable(&self.target, real_cause),
            Ok(()) => Error::unwritable(&self.target, format!("{cause}; is the disk full?")),
        }
    }

    pub(crate) fn commit(self) -> Result<(), Error> {
        self.commit_after(|| Ok(()))
    }

    /// Calls `prepare` when the content is safely on disk, just before the rename.
    pub(crate) fn commit_after(
        self,
        prepare: impl FnOnce() -> io::Result<()>,
    ) -> Result<(), Error> {
        let file = OpenOptions::new().write(true).open(&self.path);
        file.and_then(|file| file.sync_all())
            .and_then(|()| prepare())
            .and_then(|()| fs::rename(&self.path, &self.target))
            .map_err(|cause| Error::unwritable(&self.target, cause))?;
        // Some network file systems cannot sync a folder; the rename has happened all the same.
        let _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Drop for Partial {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn prefix(target: &Path) -> OsString {
    let mut name = OsString::from(".");
    name.push(target.file_name().unwrap_or_default());
    name.push(".");
    name
}

/// Removes what killed writers of this one file have left behind.
pub(crate) fn clear_partials_of(target: &Path) {
    clear_partials(folder_of(target), &prefix(target).to_string_lossy());
}

/// Removes the partial files in `folder` whose names begin with `prefix`.
pub(crate) fn clear_partials(folder: &Path, prefix: &str) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with(prefix) && name.ends_with(SUFFIX) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

//! Files appear whole or not at all: written under another name, closed, synced and renamed.

use std::ffi::OsString;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::links::{self, folder_of};
use super::sync::{sync_file, sync_folder};
use crate::Error;

pub(crate) const SUFFIX: &str = ".partial";

/// A temporary file that will be renamed to its final name. It is deleted if dropped before that.
#[derive(Debug)]
pub(crate) struct Partial {
    path: PathBuf,
    /// The final name, as the user knows it.
    target: PathBuf,
    /// Where that name leads, if it is a symbolic link.
    destination: PathBuf,
}

impl Partial {
    /// Creates an empty file, and its folder if need be.
    pub(crate) fn new(target: &Path) -> Result<Self, Error> {
        // A rename would replace a device or a pipe instead of writing to it.
        if target.file_name().is_none() || fs::metadata(target).is_ok_and(|old| !old.is_file()) {
            return Err(Error::input(target, "it is a folder or a device; give a file's name"));
        }
        let destination = links::destination(target)?;
        let mut name = prefix(&destination);
        name.push(format!("{}{SUFFIX}", std::process::id()));
        let path = folder_of(&destination).join(name);
        fs::create_dir_all(folder_of(&path))
            .and_then(|()| File::create(&path))
            .map_err(|cause| Error::unwritable(target, cause))?;
        Ok(Self { path, target: target.into(), destination })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn target(&self) -> &Path {
        &self.target
    }

    pub(crate) fn open(&self) -> Result<File, Error> {
        OpenOptions::new().append(true).open(&self.path).map_err(|cause| self.failed(cause))
    }

    pub(crate) fn failed(&self, cause: impl std::fmt::Display) -> Error {
        Error::unwritable(&self.target, cause)
    }

    /// Finds the real cause of a failed write by trying one directly, since NetCDF reports every such
    /// failure as "HDF error".
    pub(crate) fn explain(&self, cause: netcdf::Error) -> Error {
        let probe = OpenOptions::new().append(true).open(&self.path).and_then(|mut file| {
            file.write_all(&vec![1; 1 << 20])?;
            sync_file(&file)
        });
        match probe {
            Err(real_cause) => self.failed(real_cause),
            Ok(()) => self.failed(format!("the NetCDF library failed ({cause})")),
        }
    }

    pub(crate) fn sync(&self) -> Result<(), Error> {
        sync_file(&self.open()?).map_err(|cause| self.failed(cause))
    }

    /// Renames the file to its final name. Call [`sync`](Self::sync) first.
    pub(crate) fn rename(self) -> Result<(), Error> {
        fs::rename(&self.path, &self.destination).map_err(|cause| self.failed(cause))?;
        sync_folder(folder_of(&self.destination));
        Ok(())
    }
}

impl Drop for Partial {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Gives the file at `latest`, if there is one, the name `previous`. Where the file system has
/// hard links it keeps its own name too, so that there is always a `latest`.
pub(crate) fn keep_as(latest: &Path, previous: &Path) -> Result<(), Error> {
    if !latest.exists() || links::is_same_file(latest, previous) {
        return Ok(());
    }
    let (source, kept) = (links::destination(latest)?, Partial::new(previous)?);
    fs::remove_file(&kept.path).map_err(|cause| kept.failed(cause))?;
    if fs::hard_link(&source, &kept.path).is_ok() {
        return kept.rename();
    }
    // A link must not be left dangling, and a rename cannot cross to another disk.
    if !latest.is_symlink() && fs::rename(latest, &kept.destination).is_ok() {
        return Ok(());
    }
    File::open(&source)
        .and_then(|mut source| io::copy(&mut source, &mut File::create(&kept.path)?))
        .map_err(|cause| kept.failed(cause))?;
    kept.sync()?;
    kept.rename()
}

fn prefix(target: &Path) -> OsString {
    let mut name = OsString::from(".");
    name.push(target.file_name().unwrap_or_default());
    name.push(".");
    name
}

/// Removes what killed writers of this one file have left behind.
pub(crate) fn clear_partials_of(target: &Path) {
    if let Ok(file) = links::destination(target) {
        clear_partials(folder_of(&file), &prefix(&file).to_string_lossy());
    }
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

//! Workarounds for NetCDF and for HDF5, the library beneath it.

use std::fs::{self, File, TryLockError};
use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

const SWITCH: &str = "HDF5_USE_FILE_LOCKING";
/// Tells the restarted program which folder had no locks.
const LOCKLESS_FOLDER: &str = "LDI_LOCKLESS_FOLDER";

/// Call this in each thread before it uses the `netcdf` crate directly; this crate does so itself.
///
/// NetCDF silences HDF5's error traces in its first thread only. The first call also keeps HDF5
/// from tidying up at exit, where it crashes if a write has failed.
pub fn prepare_hdf5() {
    hdf5_metno::silence_errors(true);
}

/// Starts this program afresh, with HDF5's locks off, if `path` lies or would lie on a file system
/// without locks. Call it for each input and output before anything else is done. Files are never
/// written in place, so nothing relies on those locks.
///
/// Only the environment can turn them off, and a running program cannot safely change its own.
pub fn tolerate_missing_locks(path: &Path) {
    if std::env::var_os(LOCKLESS_FOLDER).is_none()
        && let Some(folder) = folder_without_locks(path)
        && let Ok(program) = std::env::current_exe()
    {
        // If this fails, so will the first read or write, with a message.
        let _ = Command::new(program)
            .args(std::env::args_os().skip(1))
            .envs([(SWITCH, "FALSE".as_ref()), (LOCKLESS_FOLDER, folder.as_os_str())])
            .exec();
    }
}

/// What to tell the user if [`tolerate_missing_locks`] has restarted this program.
pub fn missing_locks_warning() -> Option<String> {
    let folder = PathBuf::from(std::env::var_os(LOCKLESS_FOLDER)?);
    Some(format!(
        "{}: cannot lock files there, so HDF5's locks are off; let no other program edit a file \
         while ldi reads it ({SWITCH}=FALSE silences this warning)",
        folder.display()
    ))
}

fn folder_without_locks(path: &Path) -> Option<PathBuf> {
    if std::env::var(SWITCH).is_ok_and(|value| value == "FALSE" || value == "0") {
        return None;
    }
    let path = std::path::absolute(path).ok()?;
    let folder = path.ancestors().find(|path| path.is_dir())?;
    // Probing an existing file works in a read-only archive too, and leaves the folder untouched.
    let inside = [folder.join("snapshots"), folder.into()].map(fs::read_dir);
    let inside = inside.into_iter().flatten().flatten().flatten().map(|entry| entry.path());
    let is_state = |file: &PathBuf| file.extension().is_some_and(|extension| extension == "nc");
    let file = [path.clone()].into_iter().chain(inside.filter(is_state)).find(|f| f.is_file());
    let probe = file.map_or_else(|| tempfile::tempfile_in(folder), File::open).ok()?;
    matches!(probe.try_lock_shared(), Err(TryLockError::Error(_))).then(|| folder.into())
}

/// Calls `open` with a name for the existing file `path` that NetCDF will not misread.
///
/// NetCDF takes a relative name such as `http://…` for an address, and turns backslashes into
/// slashes. A name that it would change is replaced by a link in a temporary folder.
pub(crate) fn with_plain_name<T>(path: &Path, open: impl FnOnce(&Path) -> T) -> io::Result<T> {
    let is_plain = |path: &Path| path.to_str().is_some_and(|text| !text.contains('\\'));
    let absolute = path.canonicalize()?;
    if is_plain(&absolute) {
        return Ok(open(&absolute));
    }
    let parent = std::env::temp_dir();
    let folder = tempfile::tempdir_in(if is_plain(&parent) { &parent } else { Path::new("/tmp") })?;
    let alias = folder.path().join("state.nc");
    std::os::unix::fs::symlink(absolute, &alias)?;
    Ok(open(&alias))
}

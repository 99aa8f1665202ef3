//! Ways round the habits of HDF5, the library beneath NetCDF.

use std::fs::TryLockError;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

const SWITCH: &str = "HDF5_USE_FILE_LOCKING";

/// Call this in each thread before it uses the `netcdf` crate directly; this crate does so itself.
///
/// NetCDF silences HDF5's error traces in its first thread only. The first call also keeps HDF5
/// from tidying up at exit, where it crashes if a write has failed.
pub fn prepare_hdf5() {
    hdf5_metno::silence_errors(true);
}

/// Starts this program afresh, with HDF5's locks off, if `output` would lie on a file system
/// without locks. Call it before anything else is done. Files are never written in place, so
/// nothing relies on those locks.
///
/// Only the environment can turn them off, and a running program cannot safely change its own.
pub fn tolerate_missing_locks(output: &Path) {
    let Ok(output) = std::path::absolute(output) else { return };
    let Some(folder) = output.ancestors().find(|path| path.is_dir()) else { return };
    let Ok(probe) = tempfile::tempfile_in(folder) else { return };
    if std::env::var_os(SWITCH).is_none()
        && matches!(probe.try_lock(), Err(TryLockError::Error(_)))
        && let Ok(program) = std::env::current_exe()
    {
        // If this fails, so will the first write, with a message.
        let _ = Command::new(program).args(std::env::args_os().skip(1)).env(SWITCH, "FALSE").exec();
    }
}

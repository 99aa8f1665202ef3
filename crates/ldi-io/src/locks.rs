//! HDF5 locks every file that it opens, and fails where a file system has no locks.

use std::fs::TryLockError;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

const SWITCH: &str = "HDF5_USE_FILE_LOCKING";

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

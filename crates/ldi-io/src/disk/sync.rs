//! Flushes to the disk, as far as the file system can.

use std::fs::File;
use std::io;
use std::path::Path;

use rustix::io::Errno;

/// Waits until the file's content is on disk. It is no error if the file system does not support
/// syncing, but it is one if the file system reports lost data.
pub(crate) fn sync_file(file: &File) -> io::Result<()> {
    let is_unsupported = |cause: &io::Error| {
        let refusals = [Errno::INVAL, Errno::NOSYS, Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOTTY];
        Errno::from_io_error(cause).is_some_and(|number| refusals.contains(&number))
    };
    // On macOS `sync_all` is F_FULLFSYNC, which SMB refuses although it may know the plain fsync.
    let synced = file.sync_all().or_else(|cause| match is_unsupported(&cause) {
        true => Ok(rustix::fs::fsync(file)?),
        false => Err(cause),
    });
    synced.or_else(|cause| if is_unsupported(&cause) { Ok(()) } else { Err(cause) })
}

/// Syncs a folder and ignores errors. Some network file systems cannot sync one, but still do its
/// renames.
pub(crate) fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

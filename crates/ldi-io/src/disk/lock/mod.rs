//! One writer at a time in a folder, on one node or on many.

mod holder;
mod lease;

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use self::holder::Holder;
use self::lease::{Claim, EXPIRY, Lease};
use crate::Error;

/// Held until it is dropped, or its process ends.
#[derive(Debug)]
pub(crate) struct FolderLock {
    folder: PathBuf,
    /// None in a folder that cannot be written to, where the first write says so.
    lease: Option<Lease>,
    /// Version 0.1 knows only this lock.
    _flock: Option<File>,
}

/// Someone else has the folder. The text says who, as far as that is known.
pub(crate) struct Busy(pub String);

impl FolderLock {
    /// Takes `folder`, and an `flock` on `file` where the file system has such locks.
    pub(crate) fn acquire(
        folder: &Path,
        file: Option<File>,
        report: &mut dyn FnMut(String),
    ) -> Result<Self, Busy> {
        let busy = |claim: Option<Claim>| Busy(name(claim.and_then(|claim| claim.holder)));
        if let Some(Err(TryLockError::WouldBlock)) = file.as_ref().map(File::try_lock) {
            return Err(busy(Claim::read(folder)));
        }
        let locked = |lease| Ok(Self { folder: folder.into(), lease, _flock: file });
        // Another process may take the folder between the removal of a dead claim and our own.
        for _ in 0..3 {
            if let Some(claim) = Claim::read(folder) {
                let waiting = || {
                    report(format!(
                        "{}: {} has not released it; waiting up to {} s for a sign of life",
                        folder.display(),
                        name(claim.holder.clone()),
                        EXPIRY.as_secs()
                    ))
                };
                match claim.expire(folder, waiting) {
                    Ok(true) => {}
                    Ok(false) => return Err(busy(Some(claim))),
                    Err(_) => return locked(None),
                }
            }
            match Lease::take(folder) {
                Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
                lease => return locked(lease.ok()),
            }
        }
        Err(busy(Claim::read(folder)))
    }

    /// Fails if the folder is no longer ours. Call it before a file takes its name.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let Some(lease) = &self.lease else { return Ok(()) };
        let fault = match lease.usurper() {
            Some(holder) => format!("{} has taken the folder over", name(Some(holder))),
            None if lease.has_vanished() => "its lock, the file .owner, has been removed".into(),
            None => return Ok(()),
        };
        Err(Error::other(&self.folder, format!("{fault}, so this process writes no more to it")))
    }
}

/// Whether some process seems to hold `folder`. It takes no lock and changes nothing.
pub(crate) fn is_held(folder: &Path) -> bool {
    Claim::read(folder).is_some_and(|claim| claim.seems_alive(folder))
}

fn name(holder: Option<Holder>) -> String {
    holder.map_or("another process".into(), |h| format!("process {} on {}", h.process, h.host))
}

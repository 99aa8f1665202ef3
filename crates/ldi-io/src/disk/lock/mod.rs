//! One writer at a time in a folder, on one node or on many.

mod holder;
mod lease;

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use self::holder::Holder;
use self::lease::{Claim, Lease};
use crate::Error;

/// In a run folder, the file that carries the `flock`.
const FLOCK_NAME: &str = ".lock";

/// An exclusive lock on a folder, held until it is dropped or its process ends.
#[derive(Debug)]
pub(crate) struct FolderLock {
    folder: PathBuf,
    /// `None` in a read-only folder, where the first write reports the error.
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
        mut file: Option<File>,
        report: &mut dyn FnMut(String),
    ) -> Result<Self, Busy> {
        let busy = |claim: Option<Claim>| Busy(name(claim.and_then(|claim| claim.holder)));
        let mut is_blocked =
            matches!(file.as_ref().map(File::try_lock), Some(Err(TryLockError::WouldBlock)));
        let named = file.as_ref().and_then(|file| file.metadata().ok()).filter(|it| it.is_file());
        let flock_path = named.map(|_| folder.join(FLOCK_NAME));
        // Another process may take the folder between the removal of a dead claim and our own.
        for _ in 0..3 {
            let claim = Claim::read(folder);
            // An flock ends with its process, unless a node crashes and the file server keeps it.
            let is_remote = claim.as_ref().is_some_and(|it| it.is_known_alive(folder).is_none());
            if is_blocked && !(is_remote && flock_path.is_some()) {
                return Err(match flock_path.filter(|_| !is_held(folder)) {
                    Some(path) => Busy(format!(
                        "unknown; if none is left, as after a crash on NFS, remove {}",
                        path.display()
                    )),
                    None => busy(claim),
                });
            }
            if let Some(claim) = claim {
                let waiting = || {
                    report(format!(
                        "{}: {} has not released it; waiting up to {} s for a sign of life",
                        folder.display(),
                        name(claim.holder.clone()),
                        claim.expiry().as_secs()
                    ))
                };
                match claim.expire(folder, waiting) {
                    Ok(true) => {}
                    Ok(false) => return Err(busy(Some(claim))),
                    Err(_) => return Ok(Self { folder: folder.into(), lease: None, _flock: file }),
                }
            }
            if let Some(path) = flock_path.as_ref().filter(|_| std::mem::take(&mut is_blocked)) {
                // A new file has no lock.
                file = fs::remove_file(path).and_then(|()| File::create(path)).ok();
                file.iter().for_each(|file| drop(file.try_lock()));
            }
            match Lease::take(folder) {
                Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
                lease => {
                    return Ok(Self { folder: folder.into(), lease: lease.ok(), _flock: file });
                }
            }
        }
        Err(busy(Claim::read(folder)))
    }

    /// Fails if this process has lost the lock. Call it before renaming a file into place.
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

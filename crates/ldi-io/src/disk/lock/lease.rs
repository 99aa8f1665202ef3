//! A claim on a folder that every node can see: the file `.owner`, which its holder keeps touching.
//!
//! Creating a name is atomic on every shared file system, whereas `flock` is local to a node on
//! GPFS and on Lustre with `localflock`, and `fcntl` is too on the latter.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use super::holder::Holder;
use crate::disk::partial::SUFFIX;

const NAME: &str = ".owner";
const HEARTBEAT: Duration = Duration::from_secs(2);
/// A holder on another node that has been silent for this long is taken to be dead.
pub(super) const EXPIRY: Duration = Duration::from_secs(30);
/// No two clocks of one cluster differ by this much.
const CLOCK_ERROR: Duration = Duration::from_secs(600);

/// What `.owner` says at one moment.
#[derive(PartialEq)]
pub(super) struct Claim {
    /// None while the file is being written.
    pub holder: Option<Holder>,
    touched: SystemTime,
}

impl Claim {
    /// Opening the file makes NFS fetch its time anew.
    pub(super) fn read(folder: &Path) -> Option<Self> {
        let (mut file, mut text) = (File::open(folder.join(NAME)).ok()?, String::new());
        let _ = file.read_to_string(&mut text);
        let touched = file.metadata().and_then(|file| file.modified()).ok()?;
        Some(Self { holder: serde_json::from_str(&text).ok(), touched })
    }

    fn age(&self) -> Duration {
        self.touched.elapsed().unwrap_or_default()
    }

    fn is_known_alive(&self, folder: &Path) -> Option<bool> {
        self.holder.as_ref()?.is_alive(&Holder::this_process(folder))
    }

    /// A guess that takes no time.
    pub(super) fn seems_alive(&self, folder: &Path) -> bool {
        self.is_known_alive(folder).unwrap_or(self.age() < EXPIRY)
    }

    /// Removes the claim if its holder is dead, and says whether the folder is free.
    /// `waiting` is called if that takes a while to find out.
    pub(super) fn expire(&self, folder: &Path, waiting: impl FnOnce()) -> io::Result<bool> {
        let (began, mut waiting) = (Instant::now(), Some(waiting));
        loop {
            match Self::read(folder) {
                None => return Ok(true),
                Some(now) if now != *self => return Ok(false),
                Some(_) => {}
            }
            // The other node's clock may be wrong, so an old time alone is no proof.
            let is_silent = self.age() > CLOCK_ERROR
                || began.elapsed() > EXPIRY
                || (self.age() > EXPIRY && began.elapsed() > 3 * HEARTBEAT);
            match self.is_known_alive(folder) {
                Some(true) => return Ok(false),
                None if !is_silent => thread::sleep(HEARTBEAT / 10),
                Some(false) | None => break,
            }
            if let Some(waiting) = waiting.take_if(|_| began.elapsed() > 2 * HEARTBEAT) {
                waiting();
            }
        }
        match fs::remove_file(folder.join(NAME)) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(cause),
            _ => Ok(true),
        }
    }
}

/// This process's claim. Dropping it frees the folder.
#[derive(Debug)]
pub(super) struct Lease {
    folder: PathBuf,
    holder: Holder,
    /// The heartbeat ends when this is dropped.
    _heartbeat: Sender<()>,
}

impl Lease {
    /// Fails with `AlreadyExists` if the folder has a claim.
    pub(super) fn take(folder: &Path) -> io::Result<Self> {
        let (holder, path) = (Holder::this_process(folder), folder.join(NAME));
        let text = serde_json::to_vec(&holder)?;
        // With a hard link the name and the content appear together, wherever a kill may fall.
        let draft = folder.join(format!("{NAME}.{}.{}{SUFFIX}", holder.host, holder.process));
        let linked = fs::write(&draft, &text).map(|()| fs::hard_link(&draft, &path));
        let _ = fs::remove_file(&draft);
        if linked?.is_err() {
            File::create_new(&path)?.write_all(&text)?;
        }
        let file = OpenOptions::new().write(true).open(&path)?;
        let (heartbeat, ended) = channel();
        let lease = Self { folder: folder.into(), holder, _heartbeat: heartbeat };
        thread::Builder::new().name("heartbeat".into()).stack_size(1 << 16).spawn(move || {
            while ended.recv_timeout(HEARTBEAT) == Err(RecvTimeoutError::Timeout) {
                let _ = file.set_modified(SystemTime::now());
            }
        })?;
        Ok(lease)
    }

    /// The other process that has taken the folder, as it may while this one is suspended.
    pub(super) fn usurper(&self) -> Option<Holder> {
        Claim::read(&self.folder)?.holder.filter(|holder| *holder != self.holder)
    }

    /// Whether the claim has been removed, by a user or by a usurper that has since ended.
    pub(super) fn has_vanished(&self) -> bool {
        matches!(self.folder.join(NAME).try_exists(), Ok(false))
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if self.usurper().is_none() {
            let _ = fs::remove_file(self.folder.join(NAME));
        }
    }
}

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

use super::holder::{EXPIRY_S, Holder};
use crate::disk::partial::SUFFIX;

const NAME: &str = ".owner";
const HEARTBEAT: Duration = Duration::from_secs(2);
/// How long a read-only status check waits for a heartbeat.
const GLANCE: Duration = HEARTBEAT.saturating_mul(3);

/// What `.owner` says at one moment.
#[derive(PartialEq)]
pub(super) struct Claim {
    /// None while the file is being written.
    pub holder: Option<Holder>,
    touched: SystemTime,
}

#[derive(PartialEq)]
enum Sign {
    Alive,
    Dead,
    Released,
}

impl Claim {
    /// Reads the folder's `.owner`. Opening the file makes NFS refresh its cached modification time.
    pub(super) fn read(folder: &Path) -> Option<Self> {
        let (mut file, mut text) = (File::open(folder.join(NAME)).ok()?, String::new());
        let _ = file.read_to_string(&mut text);
        let touched = file.metadata().and_then(|file| file.modified()).ok()?;
        Some(Self { holder: serde_json::from_str(&text).ok(), touched })
    }

    /// The timeout after which a holder on another node counts as dead, if its heartbeat has stopped.
    pub(super) fn expiry(&self) -> Duration {
        Duration::from_secs(self.holder.as_ref().map_or(EXPIRY_S, |holder| holder.expiry_s))
    }

    pub(super) fn is_known_alive(&self, folder: &Path) -> Option<bool> {
        self.holder.as_ref()?.is_alive(&Holder::this_process(folder))
    }

    /// Guesses whether the holder is alive, waiting a few seconds at most.
    pub(super) fn seems_alive(&self, folder: &Path) -> bool {
        self.watch(folder, self.expiry().min(GLANCE), || ()) == Sign::Alive
    }

    /// Waits up to `longest` for a sign that the holder is alive. Another node's clock may be off by
    /// any amount, so only a change of the file's modification time counts, and never its value.
    /// `waiting` is called if the answer takes a while.
    fn watch(&self, folder: &Path, longest: Duration, waiting: impl FnOnce()) -> Sign {
        let (began, mut waiting) = (Instant::now(), Some(waiting));
        loop {
            match Self::read(folder) {
                None => return Sign::Released,
                Some(now) if now != *self => return Sign::Alive,
                Some(_) => {}
            }
            match self.is_known_alive(folder) {
                Some(true) => return Sign::Alive,
                None if began.elapsed() < longest => thread::sleep(HEARTBEAT / 10),
                Some(false) | None => return Sign::Dead,
            }
            if let Some(waiting) = waiting.take_if(|_| began.elapsed() > 2 * HEARTBEAT) {
                waiting();
            }
        }
    }

    /// Removes the claim if its holder is dead, and says whether the folder is free.
    pub(super) fn expire(&self, folder: &Path, waiting: impl FnOnce()) -> io::Result<bool> {
        match self.watch(folder, self.expiry(), waiting) {
            Sign::Alive => return Ok(false),
            Sign::Released => return Ok(true),
            Sign::Dead => {}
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

    /// The process that has taken over the folder, if any. That can happen while this one is
    /// suspended.
    pub(super) fn usurper(&self) -> Option<Holder> {
        Claim::read(&self.folder)?.holder.filter(|holder| *holder != self.holder)
    }

    /// Whether the claim has been removed, by a user or by another process that has since ended.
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

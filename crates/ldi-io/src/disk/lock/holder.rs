//! Which process holds a folder, and whether it still lives.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::process::{Pid, test_kill_process};
use serde::{Deserialize, Serialize};

pub(super) const EXPIRY_S: u64 = 30;

/// The content of a folder's `.owner`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Holder {
    pub host: String,
    pub process: u32,
    /// The boot and the container in which the process ID is valid. Empty where the system does not say.
    process_table: String,
    /// Distinguishes the process from a later one that reuses its ID. Empty where the system does not say.
    started: String,
    /// The folder's inode, which distinguishes the folder from a copy of it.
    folder_inode: u64,
    /// Other nodes may treat the holder as dead once its heartbeat has stopped for this long.
    #[serde(default = "usual_expiry_s")]
    pub expiry_s: u64,
}

fn usual_expiry_s() -> u64 {
    EXPIRY_S
}

impl Holder {
    pub(super) fn this_process(folder: &Path) -> Self {
        let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
        let container = fs::read_link("/proc/self/ns/pid").unwrap_or_default();
        Self {
            host: rustix::system::uname().nodename().to_string_lossy().into_owned(),
            process: std::process::id(),
            process_table: format!("{}{}", boot.trim(), container.display()),
            started: state_and_start(std::process::id()).unwrap_or_default().1,
            folder_inode: fs::metadata(folder).map_or(0, |folder| folder.ino()),
            expiry_s: EXPIRY_S,
        }
    }

    /// Whether the process still holds the folder. None if it runs where `asker` cannot see it.
    pub(super) fn is_alive(&self, asker: &Self) -> Option<bool> {
        if (&self.host, &self.process_table) != (&asker.host, &asker.process_table) {
            return None;
        }
        if self.folder_inode != asker.folder_inode {
            return Some(false);
        }
        if let Some((state, started)) = state_and_start(self.process) {
            // A zombie has ended, although its parent has not yet been told.
            return Some(state != "Z" && started == self.started);
        }
        let process = Pid::from_raw(self.process.try_into().ok()?)?;
        // A process ID that exists may have been reused, which only the heartbeat can show.
        (test_kill_process(process) == Err(rustix::io::Errno::SRCH)).then_some(false)
    }
}

/// Fields 3 and 22 of Linux's `/proc/PID/stat`. Field 2, the name in brackets, may hold spaces.
fn state_and_start(process: u32) -> Option<(String, String)> {
    let line = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = line.rsplit_once(')')?.1.split_whitespace().map(String::from);
    Some((fields.next()?, fields.nth(18)?))
}

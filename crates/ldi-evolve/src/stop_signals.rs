//! Signals and the wall clock: all that can stop a run from outside.

use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
use signal_hook::flag;

use crate::failure::{Failure, Result};

/// What terminals, schedulers and `ulimit -t` send to end a job, or to warn of its end.
const SIGNALS: [i32; 6] = [SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU];

pub struct StopSignals {
    began: Instant,
    signal: Arc<AtomicUsize>,
}

impl StopSignals {
    /// Installs the handlers. A signal that is already ignored, as SIGHUP is under `nohup`, stays
    /// ignored.
    pub fn catch() -> Result<Self> {
        let signal = Arc::new(AtomicUsize::new(0));
        let failed = |cause| Failure::other(format!("cannot catch signals: {cause}"));
        let is_ignored =
            |number| is_listed_as_ignored(number).unwrap_or_else(|| child_ignores(number));
        for number in SIGNALS.into_iter().filter(|&number| !is_ignored(number)) {
            flag::register_usize(number, signal.clone(), number as usize).map_err(failed)?;
        }
        Ok(Self { began: Instant::now(), signal })
    }

    /// The time since the program began.
    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    /// The number of the last signal that asked for a stop, or 0.
    pub fn signal(&self) -> i32 {
        self.signal.load(Ordering::Relaxed) as i32
    }
}

/// Whether `/proc` lists the signal as ignored. `None` without `/proc`. `sigaction` would need unsafe
/// code.
fn is_listed_as_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}

/// Tests whether a signal is ignored by having a child process, which inherits that, send it to
/// itself.
fn child_ignores(signal: i32) -> bool {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", &format!("ulimit -c 0; kill -{signal} $$")]);
    shell.stdin(Stdio::null()).stderr(Stdio::null()).status().is_ok_and(|status| status.success())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::process::Command;

    use super::*;

    /// The test also reruns itself in a process that ignores SIGHUP.
    #[test]
    fn a_child_tells_what_proc_tells() {
        for signal in SIGNALS {
            assert_eq!(Some(child_ignores(signal)), is_listed_as_ignored(signal), "{signal}");
        }
        if !child_ignores(SIGHUP) {
            let script = "trap '' HUP; exec \"$0\" a_child_tells_what_proc_tells";
            let again = Command::new("sh")
                .args(["-c", script])
                .arg(std::env::current_exe().unwrap())
                .output();
            assert!(String::from_utf8_lossy(&again.unwrap().stdout).contains("1 passed"));
        }
    }
}

//! Signals and the wall clock: all that can stop a run from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM, SIGUSR1};
use signal_hook::flag;

use crate::failure::{Failure, Result};

pub struct Watch {
    began: Instant,
    signal: Arc<AtomicUsize>,
}

impl Watch {
    pub fn start() -> Result<Self> {
        let signal = Arc::new(AtomicUsize::new(0));
        let failed = |cause| Failure::other(format!("cannot catch signals: {cause}"));
        for number in [SIGINT, SIGTERM, SIGUSR1] {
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

//! The one progress bar on the terminal, which messages must not write over.

use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;

static VISIBLE_BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub(crate) fn visible_bar() -> MutexGuard<'static, Option<ProgressBar>> {
    VISIBLE_BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `write` with the bar, if there is one, out of the way.
pub(crate) fn above_bar(write: impl FnOnce()) {
    let bar = visible_bar().clone();
    match bar {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

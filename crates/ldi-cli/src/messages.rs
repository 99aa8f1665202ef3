//! Prints lines for the user. Unlike `println!`, these macros never panic on a closed pipe.

use std::fmt::Arguments;
use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::visible_bar::above_bar;

static SILENT: AtomicBool = AtomicBool::new(false);
static OUTPUT_FAILURE: OnceLock<io::Error> = OnceLock::new();

/// A line on standard error.
#[macro_export]
macro_rules! note {
    ($($format:tt)+) => { $crate::write_log(format_args!($($format)+)) };
}

/// A line on standard error that begins with "warning: ".
#[macro_export]
macro_rules! warn {
    ($($format:tt)+) => { $crate::note!("warning: {}", format_args!($($format)+)) };
}

/// A line on standard output.
#[macro_export]
macro_rules! out {
    () => { $crate::out!("") };
    ($($format:tt)+) => { $crate::write_out(format_args!($($format)+)) };
}

/// Turns notes, warnings, progress and the final error off or on, so that one rank can speak for all.
pub fn silence(silent: bool) {
    SILENT.store(silent, Ordering::Relaxed);
}

pub(crate) fn is_silent() -> bool {
    SILENT.load(Ordering::Relaxed)
}

pub fn write_log(line: Arguments) {
    if !is_silent() {
        // One write, so that the lines of several processes do not mix.
        let line = format!("{line}\n");
        // A lost log is no reason to lose a run.
        above_bar(|| drop(io::stderr().write_all(line.as_bytes())));
    }
}

pub fn write_out(line: Arguments) {
    above_bar(|| record_output(writeln!(io::stdout(), "{line}")));
}

/// Records a failed write to standard output. A closed pipe (`| head`) is no failure; a full disk is.
pub(crate) fn record_output(result: io::Result<()>) {
    if let Err(error) = result
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        OUTPUT_FAILURE.get_or_init(|| error);
    }
}

pub(crate) fn output_failure() -> Option<&'static io::Error> {
    OUTPUT_FAILURE.get()
}

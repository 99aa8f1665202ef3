//! Progress with the time left: a bar on a terminal, plain lines otherwise.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::messages::is_silent;
use crate::visible_bar::visible_bar;

const BAR_STEPS: u64 = 1000;
const REDRAW_INTERVAL: Duration = Duration::from_millis(200);
const FIRST_LINE: Duration = Duration::from_secs(5);
/// Without a terminal, the interval between lines grows to this, so that a week's log stays readable.
const LONGEST_SILENCE: Duration = Duration::from_secs(300);

/// The progress of one task. The bar goes when this is dropped.
pub struct Progress {
    label: String,
    start: f64,
    end: f64,
    began: Instant,
    next_report: Duration,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// A task that runs from 0 to `end` and now stands at `start`, which is above 0 on a resume.
    pub fn new(label: &str, start: f64, end: f64) -> Self {
        let bar =
            (!is_silent()).then(|| ProgressBar::new(BAR_STEPS)).filter(|bar| !bar.is_hidden());
        if let (Some(bar), Ok(style)) =
            (&bar, ProgressStyle::with_template("{prefix} {bar:24} {wide_msg}"))
        {
            bar.set_style(style);
            bar.set_prefix(label.to_owned());
        }
        visible_bar().clone_from(&bar);
        let next_report = if bar.is_some() { Duration::ZERO } else { FIRST_LINE };
        Self { label: label.to_owned(), start, end, began: Instant::now(), next_report, bar }
    }

    /// Reports progress. It is cheap enough for every step: `detail` is called only when something is
    /// shown.
    pub fn update(&mut self, position: f64, detail: impl FnOnce() -> String) {
        let elapsed = self.began.elapsed();
        if elapsed < self.next_report {
            return;
        }
        let fraction = if self.end > 0.0 { (position / self.end).clamp(0.0, 1.0) } else { 1.0 };
        let left = time_left(elapsed, position - self.start, self.end - position);
        let parts = [format!("{:.0}%", (100.0 * fraction).floor()), detail(), left];
        let status =
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
        if let Some(bar) = &self.bar {
            bar.set_position((fraction * BAR_STEPS as f64) as u64);
            bar.set_message(status);
            self.next_report = elapsed + REDRAW_INTERVAL;
        } else {
            crate::note!("{}: {status}", self.label);
            self.next_report = elapsed + (elapsed / 4).clamp(FIRST_LINE, LONGEST_SILENCE);
        }
    }

    pub fn finish(self) {}
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
            *visible_bar() = None;
        }
    }
}

/// The estimated time left, as text. Empty until a rate is known.
fn time_left(elapsed: Duration, done: f64, to_do: f64) -> String {
    let seconds = (elapsed.as_secs_f64() * to_do.max(0.0) / done).ceil();
    if done <= 0.0 || !seconds.is_finite() {
        return String::new();
    }
    match seconds as u64 {
        seconds @ 0..60 => format!("{seconds} s left"),
        seconds @ 60..3600 => format!("{} min {} s left", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min left", seconds / 3600, seconds / 60 % 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_left_extrapolates_the_rate_so_far() {
        let minute = Duration::from_secs(60);
        assert_eq!(time_left(minute, 4.0, 1.0), "15 s left");
        assert_eq!(time_left(minute, 2.0, 5.0), "2 min 30 s left");
        assert_eq!(time_left(minute, 1.0, 130.0), "2 h 10 min left");
        assert_eq!(time_left(minute, 0.0, 1.0), "");
    }
}

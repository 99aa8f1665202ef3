//! `--status`: how far a run has come, and how it fares.

use std::path::Path;
use std::time::Duration;

use humantime::format_duration;
use ldi_cli::out;
use ldi_io::{RunState, RunStatus, Table};
use ldi_model::units::KS;
use ldi_stats::{Health, Vitals, default_window_start};

use crate::overview::health_text;

/// Prints the run's status, and returns its health so far if it has a history to judge by.
pub fn show(run: &Path) -> anyhow::Result<Option<Health>> {
    let status = RunStatus::read(run)?;
    let vitals = vitals(&status.history);
    let health = Health::of_history(&status.config, &vitals);
    match (&health, vitals.last()) {
        (Some(health), Some(last)) => {
            let from_s = default_window_start(&status.config, last.time_s);
            out!("{}", health_text(health));
            out!("judged by the history from {:.1} to {:.1} ks", from_s / KS, last.time_s / KS);
        }
        _ => out!("health unknown: the run has written no history yet"),
    }
    out!("{}", progress(&status));
    Ok(health)
}

fn progress(status: &RunStatus) -> String {
    let RunStatus { time_s, end_s, step, .. } = status;
    let share = if *end_s > 0.0 { (100.0 * time_s / end_s).floor() } else { 100.0 };
    let place = format!("{:.1} of {} ks ({share}%), step {step}", time_s / KS, end_s / KS);
    let left = status.seconds_left.map_or("the time left is not known yet".into(), |seconds| {
        format!("about {} left", wall_time(seconds))
    });
    let resume = "the same ldi-evolve command carries on";
    match status.state {
        RunState::Running => {
            format!("running: {place}, as of {} ago; {left}", wall_time(status.age_s))
        }
        RunState::Finished => format!("finished: {place}"),
        RunState::Stopped => format!("stopped: {place}; {left}; {resume}"),
        RunState::Killed => format!("killed: {place}; {left}; {resume} from its last checkpoint"),
        state => format!("{state:?}: {place}"),
    }
}

/// Formats a duration: to the second below ten minutes, and else to the minute.
fn wall_time(seconds: f64) -> String {
    let unit = if seconds < 600.0 { 1.0 } else { 60.0 };
    format_duration(Duration::from_secs(((seconds / unit).round() * unit) as u64)).to_string()
}

/// Converts the history's rows for the health checks. A column that an older history lacks is NaN.
fn vitals(history: &Table) -> Vec<Vitals> {
    let value = |name: &str, row: usize| {
        let count = || Some(history.integers(name)?[row]? as f64);
        history.floats(name).and_then(|values| values[row]).or_else(count).unwrap_or(f64::NAN)
    };
    let row = |row: usize| {
        let names = ["time_s", "base_mach", "max_speed_kms", "mdot_outer_msun_yr", "floored_cells"];
        let [time_s, mach, speed, mdot, floored] = names.map(|name| value(name, row));
        Vitals::new(time_s, mach, speed, mdot, floored)
    };
    (0..history.rows()).map(row).collect()
}

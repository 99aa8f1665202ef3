//! Which of a run's snapshots are missing.

use ldi_model::Config;
use ldi_model::units::KS;

use super::listing::some_of;
use super::schedule::{STORED_TOLERANCE, Schedule};

/// No run writes more snapshots. The limit bounds the search, whatever time a file claims.
const MOST_SNAPSHOTS: usize = 1_000_001;

/// A sentence on the snapshots that were due from `from_s` to `to_s` and are not among `times_s`,
/// which are in order. Those beyond the last are not missing, but yet to be written.
pub(super) fn describe(config: &Config, times_s: &[f64], from_s: f64, to_s: f64) -> Option<String> {
    let schedule = Schedule::new(&config.output);
    if !times_s.iter().all(|&time| schedule.includes(time)) {
        return None;
    }
    let (below, above) = (1.0 - STORED_TOLERANCE, 1.0 + STORED_TOLERANCE);
    let is_stored = |due: f64| {
        let next = times_s.get(times_s.partition_point(|&time| time < due * below));
        next.is_some_and(|&time| time <= due * above)
    };
    let end = to_s.min(*times_s.last()?) * above;
    let due = schedule.times().take(MOST_SNAPSHOTS).take_while(|&time| time <= end).enumerate();
    let due: Vec<_> = due.filter(|&(_, time)| time >= from_s * below).collect();
    let missing: Vec<_> = due.iter().filter(|&&(_, time)| !is_stored(time)).collect();
    let names =
        missing.iter().map(|(index, time)| format!("{index:06}.nc at {} ks", (time / KS) as f32));
    (!missing.is_empty()).then(|| {
        format!(
            "the window has a gap: {} of its {} snapshots are missing ({}); unless the run was \
             thinned on purpose, restore them",
            missing.len(),
            due.len(),
            some_of(names)
        )
    })
}

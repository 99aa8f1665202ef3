//! When snapshots are due.
//!
//! The times do not depend on the run's end, so an extended run takes the steps of an unbroken one.

use ldi_model::config::Output;
use ldi_model::units::KS;

/// Times that differ by less than this, relatively, are one time.
const TOLERANCE: f64 = 1e-9;
/// The relative tolerance for a time read from a file, which may have been rounded to f32.
pub(super) const STORED_TOLERANCE: f64 = 2e-7;

/// The times `from + k · every` up to `to`, in s.
#[derive(Clone, Copy, Debug)]
struct Series {
    from: f64,
    to: f64,
    every: f64,
}

impl Series {
    fn new(from_ks: f64, to_ks: f64, every_ks: f64) -> Self {
        let [from, to, every] = [from_ks, to_ks, every_ks].map(|ks| (ks * KS).min(f64::MAX));
        Self { from, to, every }
    }

    /// The first time beyond `time`; infinity if there is none.
    fn first_beyond(&self, time: f64) -> f64 {
        let near = ((time - self.from) / self.every).floor().max(0.0);
        let candidates = [near, near + 1.0, near + 2.0].map(|k| self.from + k * self.every);
        // If the interval is below the clock's resolution, every representable time is due.
        let found = candidates.into_iter().find(|&t| t > time && t.is_finite());
        let found = found.unwrap_or(if self.every < time { time.next_up() } else { f64::INFINITY });
        if found <= self.to * (1.0 + TOLERANCE) { found } else { f64::INFINITY }
    }
}

/// The times at which a run writes its snapshots.
#[derive(Clone, Debug)]
pub struct Schedule {
    regular: Series,
    bursts: Vec<Series>,
}

impl Schedule {
    /// The regular times and the bursts of a configuration's `[output]`.
    pub fn new(output: &Output) -> Self {
        Self {
            regular: Series::new(0.0, f64::INFINITY, output.snapshot_every_ks),
            bursts: output
                .bursts
                .iter()
                .map(|b| Series::new(b.from_ks, b.to_ks, b.every_ks))
                .collect(),
        }
    }

    /// The output time that follows the output time `time`.
    fn after(&self, time: f64) -> f64 {
        let time = time * (1.0 + TOLERANCE);
        let regular = self.regular.first_beyond(time);
        let burst = self.bursts.iter().map(|b| b.first_beyond(time)).fold(f64::INFINITY, f64::min);
        if regular <= burst * (1.0 + TOLERANCE) { regular } else { burst }
    }

    /// Whether a snapshot is due at this stored time, in s.
    pub(super) fn includes(&self, time: f64) -> bool {
        time == 0.0
            || (time > 0.0
                && self.after(time * (1.0 - STORED_TOLERANCE)) <= time * (1.0 + STORED_TOLERANCE))
    }

    /// The times of snapshots 0, 1, 2, …, in s.
    pub fn times(&self) -> impl Iterator<Item = f64> {
        std::iter::successors(Some(0.0), |&time| Some(self.after(time)).filter(|t| t.is_finite()))
    }

    /// The time that a run must reach for `end_ks`, in s, and its number of snapshots up to there.
    pub fn end(&self, end_ks: f64) -> (f64, u64) {
        let end = end_ks * KS;
        let due = self.times().take_while(|&time| time <= end * (1.0 + TOLERANCE));
        let (last, count) = due.fold((0.0, 0), |(_, count), time| (time, count + 1));
        (if last >= end * (1.0 - TOLERANCE) { last } else { end }, count)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use ldi_model::Config;
    use ldi_model::config::Burst;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn schedule(every_ks: f64, bursts: &[[f64; 3]]) -> Schedule {
        let mut output = Config::default().output;
        output.snapshot_every_ks = every_ks;
        output.bursts = bursts
            .iter()
            .map(|&[from_ks, to_ks, every_ks]| Burst { from_ks, to_ks, every_ks })
            .collect();
        Schedule::new(&output)
    }

    #[test]
    fn the_standard_run_has_three_extra_snapshots() {
        assert_eq!(Schedule::new(&Config::default().output).end(400.0), (400e3, 204));
    }

    #[test]
    fn extreme_intervals_neither_hang_nor_add_snapshots() {
        assert_eq!(schedule(1e308, &[[5.0, 6.0, 1e308]]).end(10.0), (10e3, 2));
        assert_eq!(schedule(1.0, &[[2.5, 2.5, 1e-300]]).end(10.0), (10e3, 12));
        assert_eq!(schedule(1e-300, &[]).end(0.0), (0.0, 1));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        /// All times are whole numbers of an awkward tick, so integers give the exact answer.
        #[test]
        fn times_match_exact_arithmetic(
            ticks_per_ks in prop::sample::select(vec![1.0, 3.0, 7.0, 10.0, 1000.0, 30_000.0]),
            every in 1..60usize,
            end in 0..3000usize,
            bursts in prop::collection::vec((0..3500usize, 0..200usize, 1..40usize), 0..4),
        ) {
            let ks = |ticks: usize| ticks as f64 / ticks_per_ks;
            let in_ks: Vec<_> = bursts.iter().map(|&(from, span, every)| [from, from + span, every].map(ks)).collect();
            let schedule = schedule(ks(every), &in_ks);
            let extra = bursts.iter().flat_map(|&(from, span, every)| (from..=from + span).step_by(every));
            let exact: BTreeSet<_> = (0..=end).step_by(every).chain(extra).filter(|&t| t <= end).collect();

            let (end_s, count) = schedule.end(ks(end));
            prop_assert_eq!(count, exact.len() as u64);
            for (time, &ticks) in schedule.times().zip(&exact) {
                prop_assert!((time - ks(ticks) * KS).abs() <= 1e-14 * time);
                if ticks % every == 0 {
                    prop_assert_eq!(time, (ticks / every) as f64 * (ks(every) * KS));
                }
                prop_assert_eq!(time == end_s, ticks == end);
            }
        }

        #[test]
        fn only_an_end_near_an_output_time_moves_to_it(
            every in 1e-3..50.0f64,
            k in 1..500u64,
            near in -0.9e-9..0.9e-9f64,
            far in 1.1e-9..1e-4f64,
        ) {
            let (schedule, end) = (schedule(every, &[]), k as f64 * every);
            prop_assert_eq!(schedule.end(end * (1.0 + near)), (k as f64 * (every * KS), k + 1));
            let (early, late) = (end * (1.0 - far), end * (1.0 + far));
            prop_assert_eq!(schedule.end(early), (early * KS, k));
            prop_assert_eq!(schedule.end(late), (late * KS, k + 1));
        }
    }
}

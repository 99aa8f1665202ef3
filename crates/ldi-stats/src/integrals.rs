//! Exact time averages, from the differences between the snapshots' time integrals.

use ldi_model::{Moment, TimeIntegrals};

use crate::moments::{Moments, RowMoments};
use crate::selection::Selection;

/// Blocks of time are made of whole stretches. More of them would only cost memory.
const MOST_STRETCHES: f64 = 120.0;

/// The time integrals of one snapshot of the window. The time between two marks is a "stretch".
#[derive(Clone)]
pub(crate) struct Mark {
    /// Its index in the window.
    pub snapshot: usize,
    pub time_s: f64,
    pub integrals: TimeIntegrals,
}

impl Mark {
    /// The time mean of one row's lateral mean, from this mark to a later one.
    pub fn mean_until(&self, end: &Self, moment: Moment, row: usize) -> f64 {
        let integral = end.integrals.of(moment)[row] - self.integrals.of(moment)[row];
        integral / (end.time_s - self.time_s)
    }

    /// The moments of each row, from this mark to a later one.
    pub fn moments_until(&self, end: &Self, weight: f64) -> Vec<RowMoments> {
        let row_moments = |row: usize| {
            let mean = |moment| self.mean_until(end, moment, row);
            let moments = |value, square| Moments::from_means(mean(value), mean(square), weight);
            RowMoments {
                rho: moments(Moment::Density, Moment::DensitySquared),
                v_r: moments(Moment::RadialVelocity, Moment::RadialVelocitySquared),
                v_y: moments(Moment::VelocityY, Moment::VelocityYSquared),
                v_z: moments(Moment::VelocityZ, Moment::VelocityZSquared),
                flux: Moments::single(mean(Moment::MassFlux), weight),
                ..RowMoments::default()
            }
        };
        (0..self.integrals.rows()).map(row_moments).collect()
    }

    /// Whether `next` continues the same time integrals. They restart from zero when a run is resumed
    /// from a checkpoint that lacks them. That can be detected, since the integral of the density only
    /// grows.
    fn is_continued_by(&self, next: &Self) -> bool {
        let [before, after] = [self, next].map(|mark| mark.integrals.of(Moment::Density));
        self.integrals.since_s == next.integrals.since_s
            && before.iter().zip(after).all(|(before, after)| after > before)
    }
}

/// The marks that cut the window into stretches of about equal length.
#[derive(Default)]
pub(crate) struct Marks {
    /// The last is always the latest snapshot's.
    kept: Vec<Mark>,
    /// The time of the first snapshot whose integrals are missing or do not continue the earlier ones.
    broken_at_s: Option<f64>,
    any_seen: bool,
}

impl Marks {
    /// Takes the integrals of the window's next snapshot. As long as the integrals are continuous,
    /// `measure` is called with the previous mark and the new one.
    pub fn add<T>(
        &mut self,
        selection: &Selection,
        snapshot: usize,
        integrals: Option<&TimeIntegrals>,
        measure: impl FnOnce(&Mark, &Mark) -> T,
    ) -> Option<T> {
        let time_s = selection.times[snapshot];
        self.any_seen |= integrals.is_some();
        let mark = integrals
            .filter(|_| self.broken_at_s.is_none())
            .map(|integrals| Mark { snapshot, time_s, integrals: integrals.clone() })
            .filter(|mark| self.kept.last().is_none_or(|last| last.is_continued_by(mark)));
        let Some(mark) = mark else {
            self.broken_at_s.get_or_insert(time_s);
            self.kept.clear();
            return None;
        };
        let measured = self.kept.last().map(|last| measure(last, &mark));
        if let [.., before, last] = &self.kept[..]
            && last.time_s - before.time_s < selection.span_s() / MOST_STRETCHES
        {
            self.kept.pop();
        }
        self.kept.push(mark);
        measured
    }

    /// The marks, if the integrals cover the whole window.
    pub fn whole(&self) -> Option<&[Mark]> {
        (self.kept.len() > 1).then_some(&self.kept)
    }

    /// The ends and the weight of each stretch of the window, when the time between two shares of
    /// its length is left out.
    pub fn stretches_without(&self, [from, to]: [f64; 2]) -> Option<Vec<(&Mark, &Mark, f64)>> {
        let marks @ [first, .., last] = self.whole()? else { return None };
        if from == to {
            return Some(vec![(first, last, 1.0)]);
        }
        let kept_until = |mark: &Mark| {
            let share = (mark.time_s - first.time_s) / (last.time_s - first.time_s);
            (share.min(from) + (share - to).max(0.0)) / (1.0 - (to - from))
        };
        let stretches = marks.iter().zip(&marks[1..]);
        Some(
            stretches
                .map(|(start, end)| (start, end, kept_until(end) - kept_until(start)))
                .collect(),
        )
    }

    /// The time at which the integrals stop being continuous, if any snapshot has integrals.
    pub fn broken_at_s(&self) -> Option<f64> {
        self.broken_at_s.filter(|_| self.any_seen)
    }
}

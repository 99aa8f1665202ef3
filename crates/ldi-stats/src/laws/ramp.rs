//! FASTWIND's form for each of its clumping parameters: constant, linear in the speed, then constant.

use std::ops::RangeInclusive;

/// The fit tries `v_start` and `v_max` at multiples of v∞ divided by this number.
pub(super) const STEPS: f64 = 100.0;

/// A value that is `inner` up to the speed `v_start`, and `outer` from `v_max` on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ramp {
    pub inner: f64,
    pub outer: f64,
    /// In units of v∞.
    pub v_start: f64,
    pub v_max: f64,
}

/// One point of a fit.
#[derive(Clone, Copy)]
pub(super) struct Target {
    /// In units of v∞.
    pub speed: f64,
    pub value: f64,
    pub weight: f64,
}

/// Where a fit may look. Speeds are counted in steps.
pub(super) struct Search {
    pub inner: f64,
    pub outer: RangeInclusive<f64>,
    pub starts: RangeInclusive<u32>,
    pub last_end: u32,
}

impl Ramp {
    /// The value at a speed, in units of v∞.
    pub fn at(&self, speed: f64) -> f64 {
        self.inner + (self.outer - self.inner) * rise(speed, [self.v_start, self.v_max])
    }

    /// Fits a ramp by weighted least squares. Every pair of speeds is tried, since the misfit has many
    /// local minima. Of equal fits, the earliest ramp is chosen. `None` if no pair is allowed.
    pub(super) fn fit(targets: &[Target], search: &Search) -> Option<Self> {
        let Search { inner, outer, starts, last_end } = search;
        let trial = |(start, end): (u32, u32)| {
            let speeds @ [v_start, v_max] = [start, end].map(|step| f64::from(step) / STEPS);
            let (mut overlap, mut norm) = (0.0, 0.0);
            for target in targets {
                let shape = rise(target.speed, speeds);
                overlap += target.weight * shape * (target.value - inner);
                norm += target.weight * shape * shape;
            }
            let height = (overlap / norm).max(outer.start() - inner).min(outer.end() - inner);
            // By how much this ramp lowers the sum of squares.
            let gain = height * (2.0 * overlap - height * norm);
            (gain, Self { inner: *inner, outer: inner + height, v_start, v_max })
        };
        let pairs = (1..=*last_end).flat_map(|end| {
            starts.clone().take_while(move |&start| start < end).map(move |start| (start, end))
        });
        let best = pairs.map(trial).reduce(|best, next| if next.0 > best.0 { next } else { best });
        best.map(|(_, ramp)| ramp)
    }
}

/// From 0 at `start` to 1 at `end`.
pub(super) fn rise(speed: f64, [start, end]: [f64; 2]) -> f64 {
    ((speed - start) / (end - start)).clamp(0.0, 1.0)
}

//! Solves dθ/dτ = −Λ(θ) over any τ, by the method of Townsend (2009, doi:10.1088/0067-0049/181/2/391).
//!
//! The method tabulates the time τ in which each θ cools to 1. The table is indexed by a float's
//! leading bits, so that finding an entry needs no logarithm.

use super::HOTTEST;

/// Dropping this many low bits of a float leaves 128 segments for each factor of two.
const SHIFT: u32 = 16;
const FIRST: u32 = 1f32.to_bits() >> SHIFT;

#[derive(Clone, Debug)]
pub struct CoolingCurve {
    segments: Vec<Segment>,
}

/// A segment of the cooling curve, within which Λ is constant. Temperatures are stored as θ − 1.
#[derive(Clone, Copy, Debug)]
struct Segment {
    start: f64,
    lambda: f64,
    /// The time to cool from `start` down to θ = 1.
    time: f64,
}

impl CoolingCurve {
    /// Tabulates the cooling function `lambda(θ)`, which must be positive.
    pub fn new(lambda: impl Fn(f64) -> f64) -> Self {
        let theta = |index: usize| f64::from(f32::from_bits((FIRST + index as u32) << SHIFT));
        let (mut segments, mut time) = (Vec::new(), 0.0);
        for index in 0..=position(HOTTEST) {
            let (low, high) = (theta(index), theta(index + 1));
            let slowness = |theta: f64| lambda(theta).recip();
            let mean = (slowness(low) + 4.0 * slowness((low + high) / 2.0) + slowness(high)) / 6.0;
            segments.push(Segment { start: low - 1.0, lambda: mean.recip(), time });
            time += (high - low) * mean;
        }
        Self { segments }
    }

    /// The least Λ up to a θ − 1.
    pub(super) fn least_below(&self, excess: f32) -> f32 {
        let segments = self.segments[..=position(excess)].iter();
        segments.map(|segment| segment.lambda as f32).fold(f32::MAX, f32::min)
    }

    /// The θ − 1 that `excess` has become after the time `tau`.
    #[inline(always)]
    pub fn cool(&self, excess: f32, tau: f32) -> f32 {
        let mut index = position(excess);
        let (own, tau) = (self.segments[index], f64::from(tau));
        let steady = f64::from(excess) - tau * own.lambda;
        if steady >= own.start {
            return steady as f32;
        }
        let left = own.time + (steady - own.start) / own.lambda;
        if left <= 0.0 {
            return 0.0;
        }
        // At a steady rate it would have come near the answer.
        let first = index;
        index = position(steady.max(0.0) as f32);
        while index < first && self.segments[index + 1].time <= left {
            index += 1;
        }
        while self.segments[index].time > left {
            index -= 1;
        }
        let last = self.segments[index];
        (last.start + (left - last.time) * last.lambda) as f32
    }
}

/// The segment that holds θ − 1.
#[inline(always)]
pub(super) fn position(excess: f32) -> usize {
    const LAST: u32 = ((1.0 + HOTTEST).to_bits() >> SHIFT) - FIRST;
    ((1.0 + excess).to_bits() >> SHIFT).wrapping_sub(FIRST).min(LAST) as usize
}

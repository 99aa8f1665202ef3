//! The optical depth of one segment, for a SIMD vector of neighbouring points of the velocity grid.

use std::ops::Range;

use ldi_simd::Vector;

use super::functions::{FARTHEST, MOST_LANES, gaussian, gaussian_and_tail, polynomial};
use super::line::{Line, Segment};

/// Below this change of velocity, in Doppler widths, the closed form cancels in f32. A series about
/// the segment's middle takes its place, and is also faster.
const NEARLY_UNIFORM: f32 = 0.4;
/// A cap on the strength, which keeps sums within the range of f32. A segment this strong is opaque at
/// every velocity that it reaches.
const STRONGEST: f32 = 1e25;
const LANE_NUMBERS: [f32; MOST_LANES] =
    [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// One component of a line in one segment.
pub(super) struct Resonance {
    pub rows: Range<usize>,
    /// u at the first end, and its change along the segment in Doppler widths.
    start: f64,
    change: f32,
    /// K·length/v_D at the two ends.
    strength: [f32; 2],
    pub source: f32,
}

impl Resonance {
    #[inline(always)]
    pub fn new(line: &Line, segment: &Segment, shift: f64, ratio: f64, source: f64) -> Self {
        let ([u0, u1], [k0, k1]) = (segment.velocity, segment.strength);
        let per_doppler = line.doppler.recip();
        let scale = ratio * per_doppler;
        Self {
            rows: line.reach([u0 + shift, u1 + shift]),
            start: u0 + shift,
            change: ((u1 - u0) * per_doppler) as f32,
            strength: [((k0 * scale) as f32).min(STRONGEST), ((k1 * scale) as f32).min(STRONGEST)],
            source: source as f32,
        }
    }

    /// Δτ at the velocity grid points from `row` on. Lanes beyond `rows` get their true, negligible
    /// values.
    #[inline(always)]
    pub fn depth<V: Vector>(&self, line: &Line, row: usize) -> V {
        let (per_doppler, zero) = (line.doppler.recip(), V::splat(0.0));
        let y0 = V::load(&LANE_NUMBERS).mul_add(
            V::splat((line.step * per_doppler) as f32),
            V::splat(((line.velocity(row) - self.start) * per_doppler) as f32),
        );
        let (change, [k0, k1]) = (self.change, self.strength);
        let (mean, rise) = (0.5 * (k0 + k1), k1 - k0);
        if change.abs() < NEARLY_UNIFORM {
            // φ(y − ε) = φ(y) Σ H_n(y) εⁿ/n!, with Hermite's H_n up to n = 4, sorted by powers of yδ.
            let y = (y0 - V::splat(0.5 * change)).min(V::splat(FARTHEST)).max(V::splat(-FARTHEST));
            let square = change * change;
            let centre = 1.0 - square * (1.0 / 12.0 - square * (1.0 / 160.0));
            let next = 1.0 / 6.0 - square * (1.0 / 40.0);
            let series = [
                mean * centre,
                rise * next,
                mean * next,
                rise * (1.0 / 60.0),
                mean * (1.0 / 120.0),
            ];
            return gaussian(y) * polynomial(y * V::splat(change), series);
        }
        // The reference kernel's closed form, with the integral of φ written as a step minus a signed
        // tail.
        let (y1, one, per_change) = (y0 - V::splat(change), V::splat(1.0), change.recip());
        let ((profile0, tail0), (profile1, tail1)) = (gaussian_and_tail(y0), gaussian_and_tail(y1));
        let between = y0.if_below(zero, zero, one) - y1.if_below(zero, zero, one) + (tail1 - tail0);
        let slope = rise * per_change;
        let curved = (profile0 - profile1) * V::splat(0.5 * slope);
        let sum = y0.mul_add(V::splat(slope), V::splat(k0)).mul_add(between, curved);
        (sum * V::splat(per_change)).max(zero)
    }
}

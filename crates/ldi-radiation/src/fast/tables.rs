//! What replaces exp, erf and the power in the inner loop.

use std::f64::consts::PI;

use ldi_simd::{Aligned, Lanes, OctaveTable};

use crate::kernel::{BINS_PER_WIDTH, profile};

/// The kernel keeps t = THIN·(1 + τ), which starts one octave into an `OctaveTable`.
pub(super) const THIN: f32 = 4.0;
/// Table rows for the position of u within its bin.
pub(super) const SUB_BINS: usize = 32;
pub(super) const WIDEST: usize = 32;

type Row = Aligned<[f32; WIDEST]>;

/// Functions over the bins around a node. Lane j is bin ⌊u⌋ + k, with k = j + 1 − width/2.
pub(super) struct Window {
    /// k.
    pub offsets: Row,
    pub shapes: [Shape; SUB_BINS],
    /// By the previous node's bin less this one's, plus width/2: ±1 in the bins between the two.
    pub between: [Row; 2 * WIDEST],
}

/// Straight lines in d, the distance of u from the middle of a sub-bin, in Doppler widths:
/// φ = profile + d·slope, and T = tail − d·profile. T is ∫φ up to x − u, less 1 where k > 0.
pub(super) struct Shape {
    pub profile: Row,
    pub slope: Row,
    pub tail: Row,
}

impl Window {
    pub fn new(width: usize) -> Self {
        let half = (width / 2) as f64;
        let row = |value: &dyn Fn(f64) -> f64| {
            Aligned(std::array::from_fn(|lane| value(lane as f64 + 1.0 - half) as f32))
        };
        // Each line has the curve's mean over the sub-bin, so that its error has none.
        let curvature = (BINS_PER_WIDTH * SUB_BINS as f64).powi(-2) / 24.0;
        let shape = |sub_bin: usize| {
            let y = |k: f64| (k - (sub_bin as f64 + 0.5) / SUB_BINS as f64) / BINS_PER_WIDTH;
            let tail =
                |y: f64| -y.signum() * libm::erfc(y.abs()) / 2.0 - curvature * 2.0 * y * profile(y);
            Shape {
                profile: row(&|k| profile(y(k)) * (1.0 + curvature * (4.0 * y(k) * y(k) - 2.0))),
                slope: row(&|k| 2.0 * y(k) * profile(y(k))),
                tail: row(&|k| tail(y(k))),
            }
        };
        let between =
            |index: usize| row(&|k| f64::from(k > 0.0) - f64::from(k > index as f64 - half));
        Self {
            offsets: row(&|k| k),
            shapes: std::array::from_fn(shape),
            between: std::array::from_fn(between),
        }
    }
}

/// Δx (t/THIN)^−α: a table over the octaves of t, times a quartic in its mantissa.
pub(super) struct PowerLaw {
    octaves: OctaveTable,
    /// From the constant up. The leading coefficient is in the table.
    monic: [f32; 4],
}

impl PowerLaw {
    pub fn new(alpha: f64) -> Self {
        // Interpolate at Chebyshev's points, by Newton's divided differences.
        let points: [f64; 5] =
            std::array::from_fn(|k| 1.5 + 0.5 * (PI * (k as f64 + 0.5) / 5.0).cos());
        let mut differences = points.map(|point| point.powf(-alpha));
        for order in 1..5 {
            for k in (order..5).rev() {
                differences[k] =
                    (differences[k] - differences[k - 1]) / (points[k] - points[k - order]);
            }
        }
        let mut powers = [0.0; 5];
        for k in (0..5).rev() {
            powers = std::array::from_fn(|power| match power {
                0 => differences[k] - points[k] * powers[0],
                _ => powers[power - 1] - points[k] * powers[power],
            });
        }
        let first = powers[4] * (2.0 / f64::from(THIN)).powf(-alpha) / BINS_PER_WIDTH;
        Self {
            octaves: OctaveTable::new(first, 2f64.powf(-alpha)),
            monic: std::array::from_fn(|power| (powers[power] / powers[4]) as f32),
        }
    }

    /// `weight` times the power of `t`.
    #[inline(always)]
    pub fn weigh<W: Lanes>(&self, t: W, weight: W) -> W {
        let [c0, c1, c2, c3] = self.monic;
        let m = t.mantissa();
        let quartic = (m + W::splat(c3))
            .mul_add(m, W::splat(c2))
            .mul_add(m, W::splat(c1))
            .mul_add(m, W::splat(c0));
        quartic * (t.octave(&self.octaves) * weight)
    }
}

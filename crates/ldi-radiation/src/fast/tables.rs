//! Lookup tables of the line profile and its integral, which replace exp and erf in the inner loops.

use ldi_simd::{Aligned, Lanes, Window};

use super::power::{PowerLaw, rough_weight};
use crate::kernel::{Lines, profile};

/// The length of a table's row: the most bins in a window.
pub(super) const ROW: usize = 32;

/// The rows that a share can use: T for a steep segment, and then yφ for a gentle one.
pub(super) const SHAPES: usize = 2;
/// Rows of `Tables::between`, of which a window uses one more than its width.
const JUMPS: usize = 2 * ROW;

type Row = Aligned<[f32; ROW]>;

/// Functions over the bins around a node. Lane j is bin ⌊u⌋ + k, with k = j + 1 − width/2.
pub(super) struct Tables<const SUB_BINS: usize, const DEGREE: usize> {
    /// Below this change of u along a segment, in Doppler widths, the closed form cancels too much.
    pub gentle: f32,
    pub bins_per_width: f32,
    pub power: PowerLaw<DEGREE>,
    /// k/8.
    pub steps: Row,
    /// These have y = x − u for a u in the middle of each of `SUB_BINS` equal parts of a bin.
    /// T is ∫φ up to y, less 1 where k > 0.
    shapes: [[Row; SHAPES]; SUB_BINS],
    profiles: [Row; SUB_BINS],
    /// φ in the order of `Window::split`, and how fast it grows with u. The wings have a `rough_weight`.
    weights: [[Row; 2]; SUB_BINS],
    /// By the previous node's bin less this one's, plus width/2: ±1 in the bins between the two.
    between: [Row; JUMPS],
}

/// The order in which a window's bins are weighed.
pub(super) struct Layout {
    bins: usize,
    /// The first so many get the accurate power, and the others, the wings, the rough one.
    core: usize,
    lane_before_split: fn(usize) -> usize,
}

impl Layout {
    pub fn of<W: Window>() -> Self {
        Self { bins: W::LANES, core: W::Core::LANES, lane_before_split: W::lane_before_split }
    }

    /// In their own order, and without wings.
    pub fn plain(bins: usize) -> Self {
        Self { bins, core: bins, lane_before_split: |lane| lane }
    }
}

impl<const SUB_BINS: usize, const DEGREE: usize> Tables<SUB_BINS, DEGREE> {
    pub fn new(layout: Layout, gentle: f32, lines: Lines) -> Self {
        let (alpha, bins_per_width) = (lines.alpha, lines.frequencies.bins_per_width());
        let half = (layout.bins / 2) as f64;
        let k = |lane: usize| lane as f64 + 1.0 - half;
        let row =
            |value: &dyn Fn(usize) -> f64| Aligned(std::array::from_fn(|lane| value(lane) as f32));
        // A weight is interpolated linearly. This term gives the line the curve's mean over the sub-bin,
        // so that the error has no bias.
        let curvature = (bins_per_width * SUB_BINS as f64).powi(-2) / 24.0;
        let y = |sub_bin: usize, lane| {
            (k(lane) - (sub_bin as f64 + 0.5) / SUB_BINS as f64) / bins_per_width
        };
        let shapes: [fn(f64) -> f64; SHAPES] =
            [|y| -y.signum() * libm::erfc(y.abs()) / 2.0, |y| y * profile(y)];
        let weights = |sub_bin: usize| {
            let y = |lane| y(sub_bin, (layout.lane_before_split)(lane));
            let weight = |y: f64| profile(y) * (1.0 + curvature * (4.0 * y * y - 2.0));
            [
                row(&|lane| match lane < layout.core {
                    true => weight(y(lane)),
                    false => rough_weight(weight(y(lane)), alpha, bins_per_width),
                }),
                row(&|lane| 2.0 * y(lane) * profile(y(lane))),
            ]
        };
        let between = |index: usize| {
            row(&|lane| f64::from(k(lane) > 0.0) - f64::from(k(lane) > index as f64 - half))
        };
        Self {
            gentle,
            bins_per_width: bins_per_width as f32,
            power: PowerLaw::new(alpha, bins_per_width),
            steps: row(&|lane| k(lane) / 8.0),
            shapes: std::array::from_fn(|sub_bin| {
                shapes.map(|shape| row(&|lane| shape(y(sub_bin, lane))))
            }),
            profiles: std::array::from_fn(|sub_bin| row(&|lane| profile(y(sub_bin, lane)))),
            weights: std::array::from_fn(weights),
            between: std::array::from_fn(between),
        }
    }

    // A row is addressed by its offset in floats, modulo the table's length. The compiler then needs
    // neither a multiplication nor a bounds check.

    /// The row that starts so many values into the shapes.
    #[inline(always)]
    pub fn shape(&self, start: i32) -> &[f32] {
        &self.shapes.as_flattened()[start as usize / ROW % (SHAPES * SUB_BINS)].0
    }

    /// The profile for the sub-bin of that row.
    #[inline(always)]
    pub fn profile(&self, start: i32) -> &[f32] {
        &self.profiles[start as usize / (SHAPES * ROW) % SUB_BINS].0
    }

    /// Its weight and the weight's slope.
    #[inline(always)]
    pub fn weights(&self, start: i32) -> [&[f32]; 2] {
        let [weight, slope] = &self.weights[start as usize / (SHAPES * ROW) % SUB_BINS];
        [&weight.0, &slope.0]
    }

    #[inline(always)]
    pub fn between(&self, start: i32) -> &[f32] {
        &self.between[start as usize / ROW % JUMPS].0
    }
}

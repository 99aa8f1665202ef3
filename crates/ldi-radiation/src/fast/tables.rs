//! Lookup tables of the line profile and its integral, which replace exp and erf in the inner loops.

use ldi_simd::{Aligned, Lanes, Window};

use super::power::{PowerLaw, rough_weight};
use crate::kernel::{Lines, profile};

/// The length of a table's row: the most bins in a window.
pub(super) const ROW: usize = 32;

/// The number of functions X that a share can use: T for a steep segment, then yφ for a gentle one.
pub(super) const SHAPES: usize = 2;
/// The number of rows in `Tables::between`. A window of n bins uses n + 1 of them.
const JUMPS: usize = 2 * ROW;

type Row = Aligned<[f32; ROW]>;

/// Functions of frequency, tabulated over a node's window. Lane j is bin ⌊u⌋ + k, with k = j + 1 −
/// width/2.
pub(super) struct Tables<const SUB_BINS: usize, const DEGREE: usize> {
    /// The change of u along a segment, in Doppler widths, below which the segment is gentle.
    ///
    /// A segment's optical depth is the integral of ρφ along it. The closed form of this integral
    /// divides by the change of u, and suffers catastrophic cancellation when the change is small. So
    /// below this limit the trapezoid rule, with its end correction, is used instead.
    pub gentle: f32,
    pub bins_per_width: f32,
    pub power: PowerLaw<DEGREE>,
    /// k/8 for each lane: the variable that `Shares::slope` multiplies.
    pub steps: Row,
    /// T(y) and yφ(y), where y = x − u and u is in the middle of each of `SUB_BINS` equal parts of a
    /// bin. The tail T is the integral of the profile φ up to y, minus 1 where k > 0.
    shapes: [[Row; SHAPES]; SUB_BINS],
    profiles: [Row; SUB_BINS],
    /// The quadrature weight φ and its derivative with respect to u, in the lane order of
    /// `Window::split`. The lanes of the wings hold a `rough_weight` in place of φ.
    weights: [[Row; 2]; SUB_BINS],
    /// Masks for a ramp: ±1 in the bins between a node and the previous node, and 0 elsewhere. The
    /// index is the previous node's bin minus this node's bin, plus width/2.
    between: [Row; JUMPS],
}

/// The order of a window's bins in the sum for an escape probability.
pub(super) struct Layout {
    bins: usize,
    /// How many leading lanes get the accurate power. The other lanes, the wings, get the rough one.
    core: usize,
    lane_before_split: fn(usize) -> usize,
}

impl Layout {
    pub fn of<W: Window>() -> Self {
        Self { bins: W::LANES, core: W::Core::LANES, lane_before_split: W::lane_before_split }
    }

    /// A layout with the bins in their natural order, and without wings.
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
        // A weight is interpolated linearly within a sub-bin. This term shifts the straight line so
        // that its mean over the sub-bin equals that of φ, which removes the bias of the error.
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

    /// The row of T or yφ that begins `start` floats into `shapes`.
    #[inline(always)]
    pub fn shape(&self, start: i32) -> &[f32] {
        &self.shapes.as_flattened()[start as usize / ROW % (SHAPES * SUB_BINS)].0
    }

    /// The row of φ for the same sub-bin as `shape(start)`.
    #[inline(always)]
    pub fn profile(&self, start: i32) -> &[f32] {
        &self.profiles[start as usize / (SHAPES * ROW) % SUB_BINS].0
    }

    /// The weights and their derivatives, for the same sub-bin as `shape(start)`.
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

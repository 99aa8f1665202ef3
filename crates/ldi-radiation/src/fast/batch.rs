//! The coefficients and table offsets of a batch of nodes, which the inner loops read.

use ldi_simd::Window;

/// Nodes in a batch.
pub(super) const BATCH: usize = 128;

/// The coefficients of each node's share of one segment's optical depth Δτ. In bin k of the node's
/// window, the share is (constant + slope · k/8) X(k) + of_profile · φ(k). Here φ is the line profile,
/// and X is the tail T of its integral, or yφ on a gentle segment.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Shares {
    pub constant: [f32; BATCH],
    pub slope: [f32; BATCH],
    pub of_profile: [f32; BATCH],
    /// Where X starts in the tables.
    pub row: [i32; BATCH],
}

#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Batch {
    /// Where the node's window starts in the `Depths`.
    pub window: [i32; BATCH],
    /// The offset in `Tables::between` of the mask for the arriving segment's ramp within the window.
    pub between: [i32; BATCH],
    /// How many bins the ramp extends above the window, or below it if negative.
    pub beyond: [i32; BATCH],
    /// Bit i is set if node i's `beyond` is not zero.
    /// Only the 8-bin path sets and reads it.
    pub has_ramp: u128,
    /// The offset of u from the middle of its sub-bin, in Doppler widths.
    pub distance: [f32; BATCH],
    pub arriving: Shares,
    pub leaving: Shares,
    /// Whether any node is slow enough to see the photospheric line.
    pub is_shadowed: bool,
    /// Whether any node's shares are too large for `Counts`, and need `Wrapping`.
    pub is_thick: bool,
}

impl Batch {
    pub const ZERO: Self = Self {
        window: [0; BATCH],
        between: [0; BATCH],
        beyond: [0; BATCH],
        has_ramp: 0,
        distance: [0.0; BATCH],
        arriving: Shares::ZERO,
        leaving: Shares::ZERO,
        is_shadowed: false,
        is_thick: false,
    };
}

impl Shares {
    const ZERO: Self = Self {
        constant: [0.0; BATCH],
        slope: [0.0; BATCH],
        of_profile: [0.0; BATCH],
        row: [0; BATCH],
    };

    /// Zeroes the shares of nodes at the end of a ray, which lack this segment.
    pub fn clear(&mut self, nodes: std::ops::Range<usize>) {
        for terms in [&mut self.constant, &mut self.slope, &mut self.of_profile] {
            terms[nodes.clone()].fill(0.0);
        }
    }

    /// Evaluates a node's share from the table rows of X, φ and k/8, and adds `other` if it is given.
    #[inline(always)]
    pub fn of<W: Window>(
        &self,
        node: usize,
        [shape, profile, steps]: [W; 3],
        other: Option<W>,
    ) -> W {
        let of_profile = W::splat(self.of_profile[node]);
        let rest = match other {
            Some(other) => of_profile.mul_add(profile, other),
            None => of_profile * profile,
        };
        W::line(self.constant[node], self.slope[node], steps).mul_add(shape, rest)
    }
}

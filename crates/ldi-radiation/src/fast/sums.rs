//! The two ways to add up optical depths.
//!
//! Fixed-point counts add without rounding, so τ+ is exactly a ray's whole τ less τ−, and needs no march
//! of its own. In floats, thin gas would lose its digits below thick gas of its own velocity.

use ldi_simd::Lanes;

/// The counts in an optical depth of 1. The 8-bin path takes fewer for a thick ray.
pub(super) const COUNTS: f32 = (1 << 16) as f32;
const RANGE: f32 = (1u32 << 31) as f32;
/// A node's two shares cancel against its neighbours', and may be 40 times its opacity. Above this
/// opacity, in counts, they need `Wrapping`.
pub(super) const THICKEST_NODE: f32 = RANGE / 48.0;

/// The most total opacity that a ray may have, with so many `counts` in an optical depth of 1.
/// Its τ is at most φ(0) = 0.565 times its total opacity.
pub(super) fn largest_counted_column(counts: f32) -> f32 {
    1.7 * RANGE / counts
}

/// The dither that is added to a row's terms before they are rounded to counts. Without it the nodes of a
/// plateau would all round the same way. Any 32 rows have 32 evenly spaced values.
pub(super) const DITHERS: [f32; 32] = {
    let (mut dithers, mut row) = ([0.0; 32], 0);
    while row < 32 {
        dithers[row] = (((row as u8).reverse_bits() >> 3) as f32 - 15.5) / 32.0;
        row += 1;
    }
    dithers
};

pub(super) trait Sum {
    const IS_ROUNDED: bool = true;
    /// The form that is safe for terms of any size, for code that runs too rarely to need a fast one.
    type Careful: Sum;

    fn add<L: Lanes>(sum: L, term: L) -> L;
}

pub(super) struct Floats;
pub(super) struct Counts;
/// Counts, for terms of any size. Where `Counts` will do, both give the same bits.
pub(super) struct Wrapping;

impl Sum for Floats {
    const IS_ROUNDED: bool = false;
    type Careful = Self;

    #[inline(always)]
    fn add<L: Lanes>(sum: L, term: L) -> L {
        sum + term
    }
}

impl Sum for Counts {
    type Careful = Wrapping;

    #[inline(always)]
    fn add<L: Lanes>(sum: L, term: L) -> L {
        sum.add_count(term.to_count())
    }
}

impl Sum for Wrapping {
    type Careful = Self;

    #[inline(always)]
    fn add<L: Lanes>(sum: L, term: L) -> L {
        // Adding this rounds to a whole number.
        let rounder = L::splat(1.5 * (1 << 23) as f32);
        let turns = term.mul_add(L::splat(0.5 / RANGE), rounder) - rounder;
        Counts::add(sum, turns.mul_add(L::splat(-2.0 * RANGE), term))
    }
}

/// THIN·τ of some counts, of which one is `per_count` in THIN·τ, plus `start`.
#[inline(always)]
pub(super) fn depth_of<L: Lanes>(counts: L, per_count: L, start: L) -> L {
    counts.count_to_float().mul_add(per_count, start)
}

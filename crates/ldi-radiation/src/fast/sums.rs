//! The two ways to sum optical depths: in floats, or in fixed-point integers called counts.
//!
//! Counts add without rounding, so τ+ is exactly a ray's total τ minus τ−, and needs no march of its
//! own. In floats, that difference would lose the digits of thin gas that lies below thick gas of the
//! same velocity.

use ldi_simd::Lanes;

/// The fixed-point scale: the number of counts in an optical depth of 1. The 8-bin path uses a smaller
/// scale for a thick ray.
pub(super) const COUNTS: f32 = (1 << 16) as f32;
const RANGE: f32 = (1u32 << 31) as f32;
/// The node opacity, in counts, above which the shares must be added with `Wrapping`. A node's two
/// shares may be 40 times its opacity, though they cancel against the shares of its neighbours.
pub(super) const THICKEST_NODE: f32 = RANGE / 48.0;

/// The largest total opacity for which a ray's τ cannot overflow, at a scale of `counts` per unit of
/// optical depth. A ray's τ is at most φ(0) = 0.565 times its total opacity.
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
    /// The variant that cannot overflow on a large term. It is for code that runs too rarely to need
    /// speed.
    type Careful: Sum;

    fn add<L: Lanes>(sum: L, term: L) -> L;
}

pub(super) struct Floats;
pub(super) struct Counts;
/// Like `Counts`, but reduces each term modulo 2³² first, so that a term may have any size. For terms
/// within the range of `Counts`, both give the same bits.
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
        // Adding and then subtracting this constant rounds a float to an integer.
        let rounder = L::splat(1.5 * (1 << 23) as f32);
        let turns = term.mul_add(L::splat(0.5 / RANGE), rounder) - rounder;
        Counts::add(sum, turns.mul_add(L::splat(-2.0 * RANGE), term))
    }
}

/// Converts `counts` to THIN·τ, and adds `start`. `per_count` is the value of one count in THIN·τ.
#[inline(always)]
pub(super) fn depth_of<L: Lanes>(counts: L, per_count: L, start: L) -> L {
    counts.count_to_float().mul_add(per_count, start)
}

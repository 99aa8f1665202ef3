//! The operations that a kernel can use on a vector. Every lane is computed alone and in the same way, so that a
//! result never depends on which lane a cell falls in.

use std::ops::{Add, Div, Mul, Sub};

use crate::powers::ExponentTable;

/// Some lanes of `f32`, in one register or several.
pub trait Lanes: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    const LANES: usize;
    type Octet: Octet;

    fn splat(value: f32) -> Self;
    /// Reads the start of `from`. Panics if it is too short.
    fn load(from: &[f32]) -> Self;
    /// Writes the start of `to`. Panics if it is too short.
    fn store(self, to: &mut [f32]);
    /// `self * factor + addend`, fused in every set but the portable one.
    fn mul_add(self, factor: Self, addend: Self) -> Self;

    // A lane can also hold a count, which is the bits of an `i32`. Loads and stores keep them.

    /// Rounds to the nearest count. The value must be below 2³¹ in magnitude.
    fn to_count(self) -> Self;
    /// The value of a count.
    fn count_to_float(self) -> Self;
    /// Wrapping addition and subtraction of counts.
    fn add_count(self, other: Self) -> Self;
    fn sub_count(self, other: Self) -> Self;
}

/// Lanes with the operations that the fast approximation of a power needs.
pub trait Powers: Lanes + Div<Output = Self> {
    /// Writes a value from 2 to 2³³ as m·4^k, with m in [2, 8), and returns m.
    fn mantissa(self) -> Self;
    /// The table's entry for k, where the value is m·4^k. Unless `DEEP`, the entry must be in the
    /// table's first half.
    fn look_up<const DEEP: bool>(self, table: &ExponentTable) -> Self;
    /// `sums` plus the products of `self` and `factor`, folded into eight lanes.
    fn fold_products(self, factor: Self, sums: Option<Self::Octet>) -> Self::Octet;
}

/// One register.
pub trait Vector: Powers {
    /// `addend - self * factor`.
    fn negated_mul_add(self, factor: Self, addend: Self) -> Self;
    /// The lesser; NaN if `other` is.
    fn min(self, other: Self) -> Self;
    /// The greater; NaN if `other` is.
    fn max(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn floor(self) -> Self;
    /// `if self < limit { then } else { otherwise }`.
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self;
    /// Writes whole numbers as integers.
    fn store_whole(self, to: &mut [i32]);

    /// Bit i is set if lane i is below the limit's.
    #[inline(always)]
    fn bits_below(self, limit: Self) -> u32 {
        let mut lanes = [0.0; 16];
        self.if_below(limit, Self::splat(1.0), Self::splat(0.0)).store(&mut lanes);
        (0..Self::LANES).fold(0, |bits, lane| bits | u32::from(lanes[lane] > 0.0) << lane)
    }

    // A register is also one or two octets, each of which can hold a node's eight frequency bins.
    // The provided methods are those of a single octet.

    /// Octet i is the start of `from(i)`.
    #[inline(always)]
    fn load_octets<'a>(from: impl Fn(usize) -> &'a [f32]) -> Self {
        Self::load(from(0))
    }
    /// Writes one of the octets to the start of `to`.
    #[inline(always)]
    fn store_octet(self, _octet: usize, to: &mut [f32]) {
        self.store(to);
    }
    /// Every lane of octet i is `values[first + i]`. `first` is a multiple of the number of octets,
    /// and the length of `values` a multiple of 16.
    #[inline(always)]
    fn splat_octets(values: &[f32], first: usize) -> Self {
        Self::splat(values[first])
    }
    /// Lane k is the total of `values[8k..8k + 8]`, added in the same order in every lane.
    fn totals(values: &[f32]) -> Self;
}

/// A register of eight lanes.
pub trait Octet: Vector<Octet = Self> {
    /// The lower four lanes of this, and the upper four of `other`.
    fn with_upper_half_of(self, other: Self) -> Self;
    /// A power to within 11%, since a float's bits are nearly its logarithm. See `rough_offset`.
    fn rough_power(self, exponent: Self, offset: Self) -> Self;
}

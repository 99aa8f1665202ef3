//! What a kernel may ask of a vector. Every lane is computed alone and in the same way, so that a
//! result never depends on which lane a cell falls in.

use std::ops::{Add, Div, Mul, Sub};

/// The vector types of one instruction set.
pub trait Simd {
    /// The widest register.
    type Vector: Vector;
    type Octet: Octet;
    type Lanes24: Lanes<Octet = Self::Octet>;
    type Lanes32: Lanes<Octet = Self::Octet>;
}

/// Some lanes of `f32`, in one register or several.
pub trait Lanes: Copy + Add<Output = Self> + Mul<Output = Self> {
    const LANES: usize;
    type Octet: Octet;

    fn splat(value: f32) -> Self;
    /// Reads the start of `from`. Panics if it is too short.
    fn load(from: &[f32]) -> Self;
    /// Writes the start of `to`. Panics if it is too short.
    fn store(self, to: &mut [f32]);
    /// Writes two values in an order that only `load_both` knows, and that keeps registers aligned.
    #[inline(always)]
    fn store_both(self, other: Self, to: &mut [f32]) {
        self.store(to);
        other.store(&mut to[Self::LANES..]);
    }
    #[inline(always)]
    fn load_both(from: &[f32]) -> (Self, Self) {
        (Self::load(from), Self::load(&from[Self::LANES..]))
    }
    /// `self * factor + addend`, fused where the processor can.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    /// `addend - self * factor`.
    fn negated_mul_add(self, factor: Self, addend: Self) -> Self;
    /// The m of m·2^e, in [1, 2).
    fn mantissa(self) -> Self;
    /// The table's entry for the e of m·2^e, which must be from 1 to 32.
    fn octave(self, table: &OctaveTable) -> Self;
    /// Eight lanes with the same total.
    fn fold(self) -> Self::Octet;
}

/// One register.
pub trait Vector: Lanes + Sub<Output = Self> + Div<Output = Self> {
    /// The lesser; `other` if either is NaN.
    fn min(self, other: Self) -> Self;
    /// The greater; `other` if either is NaN.
    fn max(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn floor(self) -> Self;
    /// `if self < limit { then } else { otherwise }`.
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self;
    /// Writes whole numbers as integers.
    fn store_whole(self, to: &mut [i32]);
}

/// A register of eight lanes.
pub trait Octet: Vector {
    /// Lane k is the total of `values[8k..8k + 8]`, always added in the same order.
    fn totals(values: &[f32; 64]) -> Self;
}

/// A geometric sequence over the 32 octaves from 2 to 2³³.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct OctaveTable {
    pub(crate) entries: [f32; 32],
    /// ratio^(8k), twice over, for processors that look up only eight entries at once.
    pub(crate) strides: [f32; 8],
}

impl OctaveTable {
    /// `first` for [2, 4), and `ratio` times as much for each octave above.
    pub fn new(first: f64, ratio: f64) -> Self {
        Self {
            entries: std::array::from_fn(|k| (first * ratio.powi(k as i32)) as f32),
            strides: std::array::from_fn(|k| ratio.powi(8 * (k as i32 % 4)) as f32),
        }
    }
}

pub(crate) const MANTISSA_BITS: u32 = 0x007f_ffff;
pub(crate) const ONE_BITS: u32 = 0x3f80_0000;

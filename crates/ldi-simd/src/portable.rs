//! Plain arrays, for any processor. No product is fused, so the arithmetic is the same on all.

use crate::pair::Pair;
use crate::powers::{ExponentTable, MANTISSA_BITS};
use crate::traits::{Lanes, Octet, Powers, Vector};
use crate::window::Simd;

pub(crate) struct Portable;

impl Simd for Portable {
    type Vector = Array;
    type Octet = Array;
    type Lanes16 = Pair<Array, Array>;
    type Lanes24 = Pair<Pair<Array, Array>, Array>;
    type Lanes32 = Pair<Self::Lanes24, Array>;

    #[inline(never)]
    fn apart(work: impl FnOnce()) {
        work()
    }
}

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Array([f32; 8]);

/// An `Array` whose lane `$k` is `$value`.
macro_rules! lanes {
    ($k:ident => $value:expr) => {{
        let mut lanes = [0.0; 8];
        for ($k, lane) in lanes.iter_mut().enumerate() {
            *lane = $value;
        }
        Array(lanes)
    }};
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl std::ops::$trait for Array {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                lanes!(k => self.0[k].$method(other.0[k]))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Lanes for Array {
    const LANES: usize = 8;
    type Octet = Self;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self([value; 8])
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        let from = &from[..8];
        lanes!(k => from[k])
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        to[..8].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }

    #[inline(always)]
    fn to_count(self) -> Self {
        // A cast saturates, and is not vectorised. Adding this leaves a whole number in the low bits.
        const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
        let (rounder, half_word) = (Self::splat(ROUNDER), Self::splat(65536.0));
        let high = self * Self::splat(1.0 / 65536.0) + rounder;
        let low = self - (high - rounder) * half_word + rounder;
        let word =
            |high: u32, low: u32| (high << 16).wrapping_add(low).wrapping_sub(ROUNDER.to_bits());
        lanes!(k => f32::from_bits(word(high.0[k].to_bits(), low.0[k].to_bits())))
    }

    #[inline(always)]
    fn count_to_float(self) -> Self {
        lanes!(k => self.0[k].to_bits() as i32 as f32)
    }

    #[inline(always)]
    fn add_count(self, other: Self) -> Self {
        lanes!(k => f32::from_bits(self.0[k].to_bits().wrapping_add(other.0[k].to_bits())))
    }

    #[inline(always)]
    fn sub_count(self, other: Self) -> Self {
        lanes!(k => f32::from_bits(self.0[k].to_bits().wrapping_sub(other.0[k].to_bits())))
    }
}

impl Powers for Array {
    #[inline(always)]
    fn mantissa(self) -> Self {
        lanes!(k => f32::from_bits(self.0[k].to_bits() & MANTISSA_BITS))
    }

    #[inline(always)]
    fn look_up<const DEEP: bool>(self, table: &ExponentTable) -> Self {
        lanes!(k => table.entries[(self.0[k].to_bits() >> 24) as usize % 16])
    }

    #[inline(always)]
    fn fold_products(self, factor: Self, sums: Option<Self>) -> Self {
        match sums {
            Some(sums) => self.mul_add(factor, sums),
            None => self * factor,
        }
    }
}

impl Vector for Array {
    #[inline(always)]
    fn negated_mul_add(self, factor: Self, addend: Self) -> Self {
        addend - self * factor
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.if_below(other, self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        other.if_below(self, self, other)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        lanes!(k => self.0[k].abs())
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        lanes!(k => self.0[k].sqrt())
    }

    #[inline(always)]
    fn floor(self) -> Self {
        lanes!(k => self.0[k].floor())
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        lanes!(k => if self.0[k] < limit.0[k] { then.0[k] } else { otherwise.0[k] })
    }

    #[inline(always)]
    fn store_whole(self, to: &mut [i32]) {
        for (to, lane) in to[..8].iter_mut().zip(self.0) {
            *to = lane as i32;
        }
    }

    #[inline(always)]
    fn totals(values: &[f32]) -> Self {
        let values = &values[..64];
        lanes!(k => values[8 * k..8 * k + 8].iter().sum())
    }
}

impl Octet for Array {
    #[inline(always)]
    fn with_upper_half_of(self, other: Self) -> Self {
        lanes!(k => if k < 4 { self.0[k] } else { other.0[k] })
    }

    #[inline(always)]
    fn rough_power(self, exponent: Self, offset: Self) -> Self {
        lanes!(k => f32::from_bits((self.0[k].to_bits() as i32 as f32 * exponent.0[k] + offset.0[k]) as i32 as u32))
    }
}

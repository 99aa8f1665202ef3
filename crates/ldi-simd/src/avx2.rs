//! Eight lanes on AVX2 with FMA.

use std::arch::x86_64::*;

use crate::pair::Pair;
use crate::powers::{ExponentTable, MANTISSA_BITS};
use crate::traits::{Lanes, Octet, Powers, Vector};
use crate::window::{Simd, Triple};

/// Calls intrinsics that take only registers.
macro_rules! registers {
    ($call:expr) => {
        // SAFETY: the type exists only in work that was dispatched on its features.
        unsafe { $call }
    };
}

macro_rules! operators {
    ($type:ty: $($trait:ident $method:ident $intrinsic:ident,)*) => {$(
        impl std::ops::$trait for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(registers!($intrinsic(self.0, other.0)))
            }
        }
    )*};
}

pub(crate) use {operators, registers};

pub(crate) struct Avx2;

impl Simd for Avx2 {
    type Vector = F32x8;
    type Octet = F32x8;
    type Lanes16 = Pair<F32x8, F32x8>;
    type Lanes24 = Triple<Self::Vector>;
    type Lanes32 = Pair<Pair<Self::Vector, Self::Vector>, Pair<Self::Vector, Self::Vector>>;

    #[inline(always)]
    fn apart(work: impl FnOnce()) {
        #[inline(never)]
        #[target_feature(enable = "avx2,fma")]
        fn run(work: impl FnOnce()) {
            work()
        }
        // SAFETY: the type exists only in work that was dispatched on these features.
        unsafe { run(work) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct F32x8(pub(crate) __m256);

operators!(F32x8:
    Add add _mm256_add_ps, Sub sub _mm256_sub_ps, Mul mul _mm256_mul_ps, Div div _mm256_div_ps,);

impl Lanes for F32x8 {
    const LANES: usize = 8;
    type Octet = Self;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(registers!(_mm256_set1_ps(value)))
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        // SAFETY: the features were detected, and slicing checks the length.
        Self(unsafe { _mm256_loadu_ps(from[..8].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        // SAFETY: the features were detected, and slicing checks the length.
        unsafe { _mm256_storeu_ps(to[..8].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(registers!(_mm256_fmadd_ps(self.0, factor.0, addend.0)))
    }

    #[inline(always)]
    fn to_count(self) -> Self {
        Self(registers!(_mm256_castsi256_ps(_mm256_cvtps_epi32(self.0))))
    }

    #[inline(always)]
    fn count_to_float(self) -> Self {
        Self(registers!(_mm256_cvtepi32_ps(_mm256_castps_si256(self.0))))
    }

    #[inline(always)]
    fn add_count(self, other: Self) -> Self {
        let (ours, theirs) =
            registers!((_mm256_castps_si256(self.0), _mm256_castps_si256(other.0)));
        Self(registers!(_mm256_castsi256_ps(_mm256_add_epi32(ours, theirs))))
    }

    #[inline(always)]
    fn sub_count(self, other: Self) -> Self {
        let (ours, theirs) =
            registers!((_mm256_castps_si256(self.0), _mm256_castps_si256(other.0)));
        Self(registers!(_mm256_castsi256_ps(_mm256_sub_epi32(ours, theirs))))
    }
}

impl Powers for F32x8 {
    #[inline(always)]
    fn mantissa(self) -> Self {
        let keep = Self::splat(f32::from_bits(MANTISSA_BITS));
        Self(registers!(_mm256_and_ps(self.0, keep.0)))
    }

    #[inline(always)]
    fn look_up<const DEEP: bool>(self, table: &ExponentTable) -> Self {
        let bits = registers!(_mm256_castps_si256(self.0));
        let (entries, strides) = (Self::load(&table.entries).0, Self::load(&table.strides).0);
        let entry =
            Self(registers!(_mm256_permutevar8x32_ps(entries, _mm256_srli_epi32::<24>(bits))));
        match DEEP {
            true => {
                entry
                    * Self(registers!(_mm256_permutevar_ps(strides, _mm256_srli_epi32::<27>(bits))))
            }
            false => entry,
        }
    }

    #[inline(always)]
    fn fold_products(self, factor: Self, sums: Option<Self>) -> Self {
        match sums {
            Some(sums) => self.mul_add(factor, sums),
            None => self * factor,
        }
    }
}

impl Vector for F32x8 {
    #[inline(always)]
    fn negated_mul_add(self, factor: Self, addend: Self) -> Self {
        Self(registers!(_mm256_fnmadd_ps(self.0, factor.0, addend.0)))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(registers!(_mm256_min_ps(self.0, other.0)))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(registers!(_mm256_max_ps(self.0, other.0)))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(registers!(_mm256_andnot_ps(Self::splat(-0.0).0, self.0)))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(registers!(_mm256_sqrt_ps(self.0)))
    }

    #[inline(always)]
    fn floor(self) -> Self {
        Self(registers!(_mm256_floor_ps(self.0)))
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        let below = registers!(_mm256_cmp_ps::<_CMP_LT_OQ>(self.0, limit.0));
        Self(registers!(_mm256_blendv_ps(otherwise.0, then.0, below)))
    }

    #[inline(always)]
    fn bits_below(self, limit: Self) -> u32 {
        registers!(_mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(self.0, limit.0))) as u32
    }

    #[inline(always)]
    fn store_whole(self, to: &mut [i32]) {
        // SAFETY: the features were detected, and slicing checks the length.
        unsafe { _mm256_storeu_si256(to[..8].as_mut_ptr().cast(), _mm256_cvttps_epi32(self.0)) }
    }

    #[inline(always)]
    fn totals(values: &[f32]) -> Self {
        let values = &values[..64];
        let (low, high) = (Self::half_totals(&values[..32]), Self::half_totals(&values[32..]));
        low.with_upper_half_of(high)
            + Self(registers!(_mm256_permute2f128_ps::<0x21>(low.0, high.0)))
    }
}

impl Octet for F32x8 {
    #[inline(always)]
    fn with_upper_half_of(self, other: Self) -> Self {
        Self(registers!(_mm256_blend_ps::<0xf0>(self.0, other.0)))
    }

    #[inline(always)]
    fn rough_power(self, exponent: Self, offset: Self) -> Self {
        let bits = Self(registers!(_mm256_cvtepi32_ps(_mm256_castps_si256(self.0))));
        let result = bits.mul_add(exponent, offset);
        Self(registers!(_mm256_castsi256_ps(_mm256_cvttps_epi32(result.0))))
    }
}

impl F32x8 {
    /// The totals of four octets' lower halves, then those of their upper halves.
    #[inline(always)]
    fn half_totals(values: &[f32]) -> Self {
        let (low, high) = (Self::pair_sums(values).0, Self::pair_sums(&values[16..]).0);
        Self(registers!(_mm256_blend_ps::<0xcc>(low, high)))
            + Self(registers!(_mm256_shuffle_ps::<0x4e>(low, high)))
    }

    /// In each half, a₀ + a₂, b₀ + b₂, a₁ + a₃ and b₁ + b₃ of two octets a and b.
    #[inline(always)]
    fn pair_sums(values: &[f32]) -> Self {
        let (a, b) = (Self::load(values).0, Self::load(&values[8..]).0);
        Self(registers!(_mm256_unpacklo_ps(a, b))) + Self(registers!(_mm256_unpackhi_ps(a, b)))
    }
}

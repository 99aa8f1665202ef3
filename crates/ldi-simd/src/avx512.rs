//! Sixteen lanes on AVX-512 F, VL and DQ: every such processor from Skylake-SP and Zen 4 on.

use std::arch::x86_64::*;

use crate::avx2::{F32x8, operators, registers};
use crate::pair::Pair;
use crate::powers::{ExponentTable, MANTISSA_BITS};
use crate::traits::{Lanes, Octet, Powers, Vector};
use crate::window::{Plain, Simd, Window};

pub(crate) struct Avx512;

impl Simd for Avx512 {
    type Vector = F32x16;
    type Octet = F32x8;
    type Lanes16 = F32x16;
    type Lanes24 = Pair<F32x16, F32x8>;
    type Lanes32 = Pair<F32x16, F32x16>;

    #[inline(always)]
    fn apart(work: impl FnOnce()) {
        #[inline(never)]
        #[target_feature(enable = "avx2,fma,avx512f,avx512vl,avx512dq")]
        fn run(work: impl FnOnce()) {
            work()
        }
        // SAFETY: the type exists only in work that was dispatched on these features.
        unsafe { run(work) }
    }
}

impl Plain for F32x16 {}
impl Plain for Pair<F32x16, F32x16> {}

impl Window for Pair<F32x16, F32x8> {
    type Core = F32x16;

    #[inline(always)]
    fn split(self) -> (F32x16, Option<F32x8>) {
        let (first, rest) =
            registers!((_mm512_castps_si512(self.0.0), _mm256_castps_si256(self.1.0)));
        let core = registers!(_mm512_alignr_epi32::<4>(_mm512_castsi256_si512(rest), first));
        let lowest = F32x8(registers!(_mm512_castps512_ps256(self.0.0)));
        (F32x16(registers!(_mm512_castsi512_ps(core))), Some(lowest.with_upper_half_of(self.1)))
    }

    fn lane_before_split(place: usize) -> usize {
        // In groups of four lanes.
        [1, 2, 3, 4, 0, 5].get(place / 4).map_or(place, |group| 4 * group + place % 4)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct F32x16(pub(crate) __m512);

operators!(F32x16:
    Add add _mm512_add_ps, Sub sub _mm512_sub_ps, Mul mul _mm512_mul_ps, Div div _mm512_div_ps,);

impl Lanes for F32x16 {
    const LANES: usize = 16;
    type Octet = F32x8;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(registers!(_mm512_set1_ps(value)))
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        // SAFETY: the features were detected, and slicing checks the length.
        Self(unsafe { _mm512_loadu_ps(from[..16].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        // SAFETY: the features were detected, and slicing checks the length.
        unsafe { _mm512_storeu_ps(to[..16].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(registers!(_mm512_fmadd_ps(self.0, factor.0, addend.0)))
    }

    #[inline(always)]
    fn to_count(self) -> Self {
        Self(registers!(_mm512_castsi512_ps(_mm512_cvtps_epi32(self.0))))
    }

    #[inline(always)]
    fn count_to_float(self) -> Self {
        Self(registers!(_mm512_cvtepi32_ps(_mm512_castps_si512(self.0))))
    }

    #[inline(always)]
    fn add_count(self, other: Self) -> Self {
        let (ours, theirs) =
            registers!((_mm512_castps_si512(self.0), _mm512_castps_si512(other.0)));
        Self(registers!(_mm512_castsi512_ps(_mm512_add_epi32(ours, theirs))))
    }

    #[inline(always)]
    fn sub_count(self, other: Self) -> Self {
        let (ours, theirs) =
            registers!((_mm512_castps_si512(self.0), _mm512_castps_si512(other.0)));
        Self(registers!(_mm512_castsi512_ps(_mm512_sub_epi32(ours, theirs))))
    }
}

impl Powers for F32x16 {
    #[inline(always)]
    fn mantissa(self) -> Self {
        let keep = Self::splat(f32::from_bits(MANTISSA_BITS));
        Self(registers!(_mm512_and_ps(self.0, keep.0)))
    }

    #[inline(always)]
    fn look_up<const DEEP: bool>(self, table: &ExponentTable) -> Self {
        let index = registers!(_mm512_srli_epi32::<24>(_mm512_castps_si512(self.0)));
        Self(registers!(_mm512_permutexvar_ps(index, Self::load(&table.entries).0)))
    }

    #[inline(always)]
    fn fold_products(self, factor: Self, sums: Option<Self::Octet>) -> Self::Octet {
        let products = (self * factor).0;
        let folded = F32x8(registers!(_mm512_castps512_ps256(products)))
            + F32x8(registers!(_mm512_extractf32x8_ps::<1>(products)));
        match sums {
            Some(sums) => sums + folded,
            None => folded,
        }
    }
}

impl Vector for F32x16 {
    #[inline(always)]
    fn negated_mul_add(self, factor: Self, addend: Self) -> Self {
        Self(registers!(_mm512_fnmadd_ps(self.0, factor.0, addend.0)))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(registers!(_mm512_min_ps(self.0, other.0)))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(registers!(_mm512_max_ps(self.0, other.0)))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(registers!(_mm512_abs_ps(self.0)))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(registers!(_mm512_sqrt_ps(self.0)))
    }

    #[inline(always)]
    fn floor(self) -> Self {
        Self(registers!(_mm512_roundscale_ps::<{ _MM_FROUND_FLOOR | _MM_FROUND_NO_EXC }>(self.0)))
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        let below = registers!(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(self.0, limit.0));
        Self(registers!(_mm512_mask_blend_ps(below, otherwise.0, then.0)))
    }

    #[inline(always)]
    fn bits_below(self, limit: Self) -> u32 {
        registers!(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(self.0, limit.0)).into()
    }

    #[inline(always)]
    fn store_whole(self, to: &mut [i32]) {
        // SAFETY: the features were detected, and slicing checks the length.
        unsafe { _mm512_storeu_si512(to[..16].as_mut_ptr().cast(), _mm512_cvttps_epi32(self.0)) }
    }

    #[inline(always)]
    fn load_octets<'a>(from: impl Fn(usize) -> &'a [f32]) -> Self {
        let (low, high) = (F32x8::load(from(0)).0, F32x8::load(from(1)).0);
        Self(registers!(_mm512_insertf32x8::<1>(_mm512_castps256_ps512(low), high)))
    }

    #[inline(always)]
    fn store_octet(self, octet: usize, to: &mut [f32]) {
        match octet {
            0 => F32x8(registers!(_mm512_castps512_ps256(self.0))).store(to),
            _ => F32x8(registers!(_mm512_extractf32x8_ps::<1>(self.0))).store(to),
        }
    }

    #[inline(always)]
    fn splat_octets(values: &[f32], first: usize) -> Self {
        // The permutation reads an index modulo 16.
        let octets = registers!(_mm512_setr_epi32(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1));
        let lanes = registers!(_mm512_add_epi32(octets, _mm512_set1_epi32(first as i32)));
        Self(registers!(_mm512_permutexvar_ps(lanes, Self::load(&values[first & !15..]).0)))
    }

    /// Each octet is added up in the order of `F32x8::totals`, so both give the same bits.
    #[inline(always)]
    fn totals(values: &[f32]) -> Self {
        let (low, high) =
            (Self::quarter_totals(&values[..64]), Self::quarter_totals(&values[64..128]));
        let lower_halves =
            registers!(_mm512_setr_epi32(0, 8, 1, 9, 2, 10, 3, 11, 16, 24, 17, 25, 18, 26, 19, 27));
        let upper_halves = registers!(_mm512_add_epi32(lower_halves, _mm512_set1_epi32(4)));
        Self(registers!(_mm512_permutex2var_ps(low.0, lower_halves, high.0)))
            + Self(registers!(_mm512_permutex2var_ps(low.0, upper_halves, high.0)))
    }
}

impl F32x16 {
    /// Each quarter holds the totals of that quarter of four vectors.
    #[inline(always)]
    fn quarter_totals(values: &[f32]) -> Self {
        let (low, high) = (Self::pair_sums(values).0, Self::pair_sums(&values[32..]).0);
        Self(registers!(_mm512_shuffle_ps::<0x44>(low, high)))
            + Self(registers!(_mm512_shuffle_ps::<0xee>(low, high)))
    }

    /// In each quarter, a₀ + a₂, b₀ + b₂, a₁ + a₃ and b₁ + b₃ of two vectors a and b.
    #[inline(always)]
    fn pair_sums(values: &[f32]) -> Self {
        let (a, b) = (Self::load(values).0, Self::load(&values[16..]).0);
        Self(registers!(_mm512_unpacklo_ps(a, b))) + Self(registers!(_mm512_unpackhi_ps(a, b)))
    }
}

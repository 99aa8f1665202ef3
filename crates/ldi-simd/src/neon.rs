//! Eight lanes in two NEON registers, which every 64-bit ARM processor has.

use std::arch::aarch64::*;

use crate::pair::Pair;
use crate::powers::{ExponentTable, MANTISSA_BITS};
use crate::traits::{Lanes, Octet, Powers, Vector};
use crate::window::{Simd, Triple};

pub(crate) struct Neon;

impl Simd for Neon {
    type Vector = F32x4x2;
    type Octet = F32x4x2;
    type Lanes16 = Pair<F32x4x2, F32x4x2>;
    type Lanes24 = Triple<F32x4x2>;
    type Lanes32 = Pair<Pair<F32x4x2, F32x4x2>, Pair<F32x4x2, F32x4x2>>;

    #[inline(never)]
    fn apart(work: impl FnOnce()) {
        work()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct F32x4x2([float32x4_t; 2]);

/// The vector whose half `$k` is `$value`, from intrinsics that take only registers.
macro_rules! halves {
    ($k:ident => $value:expr) => {
        // SAFETY: NEON is part of every aarch64 target that has the standard library.
        F32x4x2(unsafe {
            [
                {
                    let $k = 0;
                    $value
                },
                {
                    let $k = 1;
                    $value
                },
            ]
        })
    };
}

/// Methods that are one intrinsic.
macro_rules! methods {
    ($($method:ident($($other:ident)?) $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $method(self $(, $other: Self)?) -> Self {
            halves!(k => $intrinsic(self.0[k] $(, $other.0[k])?))
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$trait for F32x4x2 {
            type Output = Self;
            methods!($method(other) $intrinsic);
        }
    )*};
}

operators!(Add add vaddq_f32, Sub sub vsubq_f32, Mul mul vmulq_f32, Div div vdivq_f32);

impl Lanes for F32x4x2 {
    const LANES: usize = 8;
    type Octet = Self;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        halves!(_k => vdupq_n_f32(value))
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        let from = from[..8].as_ptr();
        // SAFETY: slicing checked the length.
        Self(unsafe { [vld1q_f32(from), vld1q_f32(from.add(4))] })
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        for (to, half) in to[..8].chunks_exact_mut(4).zip(self.0) {
            // SAFETY: the chunk has four values.
            unsafe { vst1q_f32(to.as_mut_ptr(), half) }
        }
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        halves!(k => vfmaq_f32(addend.0[k], self.0[k], factor.0[k]))
    }

    #[inline(always)]
    fn to_count(self) -> Self {
        halves!(k => vreinterpretq_f32_s32(vcvtnq_s32_f32(self.0[k])))
    }

    #[inline(always)]
    fn count_to_float(self) -> Self {
        halves!(k => vcvtq_f32_s32(vreinterpretq_s32_f32(self.0[k])))
    }

    #[inline(always)]
    fn add_count(self, other: Self) -> Self {
        let bits = vreinterpretq_s32_f32;
        halves!(k => vreinterpretq_f32_s32(vaddq_s32(bits(self.0[k]), bits(other.0[k]))))
    }

    #[inline(always)]
    fn sub_count(self, other: Self) -> Self {
        let bits = vreinterpretq_s32_f32;
        halves!(k => vreinterpretq_f32_s32(vsubq_s32(bits(self.0[k]), bits(other.0[k]))))
    }
}

impl Powers for F32x4x2 {
    #[inline(always)]
    fn mantissa(self) -> Self {
        halves!(k => vreinterpretq_f32_u32(
            vandq_u32(vreinterpretq_u32_f32(self.0[k]), vdupq_n_u32(MANTISSA_BITS))
        ))
    }

    /// NEON looks up bytes. A value's top byte is 64 + k, and its entry is the bytes 4k to 4k + 3.
    #[inline(always)]
    fn look_up<const DEEP: bool>(self, table: &ExponentTable) -> Self {
        const FOURS: u32 = 0x0404_0404;
        const FIRST: u32 = 0x0302_0100_u32.wrapping_sub(FOURS.wrapping_mul(64));
        let entries = table.entries.as_ptr().cast::<u8>();
        // SAFETY: the table has 16 floats, which are 64 bytes.
        let all = unsafe { [0, 16, 32, 48].map(|byte| vld1q_u8(entries.add(byte))) };
        halves!(k => {
            let top = vshrq_n_u32::<24>(vreinterpretq_u32_f32(self.0[k]));
            let bytes = vreinterpretq_u8_u32(vmlaq_n_u32(vdupq_n_u32(FIRST), top, FOURS));
            vreinterpretq_f32_u8(match DEEP {
                true => vqtbl4q_u8(uint8x16x4_t(all[0], all[1], all[2], all[3]), bytes),
                false => vqtbl2q_u8(uint8x16x2_t(all[0], all[1]), bytes),
            })
        })
    }

    #[inline(always)]
    fn fold_products(self, factor: Self, sums: Option<Self>) -> Self {
        match sums {
            Some(sums) => self.mul_add(factor, sums),
            None => self * factor,
        }
    }
}

impl Vector for F32x4x2 {
    methods!(min(other) vminq_f32, max(other) vmaxq_f32);
    methods!(abs() vabsq_f32, sqrt() vsqrtq_f32, floor() vrndmq_f32);

    #[inline(always)]
    fn negated_mul_add(self, factor: Self, addend: Self) -> Self {
        halves!(k => vfmsq_f32(addend.0[k], self.0[k], factor.0[k]))
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        halves!(k => vbslq_f32(vcltq_f32(self.0[k], limit.0[k]), then.0[k], otherwise.0[k]))
    }

    #[inline(always)]
    fn store_whole(self, to: &mut [i32]) {
        for (to, half) in to[..8].chunks_exact_mut(4).zip(self.0) {
            // SAFETY: the chunk has four values.
            unsafe { vst1q_s32(to.as_mut_ptr(), vcvtq_s32_f32(half)) }
        }
    }

    #[inline(always)]
    fn totals(values: &[f32]) -> Self {
        let values = &values[..64];
        let four = |octet: usize| {
            let [low, high] = Self::load(&values[8 * octet..]).0;
            // SAFETY: it takes only registers.
            unsafe { vaddq_f32(low, high) }
        };
        halves!(k => vpaddq_f32(
            vpaddq_f32(four(4 * k), four(4 * k + 1)),
            vpaddq_f32(four(4 * k + 2), four(4 * k + 3)),
        ))
    }
}

impl Octet for F32x4x2 {
    #[inline(always)]
    fn with_upper_half_of(self, other: Self) -> Self {
        Self([self.0[0], other.0[1]])
    }

    #[inline(always)]
    fn rough_power(self, exponent: Self, offset: Self) -> Self {
        let bits = halves!(k => vcvtq_f32_s32(vreinterpretq_s32_f32(self.0[k])));
        let result = bits.mul_add(exponent, offset);
        halves!(k => vreinterpretq_f32_s32(vcvtq_s32_f32(result.0[k])))
    }
}

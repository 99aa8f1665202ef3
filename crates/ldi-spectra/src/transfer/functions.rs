//! The exponential and the Gaussian in vectors, each to a relative error of a few 1e-6.

use std::f32::consts::{FRAC_2_SQRT_PI, LN_2, LOG2_E};

use ldi_simd::Vector;

/// The lanes of the widest vector.
pub(super) const MOST_LANES: usize = 16;
/// φ is taken as constant beyond this, where it is 1e-36 and about to leave the range of f32.
pub(super) const FARTHEST: f32 = 9.0;

/// Evaluates a polynomial. The coefficients are in ascending order, from the constant term.
#[inline(always)]
pub(super) fn polynomial<V: Vector, const N: usize>(x: V, coefficients: [f32; N]) -> V {
    // Even and odd powers are summed separately, so that the two dependency chains run in parallel.
    let (square, mut sums) = (x * x, [V::splat(0.0); 2]);
    for power in (0..N).rev() {
        let (sum, coefficient) = (&mut sums[power % 2], V::splat(coefficients[power]));
        *sum = if power + 2 >= N { coefficient } else { sum.mul_add(square, coefficient) };
    }
    sums[1].mul_add(x, sums[0])
}

/// 2^−n and q, such that e^−x = 2^−n (1 + q) and q is small. x lies between 0 and 87.
#[inline(always)]
fn split_exponential<V: Vector>(x: V) -> (V, V) {
    let octaves = x.mul_add(V::splat(LOG2_E), V::splat(0.5)).floor();
    let rest = octaves * V::splat(LN_2) - x;
    let series = [1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0];
    // The bits of 2^−n are the whole number (127 − n)·2²³.
    let (mut bits, mut powers) = ([0; MOST_LANES], [0.0; MOST_LANES]);
    ((V::splat(127.0) - octaves) * V::splat(8_388_608.0)).store_whole(&mut bits);
    for lane in 0..V::LANES {
        powers[lane] = f32::from_bits(bits[lane] as u32);
    }
    (V::load(&powers), rest * polynomial(rest, series))
}

/// 1 − e^−τ, for τ ≥ 0.
#[inline(always)]
pub(super) fn absorbed_share<V: Vector>(depth: V) -> V {
    let (power, rest) = split_exponential(depth.min(V::splat(40.0)));
    power.negated_mul_add(rest, V::splat(1.0) - power)
}

/// φ(y), for |y| ≤ [`FARTHEST`].
#[inline(always)]
pub(super) fn gaussian<V: Vector>(y: V) -> V {
    let (power, rest) = split_exponential(y * y);
    power.mul_add(rest, power) * V::splat(0.5 * FRAC_2_SQRT_PI)
}

/// φ(y), and its integral from |y| outward, with the sign of y.
#[inline(always)]
pub(super) fn gaussian_and_tail<V: Vector>(y: V) -> (V, V) {
    /// A least-squares fit of tail/(φ t) in t = 2/(2 + |y|), for |y| up to 9.5.
    const TAIL: [f32; 7] =
        [0.25024056, 0.2455503, 0.25202823, 0.026378938, 0.35566604, -0.3241935, 0.08055624];
    let (zero, two) = (V::splat(0.0), V::splat(2.0));
    let distance = y.abs().min(V::splat(FARTHEST));
    let (profile, t) = (gaussian(distance), two / (two + distance));
    let tail = profile * (t * polynomial(t, TAIL));
    (profile, y.if_below(zero, zero - tail, tail))
}

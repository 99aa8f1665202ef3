//! A fast approximation of the power (1 + τ)^−α: a table over the exponent, and a rational function
//! of the mantissa.

use std::f64::consts::PI;

use ldi_simd::{ExponentTable, Octet, Powers, rough_offset};

/// The value of t for optically thin gas. The kernel stores t = THIN·(1 + τ) in place of 1 + τ, so that
/// rounding cannot take t below the range of an `ExponentTable`.
pub(super) const THIN: f32 = 4.0;

/// Approximates Δx (t/THIN)^−α, where Δx is the frequency step. The result is a table entry for the
/// exponent of t, times a ratio of polynomials in the mantissa of t.
#[derive(Clone)]
pub(super) struct PowerLaw<const DEGREE: usize> {
    exponents: ExponentTable,
    /// The ratio is evaluated as this constant plus a proper fraction, which saves one multiplication.
    whole: f32,
    /// Coefficients, from the constant term up. Both polynomials are monic, and the numerator is one
    /// degree lower, so its last entry is unused.
    numerator: [f32; DEGREE],
    denominator: [f32; DEGREE],
    exponent: f32,
}

/// Converts a weight to the offset that `PowerLaw::rough` takes.
pub(super) fn rough_weight(weight: f64, alpha: f64, bins_per_width: f64) -> f64 {
    f64::from(rough_offset(-alpha as f32, THIN, (weight / bins_per_width) as f32))
}

impl<const DEGREE: usize> PowerLaw<DEGREE> {
    pub fn new(alpha: f64, bins_per_width: f64) -> Self {
        // Interpolate at Chebyshev nodes in the logarithm of the mantissa. They are stretched to both
        // ends of its range, so that the result is continuous. The middle node is THIN, so that the
        // result is exact for thin gas.
        let count = 2 * DEGREE + 1;
        let chebyshev = |k: usize| (PI * (k as f64 + 0.5) / count as f64).cos();
        let points: Vec<f64> =
            (0..count).map(|k| (2.0 + chebyshev(k) / chebyshev(0)).exp2()).collect();
        let (above, below) = interpolate(&points, |mantissa| mantissa.powf(-alpha));
        let whole = above[DEGREE] / below[DEGREE];
        let rest: Vec<f64> = above.iter().zip(&below).map(|(a, b)| a - whole * b).collect();
        let scale = rest[DEGREE - 1] / below[DEGREE];
        let first = f64::from(THIN).powf(alpha) / bins_per_width * scale;
        Self {
            exponents: ExponentTable::new(first, 4f64.powf(-alpha)),
            whole: (whole / scale) as f32,
            numerator: std::array::from_fn(|k| (rest[k] / rest[DEGREE - 1]) as f32),
            denominator: std::array::from_fn(|k| (below[k] / below[DEGREE]) as f32),
            exponent: -alpha as f32,
        }
    }

    /// Returns `sums` plus `weight` times the power of `t`, as eight partial sums. `DEEP` must be set
    /// if any t may reach `ExponentTable::FIRST_HALF`. For smaller t, both settings give the same bits.
    #[inline(always)]
    pub fn weigh<P: Powers, const DEEP: bool>(
        &self,
        t: P,
        weight: P,
        sums: Option<P::Octet>,
    ) -> P::Octet {
        let (scale, ratio) = self.factors::<P, DEEP>(t);
        (scale * weight).fold_products(ratio, sums)
    }

    /// Two factors whose product is the power of `t`. `DEEP` is as in `weigh`.
    #[inline(always)]
    pub fn factors<P: Powers, const DEEP: bool>(&self, t: P) -> (P, P) {
        let mantissa = t.mantissa();
        let above = monic(&self.numerator[..DEGREE - 1], mantissa);
        let ratio = above / monic(&self.denominator, mantissa) + P::splat(self.whole);
        (t.look_up::<DEEP>(&self.exponents), ratio)
    }

    /// A `rough_weight` times the power of `t`, to within 11%, and exactly for thin gas.
    #[inline(always)]
    pub fn rough<O: Octet>(&self, t: O, weight: O) -> O {
        t.rough_power(O::splat(self.exponent), weight)
    }
}

#[inline(always)]
fn monic<P: Powers>(terms: &[f32], x: P) -> P {
    let mut value = x + P::splat(terms[terms.len() - 1]);
    for &term in terms.iter().rev().skip(1) {
        value = value.mul_add(x, P::splat(term));
    }
    value
}

/// The two polynomials, from the constant up, whose ratio is Thiele's continued fraction through
/// the function's values at the points.
fn interpolate(points: &[f64], function: impl Fn(f64) -> f64) -> (Vec<f64>, Vec<f64>) {
    let mut terms: Vec<f64> = points.iter().map(|&point| function(point)).collect();
    for order in 1..points.len() {
        for k in order..points.len() {
            terms[k] = (points[k] - points[order - 1]) / (terms[k] - terms[order - 1]);
        }
    }
    // From the innermost level out, above/below becomes term + (x − point)·below/above.
    let (mut above, mut below) = (vec![0.0; points.len()], vec![0.0; points.len()]);
    above[0] = 1.0;
    for (term, point) in terms.iter().zip(points).rev() {
        let times_x = std::iter::once(&0.0).chain(&below);
        let parts = above.iter().zip(&below).zip(times_x);
        let next =
            parts.map(|((above, below), raised)| term * above + raised - point * below).collect();
        below = std::mem::replace(&mut above, next);
    }
    (above, below)
}

#[cfg(test)]
mod tests {
    use ldi_simd::{InstructionSet, Lanes, Simd, Vectorized};

    use super::*;

    /// The narrow, shallow, wide and rough forms at one value of t.
    struct Forms<'a>(&'a PowerLaw<2>, &'a PowerLaw<3>, f64, f32);

    impl Vectorized for Forms<'_> {
        type Output = [f32; 4];

        #[inline(always)]
        fn run<S: Simd>(self) -> [f32; 4] {
            let Self(narrow, wide, alpha, t) = self;
            let (t, one, mut lanes) = (S::Octet::splat(t), S::Octet::splat(1.0), [0.0; 32]);
            narrow.weigh::<_, true>(t, one, None).store(&mut lanes);
            narrow.weigh::<_, false>(t, one, None).store(&mut lanes[8..]);
            wide.weigh::<_, true>(t, one, None).store(&mut lanes[16..]);
            narrow
                .rough(t, Lanes::splat(rough_weight(1.0, alpha, 3.0) as f32))
                .store(&mut lanes[24..]);
            [lanes[1], lanes[10], lanes[21], lanes[31]]
        }
    }

    #[test]
    fn every_form_follows_the_power_law_over_the_whole_table() {
        for alpha in [0.001, 0.2, 0.5, 0.65, 0.9, 0.999] {
            let (narrow, wide) = (PowerLaw::new(alpha, 3.0), PowerLaw::new(alpha, 3.0));
            for t in (0..3200).map(|step| (1.0 + step as f32 / 100.0).exp2()) {
                let exact = f64::from(t / THIN).powf(-alpha) / 3.0;
                for set in InstructionSet::available() {
                    let forms = set.run(Forms(&narrow, &wide, alpha, t));
                    let errors = forms.map(|form| (f64::from(form) / exact - 1.0).abs());
                    let fits = errors[0] < 4e-5 && errors[2] < 1e-6 && errors[3] < 0.11;
                    assert!(fits, "α = {alpha}, t = {t}, {}: {errors:?}", set.name());
                    assert!(t >= ExponentTable::FIRST_HALF || forms[0] == forms[1]);
                }
            }
        }
    }
}

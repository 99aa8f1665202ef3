//! What replaces exp, erf and the power in the inner loop.

use std::f64::consts::PI;

use ldi_simd::{Aligned, Lanes, OctaveTable};

use crate::kernel::{BINS_PER_WIDTH, profile};

/// The kernel keeps t = THIN·(1 + τ), which starts one octave into an `OctaveTable`.
pub(super) const THIN: f32 = 4.0;
pub(super) const WIDEST: usize = 32;

type Row = Aligned<[f32; WIDEST]>;

/// Functions over the bins around a node. Lane j is bin ⌊u⌋ + k, with k = j + 1 − width/2.
/// There is a row for each of `SUB_BINS` positions of u in its bin.
pub(super) struct Tables<const SUB_BINS: usize, const DEGREE: usize> {
    /// Below this change of u along a segment, in Doppler widths, the closed form cancels too much.
    pub gentle: f32,
    pub power: PowerLaw<DEGREE>,
    /// k.
    pub offsets: Row,
    pub shapes: [Shape; SUB_BINS],
    /// By the previous node's bin less this one's, plus width/2: ±1 in the bins between the two.
    pub between: [Row; 2 * WIDEST],
}

/// Straight lines in d, the distance of u from the middle of a sub-bin, in Doppler widths:
/// φ = profile + d·slope, and T = tail − d·profile. T is ∫φ up to x − u, less 1 where k > 0.
pub(super) struct Shape {
    pub profile: Row,
    pub slope: Row,
    pub tail: Row,
}

impl<const SUB_BINS: usize, const DEGREE: usize> Tables<SUB_BINS, DEGREE> {
    pub fn new(width: usize, gentle: f32, alpha: f64) -> Self {
        let half = (width / 2) as f64;
        let row = |value: &dyn Fn(f64) -> f64| {
            Aligned(std::array::from_fn(|lane| value(lane as f64 + 1.0 - half) as f32))
        };
        // Each line has the curve's mean over the sub-bin, so that its error has none.
        let curvature = (BINS_PER_WIDTH * SUB_BINS as f64).powi(-2) / 24.0;
        let shape = |sub_bin: usize| {
            let y = |k: f64| (k - (sub_bin as f64 + 0.5) / SUB_BINS as f64) / BINS_PER_WIDTH;
            let tail =
                |y: f64| -y.signum() * libm::erfc(y.abs()) / 2.0 - curvature * 2.0 * y * profile(y);
            Shape {
                profile: row(&|k| profile(y(k)) * (1.0 + curvature * (4.0 * y(k) * y(k) - 2.0))),
                slope: row(&|k| 2.0 * y(k) * profile(y(k))),
                tail: row(&|k| tail(y(k))),
            }
        };
        let between =
            |index: usize| row(&|k| f64::from(k > 0.0) - f64::from(k > index as f64 - half));
        Self {
            gentle,
            power: PowerLaw::new(alpha),
            offsets: row(&|k| k),
            shapes: std::array::from_fn(shape),
            between: std::array::from_fn(between),
        }
    }
}

/// Δx (t/THIN)^−α: a table over the octaves of t, times a polynomial in its mantissa.
pub(super) struct PowerLaw<const DEGREE: usize> {
    octaves: OctaveTable,
    /// From the constant up. The leading coefficient is in the table.
    monic: [f32; DEGREE],
}

impl<const DEGREE: usize> PowerLaw<DEGREE> {
    fn new(alpha: f64) -> Self {
        // Newton's interpolation at Chebyshev's points, stretched to the octave's ends so that the
        // result is continuous, and exact for thin gas.
        let chebyshev = |k: usize| (PI * (k as f64 + 0.5) / (DEGREE + 1) as f64).cos();
        let points: Vec<f64> =
            (0..=DEGREE).map(|k| 1.5 + 0.5 * chebyshev(k) / chebyshev(0)).collect();
        let mut terms: Vec<f64> = points.iter().map(|point| point.powf(-alpha)).collect();
        for order in 1..=DEGREE {
            for k in (order..=DEGREE).rev() {
                terms[k] = (terms[k] - terms[k - 1]) / (points[k] - points[k - order]);
            }
        }
        // From Newton's form to powers of the mantissa.
        for order in (0..DEGREE).rev() {
            for k in order..DEGREE {
                terms[k] -= points[order] * terms[k + 1];
            }
        }
        let first = terms[DEGREE] * (2.0 / f64::from(THIN)).powf(-alpha) / BINS_PER_WIDTH;
        Self {
            octaves: OctaveTable::new(first, 2f64.powf(-alpha)),
            monic: std::array::from_fn(|power| (terms[power] / terms[DEGREE]) as f32),
        }
    }

    /// A copy that the compiler can keep in registers through a loop.
    #[inline(always)]
    pub fn in_registers<W: Lanes>(&self) -> Weigher<W, DEGREE> {
        let mut monic = [W::splat(0.0); DEGREE];
        for (lanes, &coefficient) in monic.iter_mut().zip(&self.monic) {
            *lanes = W::splat(coefficient);
        }
        Weigher { octaves: self.octaves.clone(), monic }
    }
}

pub(super) struct Weigher<W, const DEGREE: usize> {
    octaves: OctaveTable,
    monic: [W; DEGREE],
}

impl<W: Lanes, const DEGREE: usize> Weigher<W, DEGREE> {
    /// Partial sums of `weight` times the power of `t`.
    #[inline(always)]
    pub fn weigh(&self, (t, weight): (W, W)) -> W::Octet {
        let mantissa = t.mantissa();
        let mut polynomial = mantissa + self.monic[DEGREE - 1];
        for power in (0..DEGREE - 1).rev() {
            polynomial = polynomial.mul_add(mantissa, self.monic[power]);
        }
        (polynomial * (t.octave(&self.octaves) * weight)).fold()
    }
}

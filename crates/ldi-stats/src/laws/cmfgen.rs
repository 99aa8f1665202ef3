//! CMFGEN's law for the volume filling factor: 1/f_cl = f∞ + (1 − f∞) exp(−u/v_cl).
//!
//! This is the law `EXPO` of its `set_abund_clump.f`. With two parameters u is the speed v. With six it is ln(1 + exp(s (v − v_start)))/s.

use super::fastwind::Fastwind;
use super::points::Points;
use crate::minimum::minimum;
use crate::value::Missing;

/// v_cl is sought within this factor of the speed at the grid's edge.
const SEARCH_FACTOR: f64 = 1e3;
/// With less clumping than this, no v_cl fits better than another.
const WEAKEST_CLUMPING: f64 = 1.001;
/// The range of s·v∞. CMFGEN's exp(s (v − v_start)) overflows beyond an argument of 709.
const SHARPNESS: [f64; 2] = [3.0, 300.0];
/// The e-foldings that the delayed law may have at v = 0. The photosphere then keeps f_cl below 1.02.
const MOST_E_FOLDINGS_AT_REST: f64 = 0.02;

/// The law of two parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cmfgen {
    pub f_inf: f64,
    /// In cm/s.
    pub v_cl: f64,
    /// The rms of 1/f_cl about the law.
    pub rms: f64,
}

/// The law with a delayed onset. Speeds are in cm/s.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DelayedCmfgen {
    pub f_inf: f64,
    pub v_cl: f64,
    pub v_start: f64,
    /// The reciprocal of the sharpness s.
    pub onset_width: f64,
    /// The rms of f_cl about the law.
    pub rms: f64,
}

impl Cmfgen {
    /// Fits the law by least squares in ln f_cl, with f∞ fixed at 1/`f_cl`.
    pub(super) fn fit(points: &Points, f_cl: f64) -> Result<Self, Missing> {
        if f_cl < WEAKEST_CLUMPING {
            return Err(Missing::Smooth);
        }
        let law = |log_speed: f64| Self { f_inf: 1.0 / f_cl, v_cl: log_speed.exp(), rms: 0.0 };
        let edge = points.edge_speed();
        let range = [(edge / SEARCH_FACTOR).ln(), (edge * SEARCH_FACTOR).ln()];
        let best = law(minimum(range, |log_speed| {
            let trial = law(log_speed);
            points.log_misfit(|v| trial.clumping(v))
        }));
        Ok(Self {
            rms: points.rms(|point| 1.0 / point.f_cl - 1.0 / best.clumping(point.v)),
            ..best
        })
    }

    /// f_cl where the mean wind has the speed `v`, in cm/s. Infalling gas is smooth.
    pub fn clumping(&self, v: f64) -> f64 {
        clumping(self.f_inf, v.max(0.0) / self.v_cl)
    }
}

impl DelayedCmfgen {
    /// Fits the law by least squares in ln f_cl, starting from the linear ramp.
    pub(super) fn fit(points: &Points, linear: &Fastwind) -> Self {
        let (ramp, v_inf) = (linear.f_cl, linear.v_inf);
        let law = |[f_cl, v_start, log_v_cl, log_sharpness]: [f64; 4]| {
            let (v_cl, onset_width) = (v_inf * log_v_cl.exp(), v_inf / log_sharpness.exp());
            // An earlier start would clump the code's hydrostatic layers too.
            let earliest =
                -onset_width * (MOST_E_FOLDINGS_AT_REST * v_cl / onset_width).exp_m1().ln();
            let v_start = earliest.max(v_inf * v_start);
            Self { f_inf: 1.0 / f_cl, v_cl, v_start, onset_width, rms: 0.0 }
        };
        let rise = (ramp.v_max - ramp.v_start) / (2.0 + ramp.outer.ln());
        let start = [ramp.outer, ramp.v_start, rise.ln(), 4.0];
        let bounds = [
            [1.0, points.largest_clumping()],
            [0.0, points.edge_speed() / v_inf],
            [-SEARCH_FACTOR.ln(), 0.0],
            SHARPNESS.map(f64::ln),
        ];
        let best = law(points.fit(start, bounds, |at| {
            let trial = law(at);
            move |v| trial.clumping(v)
        }));
        Self { rms: points.rms(|point| point.f_cl - best.clumping(point.v)), ..best }
    }

    /// f_cl where the mean wind has the speed `v`, in cm/s.
    pub fn clumping(&self, v: f64) -> f64 {
        let delayed = self.onset_width * ((v - self.v_start) / self.onset_width).exp().ln_1p();
        clumping(self.f_inf, delayed / self.v_cl)
    }
}

fn clumping(f_inf: f64, e_foldings: f64) -> f64 {
    1.0 / (f_inf + (1.0 - f_inf) * (-e_foldings).exp())
}

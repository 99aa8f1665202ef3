//! PoWR's law: the density contrast rises from 1 at v₁ to D at v₂ along half a cosine, as its
//! `clump_struct.f` evaluates `DENSCON D VELO v₁ v₂`.

use std::f64::consts::PI;

use super::fastwind::Fastwind;
use super::points::Points;
use super::ramp::rise;

/// The least v₂ − v₁, in units of the speed at the grid's edge. The two then differ in four digits.
const SHORTEST_RISE: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Powr {
    pub d: f64,
    /// v₁ and v₂, in cm/s.
    pub speeds: [f64; 2],
    /// The rms of f_cl about the law.
    pub rms: f64,
}

impl Powr {
    /// Fits the law by least squares in ln f_cl, starting from FASTWIND's linear ramp.
    pub(super) fn fit(points: &Points, linear: &Fastwind) -> Self {
        let edge = points.edge_speed();
        let law = |[d, from, to]: [f64; 3]| Self {
            d,
            speeds: [from.min(to - SHORTEST_RISE) * edge, to * edge],
            rms: 0.0,
        };
        let [from, to] =
            [linear.f_cl.v_start, linear.f_cl.v_max].map(|speed| speed * linear.v_inf / edge);
        // PoWR moves a v₁ that is below its innermost speed, which would change the curve.
        let bounds =
            [[1.0, points.largest_clumping()], [SHORTEST_RISE, 1.0], [2.0 * SHORTEST_RISE, 1.0]];
        let best = law(points.fit([linear.f_cl.outer, from, to], bounds, |at| {
            let trial = law(at);
            move |v| trial.clumping(v)
        }));
        Self { rms: points.rms(|point| point.f_cl - best.clumping(point.v)), ..best }
    }

    /// f_cl where the mean wind has the speed `v`, in cm/s.
    pub fn clumping(&self, v: f64) -> f64 {
        1.0 + (self.d - 1.0) * (0.5 * PI * rise(v, self.speeds)).sin().powi(2)
    }
}

//! FASTWIND's law: f_cl is 1 up to a speed `v_start`, constant from `v_max` on, and linear between.

use crate::mean_wind::{BetaLaw, MeanWind};
use crate::value::Missing;

/// Both speeds are tried in steps of one over this, in units of v∞.
const STEPS: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fastwind {
    pub f_cl: f64,
    /// In units of v∞.
    pub v_start: f64,
    pub v_max: f64,
    /// Of f_cl about the law.
    pub rms: f64,
    /// Of f_cl about the constant alone, from `v_max` on.
    pub plateau_rms: f64,
    /// Whether `v_max` is the last speed that the grid reaches.
    pub is_still_rising: bool,
    /// In cm/s.
    pub v_inf: f64,
}

/// One row of the mean wind.
struct Point {
    /// v̄/v∞.
    speed: f64,
    /// f_cl − 1.
    excess: f64,
    weight: f64,
}

impl Fastwind {
    /// By least squares in f_cl, with weights Δr/r.
    pub fn fit(mean: &MeanWind, law: &BetaLaw) -> Result<Self, Missing> {
        let point = |row: usize| Point {
            speed: mean.v[row] / law.v_inf,
            excess: mean.clumping[row] - 1.0,
            weight: mean.fit_weight(row),
        };
        let points: Vec<_> = (0..mean.radii.len()).map(point).collect();
        let last_step =
            if law.beta > 0.0 { (points[points.len() - 1].speed * STEPS) as u32 } else { 0 };
        let trial = |(start, end): (u32, u32)| {
            let speeds = [start, end].map(|step| f64::from(step) / STEPS);
            let (mut overlap, mut norm) = (0.0, 0.0);
            for point in &points {
                let shape = ramp(point.speed, speeds);
                overlap += point.weight * shape * point.excess;
                norm += point.weight * shape * shape;
            }
            // The best height, overlap/norm, lowers the sum of squares by overlap²/norm.
            (overlap * overlap / norm, overlap / norm, speeds, end)
        };
        let (_, height, speeds, end) = (1..=last_step)
            .flat_map(|end| (0..end).map(move |start| (start, end)))
            .map(trial)
            .reduce(|best, next| if next.0 > best.0 { next } else { best })
            .ok_or(Missing::NoAcceleration)?;
        let rms_from = |lowest_speed: f64| {
            let points = || points.iter().filter(|point| point.speed >= lowest_speed);
            let miss = |point: &Point| point.excess - height * ramp(point.speed, speeds);
            let squares: f64 = points().map(|point| point.weight * miss(point).powi(2)).sum();
            (squares / points().map(|point| point.weight).sum::<f64>()).sqrt()
        };
        Ok(Self {
            f_cl: 1.0 + height,
            v_start: speeds[0],
            v_max: speeds[1],
            rms: rms_from(f64::NEG_INFINITY),
            plateau_rms: rms_from(speeds[1].min(points[points.len() - 1].speed)),
            is_still_rising: end == last_step,
            v_inf: law.v_inf,
        })
    }

    /// f_cl where the mean wind has the speed `v`, in cm/s.
    pub fn clumping(&self, v: f64) -> f64 {
        1.0 + (self.f_cl - 1.0) * ramp(v / self.v_inf, [self.v_start, self.v_max])
    }
}

fn ramp(speed: f64, [start, end]: [f64; 2]) -> f64 {
    ((speed - start) / (end - start)).clamp(0.0, 1.0)
}

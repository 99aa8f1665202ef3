//! FASTWIND's law, as the subroutine `CLUMPING` in its `nlte.f90` evaluates three numbers to a line.
//! Each of f_cl, f_ic, f_vel and h∞ is a [`Ramp`] with speeds of its own, and h = h∞ v/v∞.

use ldi_model::config::Star;
use ldi_model::units::KMS;

use super::points::Points;
use super::ramp::{Ramp, STEPS, Search, Target};
use crate::mean_wind::BetaLaw;
use crate::value::Missing;

/// FASTWIND stops on clumps in its photosphere, which ends near a tenth of the sound speed.
const LOWEST_START_MACH: f64 = 0.3;
/// The speeds move in whole steps, and seldom move again after the second iteration.
const GAUSS_NEWTON_ITERATIONS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fastwind {
    pub f_cl: Ramp,
    /// The rms of f_cl about the law.
    pub rms: f64,
    /// The rms of f_cl about the law's outer value alone.
    pub constant_rms: f64,
    /// Whether the ramp ends at the last fitted speed.
    pub is_still_rising: bool,
    /// In cm/s.
    pub v_inf: f64,
    /// The earliest start that FASTWIND accepts, in steps.
    first_step: u32,
}

/// One parameter of the optically thick clumps in one zone.
#[derive(Clone, Copy)]
pub(crate) struct ZoneValue {
    /// v̄, in cm/s.
    pub v: f64,
    pub value: f64,
}

impl Fastwind {
    /// Fits the law by least squares in ln f_cl.
    pub(super) fn fit(points: &Points, law: &BetaLaw, star: &Star) -> Result<Self, Missing> {
        // The code will be given the observed speed, if there is one.
        let v_inf = if star.v_inf_kms > 0.0 { star.v_inf_kms * KMS } else { law.v_inf };
        let first_step = (LOWEST_START_MACH * star.sound_speed() / v_inf * STEPS).ceil() as u32;
        let last_end = if law.beta > 0.0 { step_below(points.edge_speed() / v_inf) } else { 0 };
        let outer = 1.0..=points.largest_clumping();
        let search = Search { inner: 1.0, outer, starts: first_step..=last_end, last_end };
        // ln f is linearised about the previous ramp, and at first about the measured curve.
        let improve = |previous: Option<Ramp>| {
            let targets = points.searched().map(|point| {
                let speed = point.v / v_inf;
                let about = previous.map_or(point.f_cl, |ramp| ramp.at(speed));
                let value = about * (1.0 + (point.f_cl / about).ln());
                Target { speed, value, weight: point.weight / (about * about) }
            });
            Ramp::fit(&targets.collect::<Vec<_>>(), &search)
        };
        let f_cl = (0..GAUSS_NEWTON_ITERATIONS).fold(None, |previous, _| improve(previous));
        let f_cl = f_cl.ok_or(Missing::NoAcceleration)?;
        Ok(Self {
            f_cl,
            rms: points.rms(|point| point.f_cl - f_cl.at(point.v / v_inf)),
            constant_rms: points.rms(|point| point.f_cl - f_cl.outer),
            is_still_rising: step_of(f_cl.v_max) == last_end,
            v_inf,
            first_step,
        })
    }

    /// f_cl where the mean wind has the speed `v`, in cm/s.
    pub fn clumping(&self, v: f64) -> f64 {
        self.f_cl.at(v / self.v_inf)
    }

    /// The ramp of f_ic or of f_vel, which falls from 1. It must start no later than that of f_cl:
    /// clumps leave thinner gas between them, and FASTWIND divides by 1 − f_vel wherever they do.
    pub fn fit_fraction(&self, zones: &[ZoneValue]) -> Result<Ramp, Missing> {
        self.fit_zones(zones, 1.0, step_of(self.f_cl.v_start), |_| 1.0)
    }

    /// The ramp of h∞, which rises from 0, from the zones' porosity lengths h.
    pub fn fit_porosity(&self, zones: &[ZoneValue]) -> Result<Ramp, Missing> {
        self.fit_zones(zones, 0.0, u32::MAX, |speed| speed)
    }

    /// Fits `factor(v/v∞)` times a ramp to the zones' values. The ramp ends within their range.
    fn fit_zones(
        &self,
        zones: &[ZoneValue],
        inner: f64,
        last_start: u32,
        factor: fn(f64) -> f64,
    ) -> Result<Ramp, Missing> {
        let target = |zone: &ZoneValue| {
            let speed = zone.v / self.v_inf;
            Target { speed, value: zone.value / factor(speed), weight: factor(speed).powi(2) }
        };
        let targets: Vec<_> = zones.iter().filter(|zone| zone.v > 0.0).map(target).collect();
        let values = || targets.iter().map(|target| target.value);
        let (least, most) = values().reduce(f64::min).zip(values().reduce(f64::max)).unzip();
        let outer = least.ok_or(Missing::NoOnset)?..=most.ok_or(Missing::NoOnset)?;
        let last_end = step_below(targets.iter().map(|target| target.speed).fold(0.0, f64::max));
        let search = Search { inner, outer, starts: self.first_step..=last_start, last_end };
        Ramp::fit(&targets, &search).ok_or(Missing::NoAcceleration)
    }
}

fn step_below(speed: f64) -> u32 {
    (speed * STEPS) as u32
}

fn step_of(speed: f64) -> u32 {
    (speed * STEPS).round() as u32
}

//! FASTWIND's ramps of f_ic, f_vel and h∞, fitted to the zones' two-component descriptions.

use super::estimate::Estimate;
use super::two_component::TwoComponents;
use crate::laws::{Fastwind, Ramp, Step, ZoneValue};
use crate::moments::mean;
use crate::value::{Missing, Value};

/// Each array holds f_ic, f_vel and the porosity length.
pub(crate) struct ThickClumps<'a> {
    estimate: &'a Estimate<'a>,
    pub ramps: [Result<Ramp, Missing>; 3],
}

impl<'a> ThickClumps<'a> {
    pub fn fit(estimate: &'a Estimate<'a>) -> Self {
        let values = |index: usize| -> Vec<ZoneValue> {
            let value = |zone| {
                let value = measured(estimate, zone)[index].ok()?;
                Some(ZoneValue { v: speed(estimate, zone).ok()?, value })
            };
            estimate.selection.law_zones().filter_map(value).collect()
        };
        let law = estimate.laws.fastwind;
        let [f_ic, f_vel] =
            [0, 1].map(|index| law.and_then(|law| law.fit_fraction(&values(index))));
        Self { estimate, ramps: [f_ic, f_vel, law.and_then(|law| law.fit_porosity(&values(2)))] }
    }

    /// The zones as they were measured, each as a step of its own, as far as they are clumped.
    pub fn zones(&self) -> Result<Vec<Step>, Missing> {
        let (selection, law) = (self.estimate.selection, self.estimate.laws.fastwind?);
        let step = |zone: usize| {
            let [f_ic, f_vel, h] = measured(self.estimate, zone).map(Result::ok);
            let speed = speed(self.estimate, zone).ok().filter(|&speed| speed > 0.0)?;
            Some(Step {
                from_rstar: selection.mesh.geometry.faces()[selection.regions[zone].start],
                f_cl: self.estimate.region_rows(zone).clumping(),
                f_ic: f_ic?,
                f_vel: f_vel?,
                h_inf_rstar: h? * law.v_inf / speed,
            })
        };
        Ok(selection.law_zones().filter_map(step).collect())
    }

    /// What FASTWIND would use at a zone's mean speed. The third value is h, in R*.
    pub fn in_zone(&self, zone: usize) -> [Value; 3] {
        let over_v_inf = |law: Fastwind| Ok(speed(self.estimate, zone)? / law.v_inf);
        let speed = self.estimate.laws.fastwind.and_then(over_v_inf);
        let [f_ic, f_vel, h_inf] = self.ramps.map(|ramp| Ok(ramp?.at(speed?)));
        [f_ic, f_vel, h_inf.and_then(|h_inf| Ok(h_inf * speed?))]
    }

    /// The rms of the measured values about each ramp, over the zones by which the laws are judged.
    pub fn rms(&self) -> [Value; 3] {
        [0, 1, 2].map(|index| {
            self.ramps[index]?;
            let square = |zone| {
                let miss =
                    self.in_zone(zone)[index].ok()? - measured(self.estimate, zone)[index].ok()?;
                Some(miss * miss)
            };
            let squares: Vec<_> =
                self.estimate.selection.judged_zones().filter_map(square).collect();
            if squares.is_empty() {
                Err(Missing::NoZone)
            } else {
                Ok(mean(squares.into_iter()).sqrt())
            }
        })
    }
}

fn measured(estimate: &Estimate, zone: usize) -> [Value; 3] {
    let found = TwoComponents::new(estimate, zone);
    [found.f_ic, found.f_vel, found.h_rstar]
}

/// A zone's mean speed v̄, in cm/s.
fn speed(estimate: &Estimate, zone: usize) -> Value {
    let wind = estimate.laws.mean.as_ref().ok_or(Missing::ShortGrid)?;
    Ok(estimate.selection.region_mean(zone, |row| wind.v[row]))
}

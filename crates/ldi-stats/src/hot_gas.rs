//! What hot gas has radiated over a span of time, and what follows from that.

use ldi_model::units::SOLAR_LUMINOSITY;
use ldi_model::{Config, HeatIntegrals, HeatSum, Plasma, Spread};

use crate::integrals::Mark;
use crate::value::{Missing, Value, finite};

const BINS: usize = HeatIntegrals::BINS;

/// The growth of each [`HeatSum`], with the shells added up. It is empty without such integrals.
#[derive(Clone, Debug, Default)]
pub(crate) struct HotSums {
    duration_s: f64,
    growth: Vec<Vec<f64>>,
}

impl HotSums {
    pub fn between(start: &Mark, end: &Mark) -> Self {
        let (Some(before), Some(after)) = (&start.integrals.heat, &end.integrals.heat) else {
            return Self::default();
        };
        let totals = |sums: &HeatIntegrals, sum: HeatSum| match sum.spread() {
            Spread::Bins => {
                (0..BINS).map(|bin| sums.of(sum)[bin..].iter().step_by(BINS).sum()).collect()
            }
            Spread::Whole | Spread::Rows => sums.of(sum).to_vec(),
        };
        let growth = |&sum: &HeatSum| {
            let pairs = totals(after, sum).into_iter().zip(totals(before, sum));
            pairs.map(|(after, before)| after - before).collect()
        };
        Self {
            duration_s: end.time_s - start.time_s,
            growth: HeatSum::ALL.iter().map(growth).collect(),
        }
    }

    pub fn merge(&mut self, other: &Self) {
        if self.growth.is_empty() {
            return self.clone_from(other);
        }
        self.duration_s += other.duration_s;
        let pairs = self.growth.iter_mut().flatten().zip(other.growth.iter().flatten());
        pairs.for_each(|(ours, theirs)| *ours += theirs);
    }

    /// The mean rates, by row or by bin of temperature.
    pub fn rates(&self, sum: HeatSum) -> Result<Vec<f64>, Missing> {
        let growth = self.growth.get(sum as usize).ok_or(Missing::NoIntegrals)?;
        Ok(growth.iter().map(|growth| growth / self.duration_s).collect())
    }

    pub fn total(&self, sum: HeatSum) -> Value {
        Ok(self.rates(sum)?.iter().sum())
    }

    pub fn xrays_lbol(&self, config: &Config) -> Value {
        Ok(self.total(HeatSum::Xrays)? / (config.star.luminosity_lsun * SOLAR_LUMINOSITY))
    }

    /// The energy that is radiated, carried out or stored, over the work that is done.
    pub fn balance(&self) -> Value {
        let [radiated, out, stored, work] =
            [HeatSum::Radiated, HeatSum::CarriedOut, HeatSum::Stored, HeatSum::Work]
                .map(|sum| self.total(sum));
        finite((radiated? + out? + stored?) / work?)
    }

    /// Each row's or bin's share of the X-rays.
    pub fn xray_shares(&self, sum: HeatSum) -> Result<Vec<f64>, Missing> {
        let (rates, total) = (self.rates(sum)?, self.total(sum)?);
        if total > 0.0 {
            Ok(rates.iter().map(|rate| rate / total).collect())
        } else {
            Err(Missing::NoXrays)
        }
    }

    /// The share of the X-rays that comes from each row and those below it.
    pub fn xrays_inside(&self) -> Result<Vec<f64>, Missing> {
        let running = |sum: &mut f64, share: f64| {
            *sum += share;
            Some(*sum)
        };
        Ok(self.xray_shares(HeatSum::Xrays)?.into_iter().scan(0.0, running).collect())
    }

    /// How often a parcel of the wind cools through each bin, and so was shocked beyond it. At constant
    /// pressure it radiates (5/2) k/μm_p in each kelvin. Observed lines are read in the same way
    /// (Cohen et al. 2014, arXiv:1409.0856). `mdot` is in g/s.
    pub fn shocks_per_parcel(&self, config: &Config, mdot: f64) -> Result<Vec<f64>, Missing> {
        if mdot <= 0.0 {
            return Err(Missing::NoOutflow);
        }
        let per_kelvin = 2.5 * config.star.sound_speed().powi(2) / Plasma::new(config).floor_k();
        let edge = HeatIntegrals::edge_k;
        let count =
            |(bin, rate): (usize, f64)| rate / (edge(bin + 1) - edge(bin)) / (per_kelvin * mdot);
        Ok(self.rates(HeatSum::Radiated)?.into_iter().enumerate().map(count).collect())
    }
}

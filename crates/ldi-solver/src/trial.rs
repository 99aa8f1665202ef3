//! What all trial runs share: their model, and the time average of their wind.

use std::ops::RangeBounds;
use std::rc::Rc;

use ldi_model::config::{Kernel, Request};
use ldi_model::units::MSUN_PER_YEAR;
use ldi_model::{Alone, BetaFit, Config, Moment, Wind};

use crate::{Error, Simulation};

/// Below this share of the speed at 2 R*, the wind is still leaving the base and follows no β law.
const SLOWEST_FITTED: f64 = 0.3;

/// The line-force parameters of one trial, and the wind that they drove.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct TrialWind {
    pub alpha: f64,
    pub q_bar: f64,
    pub mdot_msun_yr: f64,
    /// `None` for a trial that ends near the star.
    pub v_inf_kms: Option<f64>,
}

/// The model of a trial with `n_y` × `n_z` columns. It ignores the keys that a convergence study
/// varies, so that all runs of such a study get the same line-force parameters and riding speed.
pub(crate) fn trial_model(request: &mut Request, [n_y, n_z]: [usize; 2]) -> Result<Config, Error> {
    request
        .set(|c| &mut c.grid.n_y, n_y)
        .set(|c| &mut c.grid.n_z, n_z)
        .set(|c| &mut c.grid.refinement, 1)
        .set(|c| &mut c.radiation.kernel, Kernel::Fast)
        .set(|c| &mut c.init.noise, 0.0)
        .leave_out(|c| &mut c.time.end_ks)
        .leave_out(|c| &mut c.output.snapshot_every_ks)
        .leave_out(|c| &mut c.output.bursts)
        .resolve()
        .map_err(|faults| Error::InvalidConfig(format!("in a trial run: {faults}")))
}

/// The time average of a trial run.
pub(crate) struct MeanFlow {
    radii: Vec<f64>,
    /// The mass-weighted mean speed in each row, in cm/s.
    speeds: Vec<f64>,
    /// The mass-loss rate through each row, in g/s.
    rates: Vec<f64>,
}

impl MeanFlow {
    /// Lets a wind settle, and then averages it.
    pub fn of(
        trial: &Config,
        start: &Wind,
        settling_s: f64,
        averaging_s: f64,
    ) -> Result<Self, Error> {
        let mut simulation = Simulation::new(trial, Rc::new(Alone))?;
        simulation.load(0, start);
        for duration_s in [settling_s, averaging_s] {
            // This begins the integrals anew.
            simulation.set_clock(simulation.clock());
            let end_s = simulation.time() + duration_s;
            while simulation.time() < end_s {
                simulation.step(end_s)?;
            }
        }
        let (integrals, geometry) = (simulation.time_integrals(), trial.grid.geometry());
        let (flux, density) = (integrals.of(Moment::MassFlux), integrals.of(Moment::Density));
        let rate =
            |row: usize| trial.star.mass_loss_rate(geometry.radii()[row], flux[row] / averaging_s);
        Ok(Self {
            radii: geometry.radii().to_vec(),
            speeds: flux.iter().zip(density).map(|(flux, density)| flux / density).collect(),
            rates: (0..flux.len()).map(rate).collect(),
        })
    }

    /// Ṁ as `ldi-analyze` would find it in `model`, whose rows are this trial's or the lowest of them.
    pub fn mdot_msun_yr(&self, model: &Config) -> f64 {
        model.grid.geometry().outer_half_mean(|row| self.rates[row]) / MSUN_PER_YEAR
    }

    /// The β law of the rows in a range of radii, in cm/s.
    pub fn beta_law(&self, fitted_rstar: impl RangeBounds<f64>) -> BetaFit {
        let Self { radii, speeds, .. } = self;
        let at_reference = speeds[radii.partition_point(|&r| r < 2.0).min(radii.len() - 1)];
        let is_fitted = |&(&r, &v): &(&f64, &f64)| {
            fitted_rstar.contains(&r) && v > SLOWEST_FITTED * at_reference
        };
        BetaFit::least_squares(
            radii.iter().zip(speeds).filter(is_fitted).map(|(&r, &v)| [r, v, 1.0]),
        )
    }
}

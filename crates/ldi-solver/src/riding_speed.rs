//! Finds the mean wind on which the riding grid rides, by a trial run in 1D.

use ldi_model::config::Star;
use ldi_model::units::{KMS, KS};
use ldi_model::{BetaFit, Config};

use crate::trial::{MeanFlow, trial_model};
use crate::{Error, initial_wind, relax};

/// The trial's rows are this much wider than the model's: the mean speed hardly depends on them.
const COARSENING: f64 = 2.0;
/// In flow times: how long the trial settles at least, and then how long it is averaged.
const SETTLING: f64 = 3.0;
const AVERAGING: f64 = 2.0;
/// The shortest averaging time, in dynamical times. Under a strong perturbation, a shorter average can
/// be 20% off.
const LEAST_AVERAGING: f64 = 16.0;
/// The trial's largest outer radius with hot gas, in R*. Such grids are long and their steps costly,
/// and the speed hardly rises further out.
const FARTHEST_WITH_HOT_GAS: f64 = 4.0;

/// Runs the trial, and returns the model with the riding grid's keys set from it. If the trial's wind
/// collapses, those keys keep their estimates.
pub fn find_riding_speed(config: &Config) -> Result<Config, Error> {
    let grid = &config.grid;
    if !config.needs_riding_trial() {
        return Ok(config.clone());
    }
    let farthest = if config.gas.energy { FARTHEST_WITH_HOT_GAS } else { f64::MAX };
    let mut request = config.request();
    request
        .set(|c| &mut c.grid.spacing_rstar, COARSENING * grid.spacing_rstar)
        .set(|c| &mut c.grid.outer_rstar, grid.r_rstar(grid.shape()[0] - 1).clamp(1.5, farthest));
    let trial = trial_model(&mut request, [1, 1])?;
    let start = initial_wind(&trial, &relax(&trial, |_, _| {})?.smooth);
    let averaging_s = (AVERAGING * trial.flow_time()).max(LEAST_AVERAGING * trial.dynamical_time());
    let settling_s = (SETTLING * trial.flow_time()).max(config.init.settle_ks * KS);
    let law = MeanFlow::of(&trial, &start, settling_s, averaging_s)?.beta_law(..);
    RidingLaw::apply(RidingLaw::of(law, &config.star), config)
}

/// The mean wind that the rows follow, as `grid.riding_speed_kms` and `grid.riding_beta` give it.
#[derive(Clone, Copy, Default)]
pub(crate) struct RidingLaw {
    pub speed_kms: f64,
    pub beta: f64,
}

impl RidingLaw {
    /// Converts a β law in cm/s, rounding the values for readability; `None` if the fit describes no
    /// wind.
    pub fn of(law: BetaFit, star: &Star) -> Option<Self> {
        let speed = law.speed(2.0);
        (speed > star.sound_speed() && (0.1..5.0).contains(&law.beta)).then(|| Self {
            speed_kms: (speed / KMS).round(),
            beta: (100.0 * law.beta).round() / 100.0,
        })
    }

    /// The model with a law, if there is one, in place of its estimates.
    pub fn apply(law: Option<Self>, config: &Config) -> Result<Config, Error> {
        match law {
            Some(Self { speed_kms, beta }) => Ok(config.riding_on(speed_kms, beta).resolve()?),
            None => Ok(config.clone()),
        }
    }
}

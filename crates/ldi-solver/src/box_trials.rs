//! The trial runs of a stirred model. They are coarse runs in a box, because one column cannot be stirred,
//! and its wind is denser and slower than the model's by tens of per cent.
//!
//! A trial has the default box, random seed and length, whatever the model's are. So all runs of a
//! convergence study get the same line-force parameters and radial grid. And the default run sees the
//! same realisation of the turbulence as its trials did, which removes most of the sampling error from
//! the calibration.

use ldi_model::Config;
use ldi_model::config::Aim;
use ldi_model::units::{KMS, KS};

use crate::riding_speed::RidingLaw;
use crate::targets::{MOST_RATE_TRIALS, Speed, find_alpha, is_rate_near, rate_out_of_reach};
use crate::trial::{MeanFlow, TrialWind, trial_model};
use crate::{Error, initial_wind, relax};

/// The resolutions of the trials, in cells per `boundary.stirring_length_rstar`; the preset has 24. The
/// rough trials are cheap, but underestimate a slow wind's Ṁ by up to 12%. The final trials match the
/// preset's Ṁ within 4%.
const ROUGH: f64 = 4.0;
const FINAL: f64 = 8.0;
/// The limits on the ratio of a trial's cell size to the model's, for a stirring length far from the
/// default.
const COARSENING: [f64; 2] = [1.0, 8.0];
const MOST_COLUMNS: usize = 256;
/// The trials' resolution at the base. Any value from 2 to 5 gives the same Ṁ within 1%.
const CELLS_PER_SCALE_HEIGHT: f64 = 2.5;
/// The top of the default box, in R*. Ṁ and the riding speed are measured below it.
const NEAR_RSTAR: f64 = 2.0;
/// v∞ comes from a β law fitted between `NEAR_RSTAR` and this radius. A fit from 1.2 to 2 R* would
/// overestimate a slow wind's v∞ by 20%.
const FAR_RSTAR: f64 = 4.0;

/// Typical ratios of a stirred wind's v∞ and Ṁ to a 1D wind's with the same parameters, for the first
/// guess.
const SPEED_OVER_COLUMN: f64 = 1.15;
const RATE_OVER_COLUMN: f64 = 0.65;
/// d ln v∞/d ln(α/(1 − α)) before two trials have measured it, and the limits on what they measure.
/// It is 0.6 in O stars, and up to 1.2 in the slowest winds of B supergiants.
const USUAL_EXPONENT: f64 = 0.7;
const EXPONENTS: [f64; 2] = [0.45, 1.5];

/// The best guess so far, which each trial improves.
struct Calibration<'a> {
    model: &'a Config,
    show: &'a mut dyn FnMut(&TrialWind),
    aim: Aim,
    /// `None` before the first trial, and if the last one's wind collapsed.
    riding: Option<RidingLaw>,
    /// The factor by which the last trial corrected Ṁ.
    correction: f64,
}

/// Returns the model with line-force parameters that meet its targets, and a riding grid that fits the
/// resulting wind. `show` is called with each trial's result.
pub(crate) fn calibrate(model: &Config, mut show: impl FnMut(&TrialWind)) -> Result<Config, Error> {
    if model.keys_to_find().is_empty() {
        return Ok(model.clone());
    }
    let ([for_rate, for_speed], mut aim) = (model.solves_for(), model.first_aim());
    aim.alpha = Aim::alpha_for(aim.alpha, SPEED_OVER_COLUMN.recip());
    if for_rate {
        aim.rate /= RATE_OVER_COLUMN;
    }
    let mut best = Calibration { model, show: &mut show, aim, riding: None, correction: 1.0 };
    let mut exponent = USUAL_EXPONENT;
    for resolution in [ROUGH, FINAL] {
        if for_speed {
            let mut previous = None;
            best.aim.alpha = find_alpha(model, best.aim.alpha, |alpha| {
                best.aim.alpha = alpha;
                let kms = best.improve(resolution)?.v_inf_kms.unwrap_or(0.0);
                if let Some(previous) = previous.replace([alpha, kms]) {
                    exponent = secant_exponent(previous, [alpha, kms]);
                }
                Ok(Speed { kms, exponent })
            })?;
        } else {
            best.improve(resolution)?;
        }
    }
    // More trials are needed only if a given key keeps Ṁ from scaling with the lines.
    for _ in 0..MOST_RATE_TRIALS {
        if is_rate_near(model, best.correction) {
            let config = model.aimed_at(best.aim).resolve()?;
            return RidingLaw::apply(best.riding, &config);
        }
        best.improve(FINAL)?;
    }
    Err(rate_out_of_reach(model))
}

/// d ln v∞/d ln(α/(1 − α)) between two trials, each given as [α, v∞].
fn secant_exponent(one: [f64; 2], other: [f64; 2]) -> f64 {
    let odds = |alpha: f64| alpha / (1.0 - alpha);
    let exponent = (one[1] / other[1]).ln() / (odds(one[0]) / odds(other[0])).ln();
    exponent.clamp(EXPONENTS[0], EXPONENTS[1])
}

impl Calibration<'_> {
    /// Runs a trial, and corrects the rate and the riding law. The caller corrects α.
    fn improve(&mut self, resolution: f64) -> Result<TrialWind, Error> {
        let ([for_rate, for_speed], star) = (self.model.solves_for(), &self.model.star);
        let near = self.coarse_box(resolution, NEAR_RSTAR)?;
        let trial = self.coarse_box(resolution, if for_speed { FAR_RSTAR } else { NEAR_RSTAR })?;
        let start = initial_wind(&trial, &relax(&trial, |_, _| {})?.smooth);
        let end_s = near.time.end_ks * KS;
        let settling_s = near.default_window_start(end_s);
        let flow = MeanFlow::of(&trial, &start, settling_s, end_s - settling_s)?;
        let wind = TrialWind {
            alpha: trial.lines.alpha,
            q_bar: trial.lines.q_bar,
            mdot_msun_yr: flow.mdot_msun_yr(&near),
            v_inf_kms: for_speed.then(|| flow.beta_law(NEAR_RSTAR..).v_inf / KMS),
        };
        (self.show)(&wind);

        if for_rate {
            self.correction = star.mdot_msun_yr / wind.mdot_msun_yr;
            if !(self.correction > 0.0 && self.correction.is_finite()) {
                return Err(rate_out_of_reach(self.model));
            }
            self.aim.rate *= self.correction;
        }
        let mut law = flow.beta_law(..NEAR_RSTAR);
        // The corrected α will give the target speed.
        law.v_inf *= wind.v_inf_kms.map_or(1.0, |speed| star.v_inf_kms / speed);
        self.riding = RidingLaw::of(law, star);
        Ok(wind)
    }

    fn coarse_box(&self, resolution: f64, outer_rstar: f64) -> Result<Config, Error> {
        let length = self.model.boundary.stirring_length_rstar;
        let [finest, coarsest] = COARSENING.map(|factor| factor * self.model.grid.spacing_rstar);
        let spacing = (length / resolution).clamp(finest, coarsest);
        // As in the preset, the box holds two of the longest waves, which are twice the stirring length.
        let columns = ((4.0 * length / spacing).round() as usize).clamp(2, MOST_COLUMNS);
        // A value of 0 stands for the estimate.
        let RidingLaw { speed_kms, beta } = self.riding.unwrap_or_default();
        let mut request = self.model.aimed_at(self.aim);
        request
            .set(|c| &mut c.grid.riding, true)
            .set(|c| &mut c.grid.riding_speed_kms, speed_kms)
            .set(|c| &mut c.grid.riding_beta, beta)
            .set(|c| &mut c.grid.spacing_rstar, spacing)
            .set(|c| &mut c.grid.cells_per_scale_height, CELLS_PER_SCALE_HEIGHT)
            .set(|c| &mut c.grid.outer_rstar, outer_rstar)
            .set(|c| &mut c.grid.grow_from_rstar, NEAR_RSTAR)
            .set(|c| &mut c.init.settle_ks, 0.0)
            .leave_out(|c| &mut c.boundary.seed);
        // A 3D wind's Ṁ is up to 13% below a 2D one's, which matters for a target. Its speed
        // differs by 5%, for which the riding grid alone is not worth a 3D trial.
        let is_3d = self.model.grid.dimensions() == 3 && self.model.solves_for().contains(&true);
        trial_model(&mut request, [columns, if is_3d { columns } else { 1 }])
    }
}

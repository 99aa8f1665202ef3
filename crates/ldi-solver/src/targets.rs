//! Finds the line-force parameters that give the settled wind its target Ṁ and v∞, by trial runs in 1D.
//!
//! Winds with the same α are self-similar, because Q_max and the base density scale with the line-force
//! parameters. So v∞ depends on α alone, and Ṁ is proportional to the analytic CAK rate. α is found
//! first, and one more trial then scales Ṁ.

use ldi_model::Config;
use ldi_model::config::{Aim, Source};
use ldi_model::units::KMS;

use crate::Error;
use crate::sobolev_column::beta_law;
use crate::trial::{MeanFlow, TrialWind, trial_model};

/// A trial that comes this near to the target speed needs only a last correction.
const SPEED_TOLERANCE: f64 = 0.04;
const MOST_SPEED_TRIALS: usize = 6;
/// The corresponding tolerances for ln Ṁ: first for a self-similar wind, then for any other.
const SIMILAR_RATE_TOLERANCE: f64 = 0.7;
const RATE_TOLERANCE: f64 = 0.08;
pub(crate) const MOST_RATE_TRIALS: usize = 6;
/// v∞ comes from a β law that is fitted from this radius outward, in R*.
const FAR_FROM_RSTAR: f64 = 2.0;

/// A strong perturbation slows a column by 12%, because its shells shadow each other. In a box the
/// shells break up, and the wind ends as fast as a column with this amplitude.
const CALM_AMPLITUDE: f64 = 0.03;

/// How a trial is run. Times are in units of [`Config::dynamical_time`].
struct Plan {
    /// The ratio of the trial's row width to the model's.
    coarsening: f64,
    outer_rstar: f64,
    settling: f64,
    averaging: f64,
}

/// The trial for v∞, which hardly depends on the radial resolution but must be measured far out.
const FOR_SPEED: Plan = Plan { coarsening: 3.0, outer_rstar: 6.0, settling: 10.0, averaging: 25.0 };
/// The trial for Ṁ, which is set near the star, but varies by some per cent with the radial resolution
/// and needs a long average.
const FOR_RATE: Plan = Plan { coarsening: 1.0, outer_rstar: 1.4, settling: 5.0, averaging: 35.0 };

/// Returns the model with line-force parameters that meet its targets. `show` is called with each
/// trial's result.
pub(crate) fn find_lines(
    config: &Config,
    mut show: impl FnMut(&TrialWind),
) -> Result<Config, Error> {
    let ([for_rate, for_speed], target) = (config.solves_for(), config.star.mdot_msun_yr);
    let mut aim = config.first_aim();
    let mut run = |aim: Aim, plan: &Plan| try_lines(config, aim, plan).inspect(&mut show);
    if for_speed {
        let first = aim.alpha;
        let speed_of = |alpha| {
            let wind = run(Aim { alpha, ..aim }, &FOR_SPEED)?;
            if for_rate {
                aim.rate *= (target / wind.mdot_msun_yr).clamp(0.3, 3.0);
            }
            // The usual slope, which the noise of a short run cannot upset.
            Ok(Speed { kms: wind.v_inf_kms.unwrap_or(0.0), exponent: Aim::SPEED_EXPONENT })
        };
        aim.alpha = find_alpha(config, first, speed_of)?;
    }
    if for_rate {
        // Only the first is needed, unless a given key keeps the winds from being similar.
        for _ in 0..MOST_RATE_TRIALS {
            let factor = target / run(aim, &FOR_RATE)?.mdot_msun_yr;
            if !(factor > 0.0 && factor.is_finite()) {
                break;
            }
            aim.rate *= factor;
            if is_rate_near(config, factor) {
                return Ok(config.aimed_at(aim).resolve()?);
            }
        }
        return Err(rate_out_of_reach(config));
    }
    Ok(config.aimed_at(aim).resolve()?)
}

/// Whether a trial's Ṁ, which is `factor` below the target, can be corrected without another trial.
pub(crate) fn is_rate_near(config: &Config, factor: f64) -> bool {
    factor.ln().abs()
        < if config.lines_are_similar() { SIMILAR_RATE_TOLERANCE } else { RATE_TOLERANCE }
}

pub(crate) fn rate_out_of_reach(config: &Config) -> Error {
    not_reached(config, &format!("star.mdot_msun_yr = {:e}", config.star.mdot_msun_yr))
}

/// The error for trials that have not converged. Its advice names only keys that the model gives.
fn not_reached(config: &Config, target: &str) -> Error {
    let mut given = vec![
        "lines.q_max",
        "boundary.base_density_gcm3",
        "boundary.amplitude",
        "radiation.density_cap_gcm3",
        "star.v_macro_kms",
    ];
    given.retain(|key| config.source(key) == Some(Source::Given));
    let cure = match given.is_empty() {
        true => "check the target, and the star's gravity and radius".to_owned(),
        false => {
            format!("leave out {}, so that the model can follow the lines", given.join(" and "))
        }
    };
    Error::OutOfReach(format!("the trial runs do not come near {target}; {cure}"))
}

fn try_lines(config: &Config, aim: Aim, plan: &Plan) -> Result<TrialWind, Error> {
    let is_far = plan.outer_rstar > FAR_FROM_RSTAR;
    let is_calmed = is_far && config.grid.dimensions() > 1;
    let amplitude = config.boundary.amplitude.min(if is_calmed { CALM_AMPLITUDE } else { 1.0 });
    let mut request = config.aimed_at(aim);
    request
        .set(|c| &mut c.boundary.amplitude, amplitude)
        .set(|c| &mut c.grid.riding, true)
        .set(|c| &mut c.grid.riding_speed_kms, 0.0)
        .set(|c| &mut c.grid.riding_beta, 0.0)
        .set(|c| &mut c.grid.grow_from_rstar, 2.0)
        .set(|c| &mut c.grid.spacing_rstar, plan.coarsening * config.grid.spacing_rstar)
        .set(|c| &mut c.grid.outer_rstar, plan.outer_rstar);
    let trial = trial_model(&mut request, [1, 1])?;
    let unit_s = config.dynamical_time();
    let flow =
        MeanFlow::of(&trial, &beta_law(&trial), plan.settling * unit_s, plan.averaging * unit_s)?;
    let v_inf_kms = is_far.then(|| flow.beta_law(FAR_FROM_RSTAR..).v_inf / KMS);
    let (alpha, q_bar) = (trial.lines.alpha, trial.lines.q_bar);
    Ok(TrialWind { alpha, q_bar, mdot_msun_yr: flow.mdot_msun_yr(&trial), v_inf_kms })
}

/// A trial's v∞, and the slope d ln v∞/d ln(α/(1 − α)) along which to correct it.
pub(crate) struct Speed {
    pub kms: f64,
    pub exponent: f64,
}

/// The α that gives the target v∞, by Newton's method from a first guess.
pub(crate) fn find_alpha(
    config: &Config,
    mut alpha: f64,
    mut speed_of: impl FnMut(f64) -> Result<Speed, Error>,
) -> Result<f64, Error> {
    let target_kms = config.star.v_inf_kms;
    for _ in 0..MOST_SPEED_TRIALS {
        let Speed { kms: speed, exponent } = speed_of(alpha)?;
        if speed.is_nan() || speed <= 0.0 {
            break;
        }
        let next = Aim::alpha_for(alpha, (target_kms / speed).powf(Aim::SPEED_EXPONENT / exponent));
        if (target_kms / speed).ln().abs() < SPEED_TOLERANCE {
            return Ok(next);
        }
        if next == alpha {
            let [least, most] = Aim::ALPHAS;
            let [slowest, fastest] = match alpha == least {
                true => [speed, speed_of(most)?.kms],
                false => [speed_of(least)?.kms, speed],
            };
            return Err(Error::OutOfReach(format!(
                "star.v_inf_kms = {target_kms} is out of reach: lines.alpha from {least} to {most} \
                 gives this star from {slowest:.0} to {fastest:.0} km/s; check its gravity and \
                 radius, which set the escape speed"
            )));
        }
        alpha = next;
    }
    Err(not_reached(config, &format!("star.v_inf_kms = {target_kms}")))
}

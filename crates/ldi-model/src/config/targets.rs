//! Estimates the line-force parameters α, Q̄ and Q0 that give a wind its target mass-loss rate Ṁ and
//! terminal speed v∞, from CAK theory (Castor, Abbott & Klein 1975). Trial runs then correct these
//! estimates.

use super::basis::Basis;
use super::checks::Conflict;
use super::draft::Draft;
use super::errors::{Origin, Via};
use super::forms::{Config, Request};
use super::number::{brief, number_text, rounded};
use crate::units::{KMS, MSUN_PER_YEAR, SOLAR_LUMINOSITY, SPEED_OF_LIGHT};

const MDOT: &str = "star.mdot_msun_yr";
const V_INF: &str = "star.v_inf_kms";
const RECIPE: &str = "star.mdot_recipe";
const ALPHA: &str = "lines.alpha";
const Q_BAR: &str = "lines.q_bar";
const Q0: &str = "lines.q0";

/// The ratio of v∞ to the effective escape speed, with the default line-force parameters.
pub(crate) const USUAL_SPEED_RATIO: f64 = 2.4;
/// The cap on an estimated Q̄. Beyond it Q0 is lowered instead, which gives the same force with numbers
/// that are still easy to read.
const LARGEST_Q_BAR: f64 = 1e5;
/// The lowest target Ṁ, in units of L/c². A lower one would need a line strength outside the keys'
/// ranges.
const LEAST_RATE: f64 = 1e-3;

/// The two quantities that determine the line-force parameters. Trial runs adjust them.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Aim {
    /// The CAK exponent.
    pub alpha: f64,
    /// The mass-loss rate that CAK theory predicts, in M☉/yr.
    pub rate: f64,
}

impl Aim {
    /// The least and the greatest α that are tried.
    pub const ALPHAS: [f64; 2] = [0.2, 0.96];
    /// d ln v∞/d ln(α/(1 − α)), as measured in 1D runs.
    pub const SPEED_EXPONENT: f64 = 0.55;

    /// Estimates the α that multiplies v∞ by `factor`, for a wind whose exponent is now `alpha`.
    pub fn alpha_for(alpha: f64, factor: f64) -> f64 {
        let odds = alpha / (1.0 - alpha) * factor.powf(Self::SPEED_EXPONENT.recip());
        rounded(1.0 - 1.0 / (1.0 + odds), 3).clamp(Self::ALPHAS[0], Self::ALPHAS[1])
    }
}

impl Config {
    pub(super) fn has_target(&self) -> bool {
        self.star.mdot_msun_yr > 0.0 || self.star.v_inf_kms > 0.0
    }

    /// Whether `ldi-init` solves for the target rate, and for the target speed.
    #[doc(hidden)]
    pub fn solves_for(&self) -> [bool; 2] {
        let free = self.keys_from(Basis::TargetTrials);
        [
            self.star.mdot_msun_yr > 0.0 && free.iter().any(|&key| key != ALPHA),
            free.contains(&ALPHA),
        ]
    }

    /// The first estimate of α and the CAK rate. Without a target Ṁ, the rate is the one that the
    /// default line-force parameters give. Holding Q̄ fixed instead would let Ṁ change by many powers
    /// of ten with α.
    #[doc(hidden)]
    pub fn first_aim(&self) -> Aim {
        let (star, mut standard) = (&self.star, self.clone());
        standard.lines = Config::default().lines;
        standard.lines.q_bar = self.q_bar_of_metallicity();
        standard.lines.q0 = standard.lines.q_bar;
        let speed_up = star.v_inf_kms * KMS / (USUAL_SPEED_RATIO * star.escape_speed());
        let rate = match star.mdot_msun_yr > 0.0 {
            true => star.mdot_msun_yr,
            false => standard.analytic_mass_loss_rate() / MSUN_PER_YEAR,
        };
        Aim { alpha: Aim::alpha_for(standard.lines.alpha, speed_up), rate }
    }

    /// Whether every key that sets a density was left out, and so scales with the line-force
    /// parameters. The simulated Ṁ is then exactly proportional to the CAK rate.
    #[doc(hidden)]
    pub fn lines_are_similar(&self) -> bool {
        [Q_BAR, Q0, "lines.q_max", "boundary.base_density_gcm3", "radiation.density_cap_gcm3"]
            .iter()
            .all(|key| self.is_left_out(key))
    }

    /// Returns this model's request, with the estimated line-force parameters replaced by those for
    /// `aim`.
    #[doc(hidden)]
    pub fn aimed_at(&self, aim: Aim) -> Request {
        let (free, mut aimed) = (self.keys_from(Basis::TargetTrials), self.clone());
        aimed.take_aim(aim, &free);
        self.adopt(&free, &aimed)
    }

    /// Sets the line-force parameters named in `free` so that they give this α and CAK rate.
    ///
    /// The rate fixes only the product Q̄·Q0^−α, so Q0 is set equal to Q̄. There are two exceptions: a
    /// weak wind, where Q0 would fall below the usual Q_max, and a Q̄ that would exceed
    /// `LARGEST_Q_BAR`.
    fn take_aim(&mut self, Aim { alpha, rate }: Aim, free: &[&str]) {
        if free.contains(&ALPHA) {
            self.lines.alpha = alpha;
        }
        let alpha = self.lines.alpha;
        // Scale from a model with Q̄ = Q0 = Q_max = 1: Ṁ is proportional to Q̄^(1/α)/Q0, and the
        // optical depth at the critical point to Q_max Ṁ.
        let mut unit = self.clone();
        (unit.lines.q_bar, unit.lines.q0, unit.lines.q_max) = (1.0, 1.0, 1.0);
        let needed = rate * MSUN_PER_YEAR / unit.analytic_mass_loss_rate();
        let fewest = (Config::default().critical_depth() / unit.critical_depth()).powf(alpha);
        let lines = &mut self.lines;
        if free.contains(&Q_BAR) {
            let q_bar = match free.contains(&Q0) {
                true => needed.powf(alpha / (1.0 - alpha)).min(LARGEST_Q_BAR).max(fewest),
                false => (needed * lines.q0).powf(alpha),
            };
            lines.q_bar = rounded(q_bar, 4);
        }
        if free.contains(&Q0) {
            let q0 = lines.q_bar.powf(alpha.recip()) / needed;
            let is_q_bar = (q0 / lines.q_bar - 1.0).abs() < 3e-3;
            lines.q0 = if is_q_bar { lines.q_bar } else { rounded(q0, 4) };
        }
    }

    /// The target v∞ in cm/s, or without a target `USUAL_SPEED_RATIO` times the effective escape speed.
    pub(super) fn expected_terminal_speed(&self) -> f64 {
        USUAL_SPEED_RATIO * self.wind_speed_unit()
    }

    /// The wind efficiency Ṁv∞c/L of the targets.
    pub(super) fn target_efficiency(&self) -> f64 {
        let momentum = self.star.mdot_msun_yr * MSUN_PER_YEAR * self.expected_terminal_speed();
        momentum * SPEED_OF_LIGHT / (self.star.luminosity_lsun * SOLAR_LUMINOSITY)
    }

    fn rate_out_of_reach(&self) -> Option<Conflict> {
        let star = &self.star;
        let least = LEAST_RATE * star.luminosity_lsun * SOLAR_LUMINOSITY / SPEED_OF_LIGHT.powi(2);
        let most = star.opaque_mass_loss_rate(self.expected_terminal_speed());
        let [least, most] = [least, most].map(|rate| rate / MSUN_PER_YEAR);
        (star.mdot_msun_yr > 0.0 && !(least..=most).contains(&star.mdot_msun_yr)).then(|| {
            Conflict {
                keys: &[MDOT],
                message: format!(
                    "{MDOT} = {} is out of reach: this star's lines can drive from {} to {} M☉/yr, \
                 where the wind turns opaque",
                    number_text(star.mdot_msun_yr),
                    brief(least),
                    brief(most)
                ),
            }
        })
    }
}

impl Draft<'_> {
    /// Sets first estimates for the line-force parameters that the target Ṁ and v∞ determine.
    pub fn aim_at_targets(&mut self) -> Result<(), Conflict> {
        self.follow_recipe()?;
        let config = &self.config;
        if config.has_target() && !config.star.auto {
            let message = format!(
                "{MDOT}, {RECIPE} and {V_INF} need star.auto = true, so that lines.q_max and the \
                 base can follow the lines; start from the preset `wind`"
            );
            return Err(Conflict { keys: &[MDOT, RECIPE, V_INF], message });
        }
        config.rate_out_of_reach().map_or(Ok(()), Err)?;
        self.refuse_overruled(config.star.mdot_msun_yr, &[MDOT, RECIPE], &[Q_BAR, Q0])?;
        self.refuse_overruled(config.star.v_inf_kms, &[V_INF], &[ALPHA])?;

        let free = self.keys_left_to_targets();
        self.config.take_aim(self.config.first_aim(), &free);
        free.into_iter().try_for_each(|key| self.accept(key, Basis::TargetTrials))
    }

    pub fn keys_left_to_targets(&self) -> Vec<&'static str> {
        let (star, is_free) = (&self.config.star, |key| !self.origins.contains_key(key));
        let for_speed = star.v_inf_kms > 0.0 && is_free(ALPHA);
        let for_rate = star.mdot_msun_yr > 0.0
            || star.mdot_recipe.is_some()
            || for_speed && is_free(Q_BAR) && is_free(Q0);
        let keys = [(ALPHA, for_speed), (Q_BAR, for_rate), (Q0, for_rate)];
        keys.into_iter()
            .filter(|&(key, is_needed)| is_needed && is_free(key))
            .map(|(key, _)| key)
            .collect()
    }

    fn follow_recipe(&mut self) -> Result<(), Conflict> {
        let star = &mut self.config.star;
        let Some(recipe) = star.mdot_recipe.filter(|_| star.mdot_msun_yr == 0.0) else {
            return Ok(());
        };
        let rate = recipe.mass_loss_rate_msun_yr(star).map_err(|outside| Conflict {
            keys: &[RECIPE],
            message: format!(
                "{RECIPE}: the rate of {} {outside}, and this star is beyond that; choose another, \
                 or give {MDOT}",
                recipe.credit()
            ),
        })?;
        star.mdot_msun_yr = rounded(rate, 3);
        self.origins.remove(MDOT);
        self.accept(MDOT, Basis::Key(RECIPE))
    }

    /// Refuses a target that would have no effect, because the file fixes all the keys in `lines`.
    ///
    /// A stored configuration holds both its targets and the parameters that were found for them. So
    /// only a target that overrides the file counts as a conflict.
    fn refuse_overruled(
        &self,
        value: f64,
        targets: &'static [&'static str],
        lines: &[&str],
    ) -> Result<(), Conflict> {
        let is_set = |key: &&&str| {
            matches!(self.origins.get(*key), Some(Origin::Override(_, Via::Flag(_) | Via::Program)))
        };
        let is_fixed =
            |key: &&str| value > 0.0 && matches!(self.origins.get(key), Some(Origin::Line(_)));
        let Some(target) = targets.iter().find(is_set).filter(|_| lines.iter().all(is_fixed))
        else {
            return Ok(());
        };
        let message = format!(
            "{target} would do nothing, because the file fixes {}; give it to ldi-init with a model \
             that leaves the lines out, such as the preset `wind`",
            lines.join(" and ")
        );
        Err(Conflict { keys: targets, message })
    }
}

//! Configurations that run, but probably not as their author means.

use super::followers::is_catalogued;
use super::forms::Config;
use super::keys::{KEYS, Key};
use super::number::{brief, rounded};
use super::slips::slip;
use super::tables::{Perturbation, Rays};
use crate::composition::HYDROGEN_OPACITY;
use crate::units::{KS, MSUN_PER_YEAR};

/// Fewer cells per scale height get a warning. The standard model has two.
const LEAST_CELLS_PER_SCALE_HEIGHT: f64 = 1.5;
/// Fewer cells per Sobolev length get a warning. The standard model has about thirteen.
const LEAST_CELLS_PER_SOBOLEV_LENGTH: f64 = 4.0;
const LEAST_STEPS_PER_PERIOD: f64 = 10.0;
/// Q_max/Q0 below which hot gas lacks its shocks. The isothermal presets have 0.004.
const LEAST_HOT_CUT_OFF: f64 = 0.1;
/// With an amplitude of 0.3, one of four runs of `wind-1d` had a supersonic first cell within 1000 ks.
const RISKY_AMPLITUDE: f64 = 0.2;
/// A run is long if it lasts more than this many times its default length.
const LONG_RUN: f64 = 1.5;
/// Terminal over escape speed, as observed in O stars.
const TERMINAL_SPEED_RATIO: f64 = 2.6;
/// Marcolino et al. (2009, arXiv:0902.1833) found the weak winds of O dwarfs below this luminosity.
const WEAK_WIND_LOG_L: f64 = 5.2;
/// A star of about that luminosity that is cooler than this is a supergiant, not an O dwarf.
const WEAK_WIND_COOLEST_K: f64 = 20e3;

impl Config {
    /// What a user should know before spending time on this model, each with its cure.
    pub fn warnings(&self) -> Vec<String> {
        [
            self.impossible_opacity(),
            self.idle_metallicity(),
            self.idle_recipe(),
            self.recipe_at_jump(),
            self.idle_cooling(),
            self.hot_gas_without_strong_lines(),
            self.idle_turbulence(),
            self.idle_scattered_rays(),
            self.extrapolated_turbulence(),
            self.weak_wind(),
            self.heavy_wind(),
            self.idle_step(),
            self.coarse_base(),
            self.coarse_clumps(),
            self.no_asymmetry(),
            self.short_period(),
            self.long_run_of_a_shaken_base(),
        ]
        .into_iter()
        .flatten()
        .chain(self.slips())
        .collect()
    }

    /// Whether the base is the paper's only because nothing else was asked for.
    #[doc(hidden)]
    pub fn has_default_base(&self) -> bool {
        let keys = ["grid.cells_per_scale_height", "boundary.absorber"];
        self.grid.cells_per_scale_height == 0.0 && keys.iter().all(|key| self.is_left_out(key))
    }

    fn slips(&self) -> impl Iterator<Item = String> {
        // A low gravity that passes the Eddington limit is that of a cool supergiant.
        let keys = KEYS.iter().filter(|key| key.name != "star.log_g");
        let number = |key: &Key| (key.slot)(&mut self.clone()).number().filter(|&x| x != 0.0);
        keys.filter_map(move |key| slip(key.name, number(key)?))
            .map(|slip| format!("this value is taken as it stands, but {slip}"))
    }

    fn idle_recipe(&self) -> Option<String> {
        let (star, recipe) = (&self.star, self.star.mdot_recipe?);
        let rate = recipe.mass_loss_rate_msun_yr(star).map(|rate| rounded(rate, 3));
        (rate != Ok(star.mdot_msun_yr))
            .then(|| "star.mdot_recipe does nothing, because star.mdot_msun_yr is given".to_owned())
    }

    fn recipe_at_jump(&self) -> Option<String> {
        let (star, recipe) = (&self.star, self.star.mdot_recipe?);
        let jump = recipe.jump_near(star).filter(|_| self.idle_recipe().is_none())?;
        Some(format!(
            "T_eff = {:.0} K is near a bistability jump of {}, at {} K, across which the rate changes \
             some tenfold; give star.mdot_msun_yr, or compare with another star.mdot_recipe",
            star.effective_temperature(),
            recipe.credit(),
            brief(jump)
        ))
    }

    fn hot_gas_without_strong_lines(&self) -> Option<String> {
        let (q_max, q0) = (self.lines.q_max, self.lines.q0);
        (self.gas.energy && q_max < LEAST_HOT_CUT_OFF * q0).then(|| {
            format!(
                "lines.q_max = {q_max} leaves out the strongest lines, which drive the fast shocks, so \
                 this model gives far too few X-rays; set lines.q_max = {q0}, or leave that key \
                 out of the preset `wind`"
            )
        })
    }

    /// A warning if a wind of this rate, in M☉/yr, is opaque. The rate must come from the relaxed
    /// wind, because gas pressure raises it well above CAK theory's near the Eddington limit. A target
    /// that is so high has been refused already.
    #[doc(hidden)]
    pub fn opaque_wind_warning(&self, mdot_msun_yr: f64) -> Option<String> {
        let rate = mdot_msun_yr * MSUN_PER_YEAR;
        let depth = rate / self.star.opaque_mass_loss_rate(self.expected_terminal_speed());
        (depth > 1.0 && self.star.mdot_msun_yr == 0.0).then(|| {
            format!(
                "the lines drive about {} M☉/yr at Γe = {}, so the wind's electron-scattering depth \
                 is {depth:.1}. The model assumes a transparent wind, and its results do not hold for \
                 an opaque one; check the star's gravity, or give its observed star.mdot_msun_yr",
                brief(mdot_msun_yr),
                self.star.eddington_factor
            )
        })
    }

    fn idle_turbulence(&self) -> Option<String> {
        let (star, boundary) = (&self.star, &self.boundary);
        if boundary.stirring {
            return (!self.is_lateral()).then(|| {
                "boundary.stirring does nothing in 1D, where it has no columns to move against each \
                 other; raise grid.n_y, or use the preset `wind-1d`"
                    .to_owned()
            });
        }
        let keys = [
            ("star.v_macro_kms", star.v_macro_kms),
            ("star.nu_char_per_day", star.nu_char_per_day),
            ("boundary.stirring_length_rstar", boundary.stirring_length_rstar),
        ];
        let (key, _) = keys.into_iter().find(|&(_, value)| value > 0.0)?;
        Some(format!("{key} does nothing without boundary.stirring; use the preset `wind`"))
    }

    fn idle_scattered_rays(&self) -> Option<String> {
        let (radiation, default) = (&self.radiation, Config::default().radiation);
        let is_set = radiation.scattered_rays != default.scattered_rays;
        (is_set && radiation.rays != Rays::DiskDiffuse).then(|| {
            "radiation.scattered_rays does nothing with these rays; set radiation.rays = \"disk-diffuse\""
                .to_owned()
        })
    }

    fn extrapolated_turbulence(&self) -> Option<String> {
        let mut fitted = vec!["star.v_macro_kms", "star.nu_char_per_day"];
        fitted.retain(|key| self.boundary.stirring && self.is_left_out(key));
        let outside = self.star.outside_turbulence_fits().filter(|_| !fitted.is_empty())?;
        Some(format!(
            "ldi takes {} from a fit to {outside}; give the observed value if you have one",
            fitted.join(" and ")
        ))
    }

    fn weak_wind(&self) -> Option<String> {
        let (star, log_l) = (&self.star, self.star.luminosity_lsun.log10());
        let is_weak =
            log_l < WEAK_WIND_LOG_L && star.effective_temperature() >= WEAK_WIND_COOLEST_K;
        (is_weak && is_catalogued(self) && star.mdot_msun_yr == 0.0).then(|| {
            format!(
                "log L = {log_l:.2} is in the weak-wind range, below {WEAK_WIND_LOG_L}, where \
                 observed rates are up to a hundred times lower than the standard lines give; set \
                 star.mdot_msun_yr to the observed rate, or choose a star.mdot_recipe"
            )
        })
    }

    fn heavy_wind(&self) -> Option<String> {
        let efficiency = self.target_efficiency();
        (efficiency > 1.0).then(|| {
            format!(
                "the target wind has {efficiency:.1} times the momentum of the light, which takes \
                 multiple scattering, and the model has none; check whether star.mdot_msun_yr \
                 allows for clumping"
            )
        })
    }

    fn impossible_opacity(&self) -> Option<String> {
        let (star, opacity) = (&self.star, self.star.electron_opacity());
        // Ionised helium has half of hydrogen's opacity; the margins leave room for rounding.
        let possible =
            (0.5 * HYDROGEN_OPACITY).min(star.plasma_opacity()) * 0.95..=1.03 * HYDROGEN_OPACITY;
        let real = star.plasma_eddington_factor();
        let cure = match real < 1.0 {
            true => format!(
                "use star.eddington_factor = {}, or leave it out of the preset `wind`",
                brief(real)
            ),
            false => format!(
                "with a real opacity Γe is {}, so this star exceeds the Eddington limit",
                brief(real)
            ),
        };
        (!possible.contains(&opacity)).then(|| {
            format!(
                "star.eddington_factor = {} implies κe = {} cm²/g at this luminosity and mass, but \
                 ionised gas has 0.2 to 0.4, and the mass-loss rate will be wrong; {cure}",
                star.eddington_factor,
                brief(opacity)
            )
        })
    }

    fn idle_metallicity(&self) -> Option<String> {
        let (metallicity, scaled) = (self.star.metallicity, self.q_bar_of_metallicity());
        (metallicity != 1.0 && !self.has_target() && self.lines.q_bar != scaled && !self.gas.energy).then(|| {
            format!(
                "star.metallicity = {metallicity} does nothing, because lines.q_bar is given; leave \
                 that out, or set lines.q_bar and lines.q0 to {scaled}"
            )
        })
    }

    fn idle_cooling(&self) -> Option<String> {
        (!self.gas.energy && !self.gas.cooling.is_empty())
            .then(|| "gas.cooling does nothing in isothermal gas; set gas.energy = true".to_owned())
    }

    fn idle_step(&self) -> Option<String> {
        let (time, default) = (&self.time, Config::default().time);
        let is_set = time.max_step_s != default.max_step_s || time.courant != default.courant;
        (self.grid.riding && is_set).then(|| {
            "time.max_step_s and time.courant do nothing on the riding grid, whose rows set the \
             step; use grid.refinement for a shorter one"
                .to_owned()
        })
    }

    fn is_lateral(&self) -> bool {
        self.grid.dimensions() > 1
    }

    fn coarse_base(&self) -> Option<String> {
        let height = self.star.scale_height_rstar();
        (height < LEAST_CELLS_PER_SCALE_HEIGHT * self.grid.first_width())
            .then(|| self.unresolved("scale height at the base", height, height / 2.0))
    }

    fn coarse_clumps(&self) -> Option<String> {
        // The Sobolev length r v_th/v, with v = v∞(1 − R*/r), is shortest at 2 R*.
        let r = self.grid.r_rstar(self.grid.shape()[0] - 1).min(2.0);
        let speed = TERMINAL_SPEED_RATIO * self.wind_speed_unit() * (1.0 - 1.0 / r);
        let length = r * self.thermal_speed() / speed;
        (self.is_lateral() && length < LEAST_CELLS_PER_SOBOLEV_LENGTH * self.grid.lateral_spacing())
            .then(|| self.unresolved("lateral Sobolev length", length, length / 10.0))
    }

    fn unresolved(&self, what: &str, length: f64, better: f64) -> String {
        let (spacing, better) = (self.grid.spacing_rstar, rounded(better, 2));
        if self.grid.outer_rstar > 0.0 {
            let length = rounded(length, 2);
            return format!(
                "the grid does not resolve the {what}, about {length} R*; use grid.spacing_rstar = {better}"
            );
        }
        let n_r = (self.grid.n_r as f64 * spacing / better).round();
        format!(
            "grid.spacing_rstar = {spacing} does not resolve the {what}, about {} R*; \
             use grid.spacing_rstar = {better} and, for the same outer radius, grid.n_r = {n_r}",
            rounded(length, 2)
        )
    }

    fn no_asymmetry(&self) -> Option<String> {
        let is_still = self.boundary.perturbation == Perturbation::None && !self.boundary.stirring;
        (self.is_lateral() && self.init.noise == 0.0 && is_still).then(|| {
            "with init.noise = 0 a laterally uniform wind stays uniform; set it to 1e-6 or more"
                .to_owned()
        })
    }

    /// Warns that a strongly perturbed base may turn supersonic in a long run. The risk grows with the
    /// run's length, and the wind is chaotic, so the time of the failure cannot be predicted.
    fn long_run_of_a_shaken_base(&self) -> Option<String> {
        let boundary = &self.boundary;
        let is_shaken = boundary.perturbation == Perturbation::Turbulence
            && boundary.amplitude >= RISKY_AMPLITUDE;
        let mut usual = self.clone();
        (self.follower_of("time.end_ks")?.set)(&mut usual);
        (is_shaken && self.time.end_ks > LONG_RUN * usual.time.end_ks).then(|| {
            format!(
                "in a run of {} ks, a deep trough of the base density (boundary.amplitude = {}) may \
                 turn the first cell supersonic, which fails the health checks; use the preset `wind`, \
                 whose boundary is steady, or average several runs of {} ks with different boundary.seed",
                self.time.end_ks, boundary.amplitude, usual.time.end_ks
            )
        })
    }

    fn short_period(&self) -> Option<String> {
        let longest_step = self.boundary.period_ks * KS / LEAST_STEPS_PER_PERIOD;
        let is_perturbed = self.boundary.perturbation != Perturbation::None;
        (is_perturbed && self.longest_step_s() > longest_step).then(|| {
            let shorter = match self.grid.riding {
                true => self.grid.spacing_rstar * longest_step / self.longest_step_s(),
                false => longest_step,
            };
            let (key, value) = (self.step_key(), rounded(shorter / 2.0, 2));
            format!("the time step may not resolve boundary.period_ks; use {key} = {value}")
        })
    }
}

//! The rules that derive omitted keys from other keys, in the order in which they are applied. Such a
//! key is said to follow the others.
//!
//! A derived value is rounded, so that it reads well and is the same on every machine.

use std::f64::consts::PI;

use super::basis::Basis::{self, Formula, Key, RidingTrial};
use super::forms::Config;
use super::number::rounded;
use super::tables::{Perturbation, Rays, Sampling};
use crate::rays::{are_from_disk, thick_line_factor};
use crate::scales::ESTIMATED_BETA;
use crate::units::{KMS, KS};

/// The ratio of the base density to the density at the sonic point.
const BASE_OVER_SONIC_DENSITY: f64 = 5.0;
/// A stirred base is this much denser than a quiet one, which puts 3.4 scale heights of still gas
/// between the boundary and the turbulence.
const STIRRED_OVER_QUIET_BASE: f64 = 30.0;

/// The rule for one key.
pub(super) struct Follower {
    pub key: &'static str,
    pub basis: Basis,
    pub applies: fn(&Config) -> bool,
    pub set: fn(&mut Config),
}

/// Each line reads `condition => table.key = rule, basis;`. The first line that applies to a key sets it.
macro_rules! followers {
    ($($applies:expr => $table:ident.$field:ident = $value:expr, $basis:expr;)+) => {
        &[$(Follower {
            key: concat!(stringify!($table), ".", stringify!($field)),
            basis: $basis,
            applies: $applies,
            set: |config| {
                config.$table.$field = evaluate($value, config);
            },
        }),+]
    };
}

pub(super) const OF_THE_STAR: &[Follower] = followers! {
    is_catalogued => star.eddington_factor = |c| rounded(c.star.plasma_eddington_factor(), 4),
        Formula("the luminosity, the mass, T_eff and star.helium");
    is_catalogued => star.sound_speed_kms = |c| rounded(c.star.plasma_sound_speed() / KMS, 4),
        Formula("T_eff and star.helium");
    is_stirred => star.v_macro_kms = |c| rounded(c.star.typical_v_macro_kms(), 3),
        Formula("T_eff and L/M, by a fit to the stars of Bowman et al. (2020)");
    is_stirred => star.nu_char_per_day = |c| rounded(c.star.typical_nu_char_per_day(), 3),
        Formula("T_eff and L/M, by a fit to the stars of Bowman et al. (2020)");
};

/// The keys that the radial grid depends on.
pub(super) const BEFORE_THE_GRID: &[Follower] = followers! {
    |c| c.star.metallicity != 1.0 => lines.q_bar = |c| c.q_bar_of_metallicity(), Key("star.metallicity");
    |_| true => lines.q0 = |c| c.lines.q_bar, Key("lines.q_bar");
    |c| is_auto(c) && c.gas.energy => lines.q_max = |c| c.lines.q0, Formula("lines.q0, since hot gas needs no cut-off");
    |c| is_auto(c) && !c.gas.energy => lines.q_max = cut_off,
        Formula("the star and the lines, so that every star loses the same share of its wind with the strongest lines");
    |c| is_auto(c) && c.gas.energy => radiation.rays =
        |c| if is_one_column(c) { Rays::Disk } else { Rays::DiskTriad }, Formula("gas.energy and the box");
    |c| is_auto(c) && are_from_disk(&c.radiation.rays) => lines.base_strength = |_| 1.0,
        Formula("radiation.rays, since rays from the disk need no ramp");
    is_auto => grid.spacing_rstar = |c| spacing(c) * if is_stirred(c) { 2.0 } else { 1.0 },
        Formula("the Sobolev length, which goes as v_th/v_esc");
    is_stirred => boundary.stirring_length_rstar = |c| rounded(48.0 * spacing(c), 3),
        Formula("the Sobolev length, so that it is a quarter of the width of the preset's box; no observation fixes it");
    |c| is_auto(c) && !is_riding(c) => grid.cells_per_scale_height = |_| 5.0, Key("star.auto");
    is_riding => grid.cells_per_scale_height = |_| 5.0, Key("grid.riding");
    is_riding => grid.riding_speed_kms = |c| rounded(c.estimated_speed_kms(), 3), RidingTrial;
    is_riding => grid.riding_beta = |_| ESTIMATED_BETA, RidingTrial;
    is_riding => grid.turning = |_| true, Key("grid.riding");
    is_riding => radiation.sampling = |_| Sampling::Nearest, Key("grid.riding");
    |c| is_auto(c) && !is_riding(c) => grid.grow_from_rstar = |_| 2.0, Key("star.auto");
    is_auto => grid.outer_rstar = |c| if is_stirred(c) && c.gas.energy { 3.0 } else { 2.0 }, Key("star.auto");
};

pub(super) const AFTER_THE_GRID: &[Follower] = followers! {
    |c| !is_auto(c) => boundary.base_density_gcm3 = Config::scaled_base_density,
        Formula("the CAK mass-loss rate, the radius and the sound speed");
    |c| is_auto(c) && is_stirred(c) => boundary.base_density_gcm3 =
        |c| rounded(STIRRED_OVER_QUIET_BASE * base_density(c), 3),
        Formula("the CAK mass-loss rate with these rays and force_scale: 150 times the sonic density");
    |c| is_auto(c) && is_stirred(c) => radiation.density_cap_gcm3 =
        |c| rounded(2.0 * c.boundary.base_density_gcm3 / STIRRED_OVER_QUIET_BASE, 3),
        Formula("the base density, so that the deep rows do not slow the line force down");
    |c| is_auto(c) && is_stirred(c) => boundary.photosphere_column = |c| rounded(photosphere(c) / 10.0, 2),
        Formula("lines.alpha, so that the deep base stays in the shadow of the photospheric line");
    |c| is_auto(c) && !is_stirred(c) => boundary.base_density_gcm3 = base_density,
        Formula("the CAK mass-loss rate with these rays and force_scale: five times the sonic density");
    |c| is_auto(c) && (is_riding(c) || c.has_target()) && !c.gas.energy && !is_stirred(c) => boundary.photosphere_column = photosphere,
        Formula("lines.alpha, so that the base of a thin wind stays still");
    Config::has_target => boundary.floor_scale = |_| 0.01, Formula("the targets, whose wind may be fast and so leave emptier voids");
    is_auto => boundary.absorber = |_| true, Key("star.auto");
    |c| is_auto(c) && !is_stirred(c) => boundary.perturbation = |_| Perturbation::Turbulence, Key("star.auto");
    is_auto => boundary.amplitude = |_| 0.03, Key("star.auto");
    is_auto => boundary.period_ks = |c| rounded(c.star.cutoff_period() / KS, 2),
        Formula("the acoustic cut-off period");
    is_auto => init.noise = |_| 1e-3, Key("star.auto");
    |c| is_auto(c) && !c.gas.energy && !c.has_stirred_box() => init.settle_ks = |c| rounded(8.0 * dynamical_ks(c) + 1.5 * c.flow_time() / KS, 2),
        Formula("R*/v_esc and the time to cross the grid");
    |c| is_auto(c) && !is_riding(c) => time.max_step_s = step, Formula("the time to cross a cell at v_esc");
    is_auto => output.snapshot_every_ks = snapshot_interval, Formula("R*/v_esc");
    is_auto => output.bursts = |_| Vec::new(), Key("star.auto");
    is_auto => time.end_ks = end, Formula("R*/v_esc and the time to cross the grid");
};

pub(super) fn all() -> impl Iterator<Item = &'static Follower> {
    OF_THE_STAR.iter().chain(BEFORE_THE_GRID).chain(AFTER_THE_GRID)
}

/// Calls `rule`. Passing a closure of the tables above through here lets Rust infer its argument's
/// type.
fn evaluate<T>(rule: fn(&Config) -> T, config: &Config) -> T {
    rule(config)
}

impl Config {
    /// Whether the photosphere is stirred, which takes more than one column.
    #[doc(hidden)]
    pub fn has_stirred_box(&self) -> bool {
        is_stirred(self) && !is_one_column(self)
    }

    /// Where averages start by default, in s, if they end at `end_s`. `ldi_stats` documents the rule.
    #[doc(hidden)]
    pub fn default_window_start(&self, end_s: f64) -> f64 {
        let settles_early = self.init.settle_ks > 0.0 || self.has_stirred_box() && !self.gas.energy;
        end_s * if settles_early { 1.0 / 4.0 } else { 5.0 / 8.0 }
    }

    /// The rule that would set the key `name` in this model, if the key were left out.
    pub(super) fn follower_of(&self, name: &str) -> Option<&'static Follower> {
        all().find(|follower| follower.key == name && (follower.applies)(self))
    }

    pub(super) fn q_bar_of_metallicity(&self) -> f64 {
        rounded(Config::default().lines.q_bar * self.star.metallicity, 6)
    }
}

fn is_auto(config: &Config) -> bool {
    config.star.auto
}

fn is_stirred(config: &Config) -> bool {
    config.boundary.stirring
}

fn is_riding(config: &Config) -> bool {
    config.grid.riding
}

/// Whether any key is set that only makes sense with the gas's real opacity and temperature.
pub(super) fn is_catalogued(config: &Config) -> bool {
    let star = &config.star;
    star.auto
        || star.teff_k > 0.0
        || star.log_g > 0.0
        || star.helium != Config::default().star.helium
}

fn dynamical_ks(config: &Config) -> f64 {
    config.dynamical_time() / KS
}

/// How much larger a quantity is than in the standard model.
fn over_standard(config: &Config, quantity: impl Fn(&Config) -> f64) -> f64 {
    quantity(config) / quantity(&Config::default())
}

/// Q_max, such that the strongest line has the standard model's Sobolev depth at the critical point.
fn cut_off(config: &Config) -> f64 {
    let depth_per_strength = |config: &Config| config.critical_depth() / config.lines.q_max;
    let scaled = Config::default().lines.q_max / over_standard(config, depth_per_strength);
    rounded(scaled, 3).min(config.lines.q0)
}

/// The cell size, in R*, that has the same ratio to the Sobolev length r v_th/v as in the standard
/// model.
fn spacing(config: &Config) -> f64 {
    let length = over_standard(config, |c| c.thermal_speed() / c.wind_speed_unit());
    rounded(Config::default().grid.spacing_rstar * length, 2)
}

/// The default base density, in g/cm³: five times the sonic point's density Ṁ/(4πR*²a). Ṁ is the CAK
/// rate, which is proportional to the force to the power 1/α.
fn base_density(config: &Config) -> f64 {
    let (star, alpha) = (&config.star, config.lines.alpha);
    let rays =
        thick_line_factor(&config.radiation.rays, alpha) / thick_line_factor(&Rays::Disk, alpha);
    // The initial Sobolev wind ignores the rays and force_scale, and needs a subsonic base too.
    let sobolev = config.surface_disk_factor() * (1.0 + alpha);
    let force = (rays * config.radiation.force_scale).max(0.7 * sobolev);
    let rate = config.analytic_mass_loss_rate() * force.powf(alpha.recip());
    let sonic = rate / (4.0 * PI * star.radius().powi(2) * star.sound_speed());
    rounded(BASE_OVER_SONIC_DENSITY * sonic, 3)
}

/// The default column of gas that forms the photospheric line. A deeper line makes the base collapse.
/// With a shallower line, a strong perturbation Doppler-shifts the first row out of the line's shadow.
/// The row leaves the shadow sooner at a high α, where the optically thin lines are stronger.
fn photosphere(config: &Config) -> f64 {
    let odds = over_standard(config, |c| c.lines.alpha / (1.0 - c.lines.alpha));
    rounded(10.0 * odds.powf(1.5), 2).clamp(10.0, 100.0)
}

/// The longest time step, in s. It has the same ratio to a cell's crossing time as in the standard
/// model.
fn step(config: &Config) -> f64 {
    let crossing = over_standard(config, |c| c.grid.spacing_rstar * c.dynamical_time());
    rounded(Config::default().time.max_step_s * crossing, 2)
}

/// Whether the model is 1D. A 1D model needs more snapshots, and a longer run, than a 2D or 3D one.
fn is_one_column(config: &Config) -> bool {
    config.grid.dimensions() == 1
}

fn snapshot_interval(config: &Config) -> f64 {
    // The riding grid keeps shells so thin that fewer snapshots would miss them.
    // The clumps of a stirred wind are many, so each snapshot is a good sample.
    let in_box = if is_riding(config) && !is_stirred(config) { 0.055 } else { 0.11 };
    let usual = if is_one_column(config) { 0.08 } else { in_box };
    rounded(dynamical_ks(config) * if config.gas.energy { 0.25 } else { usual }, 1)
}

/// The default length of the run. Averages begin after a quarter of the run, and the initial gas must
/// have left the grid by then.
///
/// Hot gas settles during the run itself, so only the last three eighths of its run are averaged. A
/// stirred wind also settles during the run, because a settled 1D wind is no better a start for it than
/// the smooth wind.
fn end(config: &Config) -> f64 {
    let least = dynamical_ks(config) * if is_one_column(config) { 20.0 } else { 10.0 };
    // The averages must span several periods of the stirring, but a slow one must not make the run endless.
    let least = match is_stirred(config) {
        true => (4.0 * config.stirring_period() / KS).max(least).min(3.0 * least),
        false => least,
    };
    let flow_times = match (config.gas.energy, config.has_stirred_box()) {
        (true, _) => 3.0,
        (false, true) => 4.0,
        (false, false) => 2.0,
    };
    let (wanted, every) =
        (least.max(flow_times * config.flow_time() / KS), snapshot_interval(config));
    rounded((wanted / every / 4.0).ceil() * 4.0 * every, 6)
}

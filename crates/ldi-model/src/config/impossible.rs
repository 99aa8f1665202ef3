//! Stars that can have no wind: those beyond the Eddington limit, and those whose lines are too weak.

use super::checks::Conflict;
use super::forms::Config;
use super::number::brief;

/// Checks `key`, which has just been derived from the star. Returns the reason if it can have no
/// sensible value, and otherwise
/// `None`.
pub(super) fn impossible_star(config: &Config, key: &str) -> Option<Conflict> {
    let star = &config.star;
    match key {
        "star.eddington_factor" if star.eddington_factor >= 1.0 => Some(Conflict {
            keys: &["star.luminosity_lsun", "star.mass_msun", "star.teff_k", "star.log_g"],
            message: format!(
                "the star exceeds the Eddington limit: L = {} L☉, M = {} M☉ and κe = {} cm²/g give \
                 Γe = {}; it needs star.mass_msun above {}, or star.log_g above {:.2}",
                brief(star.luminosity_lsun),
                brief(star.mass_msun),
                brief(star.plasma_opacity()),
                brief(star.eddington_factor),
                brief(star.mass_msun * star.eddington_factor),
                star.log_gravity() + star.eddington_factor.log10(),
            ),
        }),
        "boundary.base_density_gcm3" => weak_lines(config),
        _ => None,
    }
}

/// The force of optically thin lines is a product of three factors, from Γe, Q̄ and Q_max. The message
/// blames the factor that is furthest below the standard model's.
fn weak_lines(config: &Config) -> Option<Conflict> {
    if config.cak_mass_loss_rate() > 0.0 {
        return None;
    }
    let factors = |Config { star, lines, .. }: &Config| {
        let electrons = star.eddington_factor / (1.0 - star.eddington_factor);
        [electrons, lines.q_bar * lines.q0.powf(-lines.alpha), lines.q_max.powf(lines.alpha)]
    };
    let (ours, standard) = (factors(config), factors(&Config::default()));
    let share = |factor: &usize| ours[*factor] / standard[*factor];
    let (eddington, lines) = (config.star.eddington_factor, &config.lines);
    let (keys, cause): (&[&str], _) = match (0..3).min_by(|a, b| share(a).total_cmp(&share(b))) {
        Some(0) => {
            (&["star.eddington_factor"], format!("star.eddington_factor = {eddington} is low"))
        }
        Some(1) => (
            &["lines.q_bar", "lines.q0", "lines.alpha", "star.metallicity"],
            format!(
                "lines.q_bar = {} is low for lines.q0 = {} and lines.alpha = {}",
                lines.q_bar, lines.q0, lines.alpha
            ),
        ),
        _ => (&["lines.q_max"], format!("lines.q_max = {} leaves out too many lines", lines.q_max)),
    };
    let force = config.thin_line_force() * config.surface_disk_factor();
    let cure = match force * (lines.q0 / lines.q_max).powf(lines.alpha) > 2.0 {
        true => "raise lines.q_max, or leave it out with star.auto = true",
        false => "not even lines.q_max = lines.q0 would do, so this star has no line-driven wind",
    };
    let message = format!(
        "the lines are too weak to lift a wind: {cause}, and all of them together give {} of gravity; {cure}",
        brief(force)
    );
    Some(Conflict { keys, message })
}

impl Config {
    /// Why the lines cannot lift a wind, with the cure; `None` if they can.
    #[doc(hidden)]
    pub fn why_no_wind(&self) -> Option<String> {
        weak_lines(self).map(|conflict| conflict.message)
    }
}

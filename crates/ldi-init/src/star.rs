//! Shows the star that the configuration comes to, so that a slip in a catalogue value is seen.

use ldi_cli::out;
use ldi_model::units::KMS;
use ldi_model::{Config, Recipe};

pub fn describe(config: &Config) {
    let star = &config.star;
    out!(
        "star            T_eff {:.0} K, log g {:.2}, R {:.2} R☉, M {:.1} M☉, L {:.3e} L☉",
        star.effective_temperature(),
        star.log_gravity(),
        star.radius_rsun,
        star.mass_msun,
        star.luminosity_lsun
    );
    out!(
        "                Γe {:.3}, κe {:.3} cm²/g, sound speed {:.1} km/s, escape speed {:.0} km/s",
        star.eddington_factor,
        star.electron_opacity(),
        star.sound_speed_kms,
        star.escape_speed() / KMS
    );
    for (heading, recipe) in ["recipes", "", ""].into_iter().zip(Recipe::ALL) {
        let jump = recipe.jump_near(star).map(|jump| format!(", near its jump at {jump:.0} K"));
        match recipe.mass_loss_rate_msun_yr(star) {
            Ok(rate) => out!(
                "{heading:16}{rate:.3e} M☉/yr by {}{}",
                recipe.credit(),
                jump.unwrap_or_default()
            ),
            Err(outside) => out!("{heading:16}none by {}, which {outside}", recipe.credit()),
        }
    }
}

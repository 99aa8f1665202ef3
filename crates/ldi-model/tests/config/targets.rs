//! The recipes, and the lines that are estimated for a target.

use ldi_model::units::MSUN_PER_YEAR;
use ldi_model::{Config, Recipe};

use crate::{try_load, with};

const AUTO: [&str; 2] = ["star.auto=true", "radiation.rays=disk"];
const GIANT: [&str; 3] = ["star.teff_k=36000", "star.log_g=3.4", "star.radius_rsun=21"];
const DWARF: [&str; 3] = ["star.teff_k=32300", "star.log_g=4.03", "star.radius_rsun=8.1"];

fn model(star: [&str; 3], sets: &[&str]) -> Result<Config, String> {
    try_load("", &[&AUTO[..], &star, sets].concat())
}

#[test]
fn the_recipes_give_the_rates_that_were_worked_out_apart() {
    // T_eff, L, M, Γe and Z. The first two are the pivots of Vink's formulas.
    for (values, logs) in [
        ([40000.0, 1e5, 30.0, 0.1, 1.0], [-6.837, -7.690, -7.273]),
        ([20000.0, 1e5, 30.0, 0.1, 1.0], [-6.388, -8.328, -7.747]),
        ([30000.0, 4e5, 35.0, 0.3, 0.5], [-6.147, -6.779, -6.588]),
        ([16000.0, 2e5, 20.0, 0.25, 0.2], [-6.185, -8.548, -7.366]),
    ] {
        let mut star = Config::default().star;
        [
            star.teff_k,
            star.luminosity_lsun,
            star.mass_msun,
            star.eddington_factor,
            star.metallicity,
        ] = values;
        for (recipe, log) in Recipe::ALL.into_iter().zip(logs) {
            let rate = recipe.mass_loss_rate_msun_yr(&star).unwrap();
            assert!((rate.log10() - log).abs() < 1e-3, "{recipe:?} for {values:?}: {rate}");
        }
    }
}

/// The rates are those of the authors' routine, `mdotvink.py -2001`.
#[test]
fn vinks_jumps_move_with_the_star_and_are_warned_of() {
    for (star, rate) in [
        (["star.teff_k=25000", "star.log_g=3.0", "star.radius_rsun=25"], 2.66e-7),
        (["star.teff_k=15000", "star.log_g=2.0", "star.radius_rsun=60"], 3.65e-5),
    ] {
        let config = model(star, &[]).unwrap();
        let ours = Recipe::Vink.mass_loss_rate_msun_yr(&config.star).unwrap();
        assert!((ours / rate - 1.0).abs() < 0.01, "{star:?}: {ours}");
        assert!(Recipe::Vink.jump_near(&config.star).is_some());
    }
    let near = ["star.teff_k=25000", "star.log_g=3.0", "star.radius_rsun=25"];
    let warnings = model(near, &["star.mdot_recipe=vink"]).unwrap().warnings();
    assert!(warnings[0].contains("bistability jump"), "{warnings:?}");
    assert_eq!(model(near, &["star.mdot_recipe=krticka"]).unwrap().warnings(), [""; 0]);
}

#[test]
fn a_recipe_is_a_target_only_within_its_range() {
    for (name, recipe) in ["vink", "bjorklund", "krticka"].into_iter().zip(Recipe::ALL) {
        let set = format!("star.mdot_recipe={name}");
        let config = model(GIANT, &[&set]).unwrap();
        let rate = recipe.mass_loss_rate_msun_yr(&config.star).unwrap();
        assert!((config.star.mdot_msun_yr / rate - 1.0).abs() < 5e-3);
        assert_eq!(try_load(config.to_toml(), &[]).unwrap().warnings(), [""; 0]);
        assert_eq!(try_load(config.to_commented_toml(), &[]), Ok(config));
        let refusal = model(GIANT, &[&set, "star.metallicity=4"]).unwrap_err();
        assert!(refusal.contains("holds only for Z"), "{refusal}");
        let both = model(GIANT, &[&set, "star.mdot_msun_yr=1e-7"]).unwrap();
        assert!(both.warnings()[0].contains("does nothing"));
    }
}

#[test]
fn the_estimated_lines_have_the_target_as_their_analytic_rate() {
    for (star, rate, more) in [
        (GIANT, 6e-7, "star.v_inf_kms=2100"),
        (GIANT, 4e-6, "star.v_inf_kms=2800"),
        (GIANT, 6e-7, "lines.q0=500"),
        (GIANT, 6e-7, "lines.q_bar=900"),
        (DWARF, 6e-10, "star.v_inf_kms=1250"),
        (DWARF, 1e-11, "lines.alpha=0.7"),
    ] {
        let config = model(star, &[&format!("star.mdot_msun_yr={rate}"), more]).unwrap();
        let ratio = config.analytic_mass_loss_rate() / MSUN_PER_YEAR / rate;
        assert!((ratio - 1.0).abs() < 5e-3, "{more}: {ratio}");
        // However weak the wind, the cut-off leaves it the standard wind's critical depth.
        let alpha = config.lines.alpha;
        let depth = (config.thin_line_force() / (1.0 + alpha)).powf(1.0 / alpha);
        assert!((depth / 135.0 - 1.0).abs() < 0.02, "{more}: {depth}");
        assert_eq!(try_load(config.to_commented_toml(), &[]), Ok(config));
    }
}

#[test]
fn a_target_speed_alone_keeps_the_rate_of_the_standard_lines() {
    let rate = |sets: &[&str]| model(GIANT, sets).unwrap().analytic_mass_loss_rate();
    let poor = "star.metallicity=0.2";
    assert!((rate(&[poor, "star.v_inf_kms=600"]) / rate(&[poor]) - 1.0).abs() < 5e-3);
    let given = model(GIANT, &["star.v_inf_kms=1400", "lines.q_bar=900"]).unwrap();
    assert_eq!((given.lines.q0, given.keys_to_find()), (900.0, vec!["lines.alpha"]));
}

#[test]
fn a_target_that_cannot_act_is_refused() {
    let opaque = model(GIANT, &["star.mdot_msun_yr=5e-4"]).unwrap_err();
    assert!(opaque.contains("out of reach") && opaque.contains("from 4.51e-11 to"), "{opaque}");
    assert!(try_load("", &["star.v_inf_kms=2000"]).unwrap_err().contains("star.auto"));
    let stored =
        model(GIANT, &["star.mdot_msun_yr=6e-7", "star.v_inf_kms=2100"]).unwrap().to_toml();
    for set in ["star.mdot_msun_yr=1e-6", "star.v_inf_kms=1500", "star.mdot_recipe=vink"] {
        assert!(try_load(&stored, &[set]).unwrap_err().contains("would do nothing"), "{set}");
    }
}

#[test]
fn a_weak_wind_is_warned_of_unless_it_has_a_target() {
    assert!(model(DWARF, &[]).unwrap().warnings()[0].contains("weak-wind"));
    for quiet in [
        model(DWARF, &["star.mdot_msun_yr=6e-10"]).unwrap(),
        model(GIANT, &[]).unwrap(),
        with(&AUTO),
    ] {
        assert_eq!(quiet.warnings(), [""; 0]);
    }
}

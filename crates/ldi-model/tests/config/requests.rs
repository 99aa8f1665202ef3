//! What was asked for, kept apart from what it resolves to.

use ldi_model::Config;
use ldi_model::config::{Perturbation, Rays, Request, Source};

use crate::{key_names, try_load, with};

const RIDING: [&str; 2] = ["star.auto=true", "grid.riding=true"];

#[test]
fn a_key_that_is_set_to_its_default_holds_against_its_rule() {
    let mut request = Request::default();
    request
        .set(|c| &mut c.star.auto, true)
        .set(|c| &mut c.boundary.absorber, false)
        .set(|c| &mut c.boundary.perturbation, Perturbation::None)
        .set(|c| &mut c.radiation.rays, Rays::Disk)
        .set(|c| &mut c.grid.n_r, 1000)
        .set(|c| &mut c.init.seed, 7)
        .set(|c| &mut c.time.end_ks, 400.0);
    let sets = "star.auto=true boundary.absorber=false boundary.perturbation=none \
                radiation.rays=disk grid.n_r=1000 init.seed=7 time.end_ks=400";
    let mut config = request.resolve().unwrap();
    assert_eq!(config, with(&sets.split_whitespace().collect::<Vec<_>>()));
    assert!(!config.boundary.absorber && with(&["star.auto=true"]).boundary.absorber);

    config.star.mass_msun = 60.0;
    let edited = config.resolve().unwrap();
    assert!(!edited.boundary.absorber && edited.boundary.period_ks != config.boundary.period_ks);
}

#[test]
#[should_panic(expected = "the field of one key")]
fn a_table_is_no_key() {
    Request::default().set(|c| &mut c.time, Config::default().time);
}

#[test]
fn a_value_that_a_program_sets_is_checked_as_a_flag_is() {
    let mut request = Request::default();
    request.set(|c| &mut c.grid.spacing_rstar, f64::NAN).set(|c| &mut c.star.teff_k, 36.0);
    let message = request.resolve().unwrap_err().to_string();
    assert!(
        message.contains("must be a finite number") && message.contains("write 36000"),
        "{message}"
    );

    let mut config = Config::default();
    (config.grid.n_r, config.grid.outer_rstar) = (500, 3.0);
    assert!(config.resolve().unwrap_err().to_string().contains("leave one out"));
}

#[test]
fn each_value_names_its_source() {
    let estimated = with(&[&RIDING[..], &["star.v_inf_kms=2000", "grid.riding_beta=0.9"]].concat());
    let mut found = estimated.riding_on(1234.0, 0.5).resolve().unwrap();
    assert_eq!((found.grid.riding_speed_kms, found.grid.riding_beta), (1234.0, 0.9));
    found.boundary.amplitude = 0.2;
    for (key, source) in [
        ("grid.n_y", Source::Default),
        ("grid.riding_beta", Source::Given),
        ("boundary.amplitude", Source::Given),
        ("grid.n_r", Source::Derived),
        ("lines.alpha", Source::Estimated),
        ("grid.riding_speed_kms", Source::Trial),
    ] {
        assert_eq!(found.source(key), Some(source), "{key}");
    }
    assert_eq!(found.source("grid.n_x"), None);
    assert!(key_names().iter().all(|key| Config::default().source(key) == Some(Source::Default)));

    // What was found holds for this star only.
    assert_eq!(found.resolve().unwrap().grid.riding_speed_kms, 1234.0);
    found.star.mass_msun = 60.0;
    assert_eq!(found.resolve().unwrap().source("grid.riding_speed_kms"), Some(Source::Estimated));
}

#[test]
fn a_change_to_a_stored_model_names_the_keys_that_it_leaves_behind() {
    let stored = try_load(with(&RIDING).to_toml(), &[]).unwrap();
    let warning = |sets: &[&str]| {
        try_load(stored.to_toml(), sets).unwrap().stale_keys_warning(&stored).unwrap_or_default()
    };
    for (set, words) in [
        ("gas.energy=true", "lines.q_max stays 8.11, but would be 2000"),
        ("lines.q_bar=3000", "lines.q0 stays 2000, but would be 3000"),
        ("star.metallicity=0.5", "lines.q_bar stays 2000, but would be 1000"),
        ("radiation.rays=disk", "lines.base_strength stays 0.74, but would be 1"),
        ("radiation.force_scale=2", "boundary.base_density_gcm3 stays"),
    ] {
        assert!(warning(&[set]).contains(words), "{set}: {}", warning(&[set]));
    }
    assert!(!warning(&["lines.q_bar=3000", "lines.q0=2000"]).contains("lines.q0"));
    for harmless in ["time.end_ks=5", "grid.n_y=4", "boundary.amplitude=0.2", "boundary.seed=2"] {
        assert_eq!(warning(&[harmless]), "");
    }
    assert!(with(&["gas.energy=true"]).warnings()[0].contains("too few X-rays"));
}

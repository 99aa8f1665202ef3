//! Stars as catalogues give them, and the keys that follow them.

use ldi_model::Config;
use ldi_model::config::Purpose;
use ldi_model::units::{MSUN_PER_YEAR, SOLAR_LUMINOSITY, SPEED_OF_LIGHT};

use crate::{try_load, with};

/// One star: L = 4πR²σT⁴ and M = gR²/G were worked out apart from the code.
const STAR: [&str; 5] = [
    "star.teff_k=36000",
    "star.log_g=3.4",
    "star.radius_rsun=21",
    "star.luminosity_lsun=6.673e5",
    "star.mass_msun=40.40",
];

#[test]
fn every_sufficient_set_gives_the_same_star_and_no_other_is_taken() {
    for chosen in 1..32_usize {
        let has = |index: usize| chosen >> index & 1 == 1;
        let sets: Vec<&str> = (0..5).filter(|&index| has(index)).map(|index| STAR[index]).collect();
        let [teff, log_g, radius, luminosity, mass] = [0, 1, 2, 3, 4].map(has);
        if !teff && !log_g {
            continue;
        }
        let suffices = (radius || teff && luminosity || log_g && mass)
            && (teff || luminosity)
            && (log_g || mass);
        match try_load("", &sets) {
            Ok(Config { star, .. }) => {
                let found = [
                    star.radius_rsun,
                    star.luminosity_lsun,
                    star.mass_msun,
                    star.eddington_factor,
                    star.sound_speed_kms,
                ];
                let is_near =
                    |(found, expected): (&f64, f64)| (found / expected - 1.0).abs() < 1e-3;
                assert!(
                    suffices && found.iter().zip([21.0, 6.673e5, 40.4, 0.4314, 22.10]).all(is_near),
                    "{sets:?}: {found:?}"
                );
            }
            Err(message) => {
                assert!(!suffices && message.contains("does not follow"), "{sets:?}: {message}")
            }
        }
    }
}

#[test]
fn impossible_stars_are_refused_with_their_numbers() {
    for (more, words) in [
        ("star.mass_msun=20", "give star.mass_msun = 40.4, but it is 20"),
        ("star.luminosity_lsun=1e6", "give star.luminosity_lsun = 6.67e5, but it is 1e6"),
        (
            "star.log_g=2.9",
            "Γe = 1.36; it needs star.mass_msun above 17.4, or star.log_g above 3.03",
        ),
        ("star.teff_k=36", "give it in K"),
    ] {
        let message = try_load("", &[&STAR[..3], &[more]].concat()).unwrap_err();
        assert!(
            message.starts_with(&format!("--set {more}: ")) && message.contains(words),
            "{message}"
        );
    }
}

#[test]
fn a_released_star_keeps_its_eddington_factor_and_is_told_if_that_is_impossible() {
    for (set, words) in [
        ("star.luminosity_lsun=3e5", "use star.eddington_factor = 0.157"),
        ("star.luminosity_lsun=3e6", "exceeds the Eddington limit"),
    ] {
        let config = with(&[set]);
        assert_eq!(config.star.eddington_factor, 0.42);
        assert!(config.warnings()[0].contains(words), "{:?}", config.warnings());
    }
}

#[test]
fn weak_lines_are_blamed_on_their_cause_and_not_on_the_last_key() {
    for cause in ["star.eddington_factor=0.01", "lines.q_max=0.01", "lines.q_bar=9"] {
        let message = try_load("", &[cause, "lines.q0=2000", "star.radius_rsun=19"]).unwrap_err();
        assert!(
            message.contains(&format!("lift a wind: {}", cause.replace('=', " = "))),
            "{message}"
        );
    }
}

#[test]
fn the_cut_off_and_the_base_follow_the_recipe() {
    let auto = |sets: &[&str]| with(&[&["star.auto=true", "radiation.rays=disk"], sets].concat());
    let config = auto(&["star.teff_k=30500", "star.log_g=3.92", "star.radius_rsun=7.4"]);
    let (star, gamma) = (&config.star, config.star.eddington_factor);
    let cak = star.luminosity_lsun * SOLAR_LUMINOSITY / SPEED_OF_LIGHT.powi(2) * 0.65 / 0.35
        * (2000.0 * gamma / (1.0 - gamma)).powf(0.35 / 0.65)
        * 1.65f64.powf(-1.0 / 0.65);
    assert!((config.analytic_mass_loss_rate() / cak - 1.0).abs() < 1e-9, "{}", cak / MSUN_PER_YEAR);
    assert!((config.thin_line_force() / 40.012 - 1.0).abs() < 0.01);
    let sonic = cak / (4.0 * std::f64::consts::PI * star.radius().powi(2) * star.sound_speed());
    assert!((config.boundary.base_density_gcm3 / sonic - 5.0).abs() < 0.03);

    let density = |sets: &[&str]| {
        auto(sets).boundary.base_density_gcm3 / auto(&[]).boundary.base_density_gcm3
    };
    assert!((density(&["radiation.rays=radial"]) - 2.0).abs() < 0.02);
    assert!((density(&["radiation.force_scale=2"]) - 2f64.powf(1.0 / 0.65)).abs() < 0.03);
    let poor = auto(&["star.metallicity=0.2"]);
    assert_eq!((poor.lines.q_bar, poor.lines.q0), (400.0, 400.0));
    assert!(
        with(&["star.metallicity=0.2", "lines.q_bar=2000"]).warnings()[0].contains("does nothing")
    );
}

#[test]
fn a_printed_star_says_what_each_key_follows_and_goes_on_following() {
    let sets = [&STAR[..3], &["star.auto=true"]].concat();
    let printed = with(&sets).to_commented_toml();
    assert!(printed.contains("# It follows from star.log_g and the radius:\n# mass_msun = 40.39"));
    assert_eq!(try_load(&printed, &[]), Ok(with(&sets)));
    let cooler = "star.teff_k=29000";
    assert_eq!(try_load(&printed, &[cooler]), Ok(with(&[&sets[..], &[cooler]].concat())));
}

#[test]
fn resolving_an_edited_configuration_is_loading_those_keys() {
    let mut config = Config::default();
    config.lines.q_bar = 1500.0;
    let mut config = config.resolve().unwrap();
    assert_eq!(config, with(&["lines.q_bar=1500"]));
    (config.lines.q_bar, config.lines.q_max) = (2500.0, 9.0);
    assert_eq!(config.resolve().unwrap(), with(&["lines.q_bar=2500", "lines.q_max=9"]));
    config.time.courant = 2.0;
    assert!(config.resolve().unwrap_err().to_string().contains("time.courant must be"));
}

#[test]
fn a_long_run_of_a_strongly_perturbed_base_is_warned_of() {
    let warnings =
        |sets: &[&str]| with(&[&["star.auto=true", "grid.n_y=1"], sets].concat()).warnings();
    assert!(warnings(&["boundary.amplitude=0.3", "time.end_ks=1000"])[0].contains("`wind`"));
    assert_eq!(warnings(&["boundary.amplitude=0.3"]), [""; 0]);
    assert_eq!(warnings(&["time.end_ks=1000"]), [""; 0]);
}

#[test]
fn a_file_that_lacks_newer_keys_is_the_same_run() {
    let (older, now) =
        (try_load("[grid]\nn_r = 1000", &["time.end_ks=10"]).unwrap(), Config::default());
    assert_eq!(older.run_differences(&now, Purpose::Resume), []);
    let other_output = with(&["output.snapshot_every_ks=1"]);
    assert_eq!(other_output.run_differences(&now, Purpose::Analyze), []);
    assert_eq!(
        other_output.run_differences(&now, Purpose::Resume)[0].key,
        "output.snapshot_every_ks"
    );
}

//! The checks that keep a verdict from vouching for too much.

use std::f64::consts::PI;

use ldi_model::units::{KMS, MSUN_PER_YEAR};
use ldi_model::{Config, Wind};
use ldi_stats::CheckStatus::{Caution, Fail, Pass};
use ndarray::Array3;

use crate::fields::*;

/// Its rows are made for 1000 km/s at 2 R*, and β = 1.
const RIDING: &str = "[grid]\nn_y = 2\nouter_rstar = 2\nspacing_rstar = 0.02\nriding = true\n\
                      riding_speed_kms = 1000\nriding_beta = 1\n";

/// A steady wind with this speed at 2 R*, in km/s, this β, and this Ṁ, in M☉/yr.
fn steady(config: &Config, speed_kms: f64, beta: f64, mdot_msun_yr: f64) -> Outcome {
    let (shape, radius) = (config.grid.shape(), config.star.radius());
    let radii = config.grid.geometry().radii().to_vec();
    let speed = |r: f64| speed_kms * KMS * (2.0 - 2.0 / r).powf(beta);
    let mut wind = Wind::zeros(shape);
    wind.v_r = Array3::from_shape_fn(shape, |(row, ..)| speed(radii[row]));
    wind.rho = Array3::from_shape_fn(shape, |(row, ..)| {
        let area = 4.0 * PI * (radii[row] * radius).powi(2);
        mdot_msun_yr * MSUN_PER_YEAR / (area * speed(radii[row]).abs())
    });
    analyze(config, &[0.0], &[wind], &whole_run())
}

#[test]
fn rows_made_for_another_wind_do_not_ride() {
    for (more, speed_kms, beta, expected) in [
        ("", 1200.0, 1.0, Pass),
        ("", 400.0, 1.0, Caution),
        ("", 1600.0, 1.0, Caution),
        ("", 1000.0, 2.0, Caution),
        ("grow_from_rstar = 1.2", 1000.0, 1.0, Caution),
    ] {
        let found = steady(&config_of(&format!("{RIDING}{more}")), speed_kms, beta, 1e-6);
        assert_eq!(found.check("grid_not_riding"), expected, "{more} {speed_kms} {beta}");
    }
}

#[test]
fn an_opaque_a_stalled_and_a_mistargeted_wind_are_told() {
    let mut config = config_of(RIDING);
    // κe Ṁ/(4πR* v∞) is 1 at 1.6e-4 M☉/yr, and Ṁ v∞ is L/c at 8e-6.
    for (mdot, expected) in [(5e-6, Pass), (2e-5, Caution), (1e-4, Caution), (2e-4, Fail)] {
        assert_eq!(steady(&config, 1000.0, 1.0, mdot).check("opaque_wind"), expected, "{mdot}");
    }
    assert_eq!(steady(&config, 1000.0, 1.0, 1e-6).check("stalled_wind"), Pass);
    assert_eq!(steady(&config, -100.0, 1.0, 1e-6).check("stalled_wind"), Fail);

    (config.star.mdot_msun_yr, config.star.v_inf_kms) = (1e-6, 2000.0);
    for (speed_kms, mdot, expected) in
        [(1050.0, 0.95e-6, Pass), (1000.0, 0.8e-6, Caution), (1200.0, 1e-6, Caution)]
    {
        assert_eq!(steady(&config, speed_kms, 1.0, mdot).check("missed_target"), expected);
    }
}

#[test]
fn shells_and_rays_without_damping_are_cautions() {
    // The variances are 0.09 in shells, and `lateral`² within them.
    for (lateral, expected) in [(0.25, Caution), (0.35, Pass)] {
        let snapshot = |shell: f64| {
            wind(Array3::from_shape_fn([8, 2, 1], |(_, y, _)| {
                1.0 + shell + lateral * [1.0, -1.0][y]
            }))
        };
        assert_eq!(
            analyze_evenly(&[snapshot(0.3), snapshot(-0.3)]).check("mostly_shells"),
            expected
        );
    }
    for (radiation, expected) in [
        ("rays = \"disk-diffuse\"", Pass),
        ("rays = \"disk-triad\"", Caution),
        ("rays = \"disk-diffuse\"\nlateral_drag = 0", Caution),
    ] {
        let config = config_of(&format!("{RIDING}[radiation]\n{radiation}"));
        assert_eq!(steady(&config, 1000.0, 1.0, 1e-6).check("no_lateral_damping"), expected);
    }
}

#[test]
fn no_cure_names_a_setting_that_the_run_has() {
    let everything = "[boundary]\nabsorber = true\nperturbation = \"turbulence\"\namplitude = 0.03\n\
                      [radiation]\nrays = \"disk-diffuse\"";
    let mut settings_seen = 0;
    for toml in
        [format!("{RIDING}{everything}"), RIDING.into(), "[grid]\nn_r = 300\nn_y = 2".into()]
    {
        let config = config_of(&toml);
        let stored = config.to_toml();
        for check in steady(&config, 1000.0, 1.0, 1e-6).report.health.checks {
            let words: Vec<_> = check.cure.split([' ', ',', ';']).collect();
            for setting in words.windows(3).filter(|words| words[1] == "=") {
                let line = format!("{} = {}", setting[0].split_once('.').unwrap().1, setting[2]);
                assert!(!stored.lines().any(|stored| stored == line), "{check}");
                settings_seen += 1;
            }
        }
    }
    assert!(settings_seen > 5);
}

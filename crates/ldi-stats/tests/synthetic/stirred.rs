//! A wind above a stirred layer.

use std::f64::consts::{SQRT_2, TAU};

use ldi_model::{Config, Wind};
use ldi_stats::CheckStatus::{Caution, Fail, Pass};
use ndarray::{Array3, s};

use crate::fields::*;

const SHAPE: [usize; 3] = [80, 4, 1];
/// Half of v_macro, in cm/s.
const ASKED: f64 = 40e5;

/// The stirring's correlation time is 6.9 ks.
fn stirred(shape: [usize; 3]) -> Config {
    let mut config = config(shape);
    config.boundary.stirring = true;
    (config.star.v_macro_kms, config.star.nu_char_per_day) = (80.0, 2.0);
    config
}

/// The layer has f_cl = 1.81, and dispersions of `ASKED` laterally and half of it radially. The wind
/// has f_cl = 1.25. The first row ripples at Mach 0.3, while its lateral mean stays still.
fn analyze_spoilt(spoil: impl Fn(f64, &mut Wind)) -> Outcome {
    let config = stirred(SHAPE);
    let top = config.stirred_layer_rstar().unwrap()[1];
    let layer_rows = config.grid.geometry().rows_between(1.0, top).end;
    let sign = |y: usize| [1.0, -1.0][y % 2];
    let at = |&time: &f64| {
        let depth = |row| if row < layer_rows { 0.9 } else { 0.5 };
        let mut wind = wind(Array3::from_shape_fn(SHAPE, |(row, y, _)| 1.0 + depth(row) * sign(y)));
        for (row, y, z) in ndarray::indices((layer_rows, 4, 1)) {
            wind.v_y[[row, y, z]] = SQRT_2 * ASKED * (TAU * y as f64 / 4.0 + time / 1e4).sin();
            let radial = if row == 0 { 0.3 * config.star.sound_speed() } else { 0.5 * ASKED };
            wind.v_r[[row, y, z]] = 1e4 + radial * sign(y);
        }
        spoil(time, &mut wind);
        wind
    };
    let times = even_times(61);
    let winds: Vec<_> = times.iter().map(at).collect();
    analyze_with_integrals(&config, &times, &winds, &integrate(&times, &winds), &whole_run())
}

#[test]
fn the_layer_is_measured_and_the_wind_begins_above_it() {
    let found = analyze_spoilt(|_, _| ());
    found.expect("layer_requested_dispersion_kms", 40.0, 1e-12);
    found.expect("layer_lateral_dispersion_kms", 40.0, 1e-9);
    found.expect("layer_radial_dispersion_kms", 20.0, 1e-9);
    found.expect("clumping_peak", 1.25, 1e-9);
    let above = found.value("clumping_onset_rstar") - found.value("layer_top_rstar");
    assert!(0.0 < above && above <= CELL, "{above}");
    assert!(found.report.base_band_rstar[0].unwrap() > found.value("layer_top_rstar"));
    assert_eq!(
        [found.check("clumping_lower_limit"), found.check("stirring_speed")],
        [Caution, Pass]
    );
}

#[test]
fn a_slow_layer_is_judged_by_the_share_that_the_stirring_is_made_to_reach() {
    let status = |share: f64| analyze_spoilt(|_, wind| wind.v_y *= share).check("stirring_speed");
    assert_eq!([0.4, 0.5, 1.4, 1.6].map(status), [Caution, Pass, Pass, Caution]);
}

#[test]
fn a_stirred_base_is_healthy_until_it_is_really_sick() {
    let sound_speed = stirred(SHAPE).star.sound_speed();
    let add_mach = |wind: &mut Wind, mach: f64| {
        wind.v_r.slice_mut(s![0, .., ..]).mapv_inplace(|v| v + mach * sound_speed)
    };
    type Spoil<'a> = &'a dyn Fn(f64, &mut Wind);
    let cases: [(Spoil, &[&str]); 7] = [
        (&|time, wind| add_mach(wind, 0.03 * (time / 2e3).sin()), &[]),
        (&|_, wind| add_mach(wind, 1.2), &["base_supersonic"]),
        (&|time, wind| add_mach(wind, 0.3 + 0.2 * (time / 2e3).sin()), &["base_ringing"]),
        (&|time, wind| add_mach(wind, if time == 50e3 { -0.4 } else { 0.0 }), &["base_collapse"]),
        (&|_, wind| wind.v_y *= 0.3, &["stirring_speed"]),
        (&|_, wind| wind.v_y *= 3.0, &["stirring_speed"]),
        (&|_, wind| wind.v_y += 3.0 * ASKED, &["layer_drift"]),
    ];
    for (spoil, expected) in cases {
        let checks = analyze_spoilt(spoil).report.health.checks;
        let failed: Vec<_> = checks.iter().filter(|check| check.status == Fail).collect();
        assert_eq!(
            failed.iter().map(|check| check.name).collect::<Vec<_>>(),
            expected,
            "{failed:#?}"
        );
    }
}

#[test]
fn errors_cover_waves_that_are_slow_beside_the_window() {
    // The window is only twelve correlation times long. Uncorrected blocks would give 0.8 of the scatter.
    let (config, count, runs) = (stirred([2, 2, 1]), 42, 300);
    let memory = (-2000.0 * TAU / config.stirring_period()).exp();
    let (mut scatter, mut errors) = (0.0, 0.0);
    for seed in 0..runs {
        let mut noise = Noise::new(seed);
        let mut value = noise.normal();
        let mut snapshot = |_| {
            value = memory * value + (1.0 - memory * memory).sqrt() * noise.normal();
            wind(Array3::from_elem([2, 2, 1], 1.0 + 0.05 * value))
        };
        let winds: Vec<_> = (0..count).map(&mut snapshot).collect();
        let found = analyze(&config, &even_times(count), &winds, &whole_run());
        scatter += (found.value("rho_mean_gcm3") - RHO).powi(2);
        errors += found.figure("rho_mean_gcm3").error.unwrap().powi(2);
    }
    assert_near("the errors over the scatter", (errors / scatter).sqrt(), 1.0, 0.1);
}

use std::f64::consts::TAU;

use ldi_model::{Moment, Wind};
use ldi_stats::{CheckStatus, Missing, Options};
use ndarray::Array3;

use crate::fields::*;

const SHAPE: [usize; 3] = [300, 1, 1];

/// Shells with ρ ∝ 1 + sin and v = SPEED·(1 − sin/10) that pass once in twenty snapshots.
fn shells(times: &[f64]) -> Vec<Wind> {
    let at = |time: &f64| {
        let wave = Array3::from_shape_fn(SHAPE, |(row, ..)| {
            (TAU * (row as f64 / 10.0 - time / 40e3) + 0.1).sin()
        });
        let mut wind = wind(1.0 + &wave);
        wind.v_r = SPEED * (1.0 - 0.1 * wave);
        wind
    };
    times.iter().map(at).collect()
}

#[test]
fn snapshots_in_step_with_the_shells_still_give_the_true_averages() {
    let times = even_times(201);
    let winds = shells(&times);
    let (times, winds, integrals) =
        (every(20, &times), every(20, &winds), every(20, &integrate(&times, &winds)));
    let found = analyze_with_integrals(&config(SHAPE), &times, &winds, &integrals, &whole_run());
    assert!(found.report.has_exact_averages);
    for (key, expected) in [
        ("clumping_outer", 1.5),
        ("clumping_outer_snapshots", 1.0),
        ("v_r_dispersion_kms", 100.0 / 2f64.sqrt()),
        ("v_r_mass_weighted_kms", 950.0),
        ("seed_amplitude", 0.5f64.sqrt()),
        // Five scale heights are 0.0099 R*.
        ("seed_rstar", 1.010),
    ] {
        found.expect(key, expected, 1e-9);
    }
    assert_eq!(found.check("aliased_snapshots"), CheckStatus::Caution);
    let without = analyze(&config(SHAPE), &times, &winds, &whole_run());
    without.expect("clumping_outer", 1.0, 1e-9);
    assert_ne!(without.check("aliased_snapshots"), CheckStatus::Pass);
    assert_eq!(
        analyze_evenly(&shells(&even_times(201))).check("aliased_snapshots"),
        CheckStatus::Pass
    );
}

#[test]
fn integrals_that_break_off_or_start_again_are_not_used() {
    let times = even_times(41);
    let winds = shells(&times);
    let whole = integrate(&times, &winds);
    let restarted = [&whole[..30], &integrate(&times[30..], &winds[30..])].concat();
    let mut falling = whole.clone();
    falling[30].of_mut(Moment::Density)[7] = 0.0;
    for integrals in [&whole[..30], &restarted, &falling] {
        let found = analyze_with_integrals(&config(SHAPE), &times, &winds, integrals, &whole_run());
        assert!(!found.report.has_exact_averages);
        assert!(found.report.warnings.iter().any(|warning| warning.contains("at 60 ks")));
        found.expect("clumping_outer", 1.5, 1e-9);
    }
    let mut options = whole_run();
    options.from_s = Some(60e3);
    let after = analyze_with_integrals(&config(SHAPE), &times, &winds, &restarted, &options);
    assert!(after.report.has_exact_averages);
}

#[test]
fn errors_of_a_thinned_run_match_the_scatter_between_runs() {
    // The strides leave 400 intervals (more than are kept), 20, and too few for a correlation time.
    for stride in [1, 20, 80] {
        let squared_error = |seed| {
            let (mut noise, times) = (Noise::new(seed), even_times(401));
            let flicker = |_| wind(Array3::from_elem([2, 1, 1], 1.0 + 0.05 * noise.normal()));
            let winds: Vec<_> = times.iter().map(flicker).collect();
            let integrals = every(stride, &integrate(&times, &winds));
            let (times, winds) = (every(stride, &times), every(stride, &winds));
            let found = analyze_with_integrals(
                &config([2, 1, 1]),
                &times,
                &winds,
                &integrals,
                &whole_run(),
            );
            assert_eq!(found.report.correlation_time_s == Err(Missing::FewSnapshots), stride == 80);
            found.figure("rho_mean_gcm3").error.unwrap().powi(2)
        };
        let error = ((0..200).map(squared_error).sum::<f64>() / 200.0).sqrt();
        assert_near("error", error, 0.05 * RHO / 20.0, 0.08);
    }
}

#[test]
fn the_default_window_follows_a_settled_start() {
    let times = even_times(41);
    for (settle_ks, from_s) in [(0.0, 50e3), (200.0, 20e3)] {
        let mut config = config(SHAPE);
        config.init.settle_ks = settle_ks;
        let found = analyze(&config, &times, &shells(&times), &Options::default());
        assert_eq!(found.report.window_s, [from_s, 80e3]);
    }
}

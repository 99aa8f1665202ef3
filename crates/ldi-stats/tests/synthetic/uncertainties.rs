use ldi_stats::Missing;
use ndarray::Array3;

use crate::fields::*;

/// A 1D wind whose density follows `trend` plus 5% of noise that keeps `memory` of its last value.
fn flickering(seed: u64, count: usize, memory: f64, trend: fn(f64) -> f64) -> Outcome {
    let mut noise = Noise::new(seed);
    let mut value = noise.normal();
    let mut snapshot = |index| {
        value = memory * value + (1.0 - memory * memory).sqrt() * noise.normal();
        wind(Array3::from_elem([2, 1, 1], trend(index as f64 / count as f64) + 0.05 * value))
    };
    analyze_evenly(&(0..count).map(&mut snapshot).collect::<Vec<_>>())
}

#[test]
fn errors_match_the_scatter_between_runs() {
    // Blocks of finite length miss about τ/length of the variance, which counts only with memory.
    for (memory, tolerance) in [(0.0, 0.05), (0.7, 0.08)] {
        let runs: Vec<_> = (0..200).map(|seed| flickering(seed, 400, memory, |_| 1.0)).collect();
        let mean = |value: &dyn Fn(&Outcome) -> f64| runs.iter().map(value).sum::<f64>() / 200.0;
        let rms_error = |key| mean(&|run| run.figure(key).error.unwrap().powi(2)).sqrt();
        let inflation = |memory: f64| (1.0 + memory) / (1.0 - memory);
        let of_mean = 0.05 * RHO * (inflation(memory) / 400.0).sqrt();
        assert_near("error of the mean", rms_error("rho_mean_gcm3"), of_mean, tolerance);
        let of_variance = 0.05f64.powi(2) * (2.0 * inflation(memory * memory) / 400.0).sqrt();
        assert_near("error of the clumping", rms_error("clumping_outer"), of_variance, tolerance);
        // Stopping at the first zero keeps some positive noise, which errs towards longer blocks.
        let time = mean(&|run| run.report.correlation_time_s.unwrap());
        assert!((1.0..1.2).contains(&(time / (1000.0 * inflation(memory)))), "{time}");
    }
}

#[test]
fn drifts_are_warned_of_and_steady_winds_are_not() {
    let unsteady = |trend: fn(f64) -> f64| {
        let runs = (0..100).map(|seed| flickering(seed, 76, 0.4, trend));
        runs.filter(|run| run.report.steady == Ok(false)).count()
    };
    assert!(unsteady(|_| 1.0) <= 2);
    assert!(unsteady(|time| 1.0 + 0.3 * time) >= 98);
    assert!(unsteady(|time| 1.0 + (-10.0 * time).exp()) >= 98);
    let warnings = flickering(0, 76, 0.4, |time| 1.0 + time).report.warnings;
    assert!(warnings[0].contains("not statistically steady"), "{warnings:?}");
    assert!(warnings[1].contains("correlation times long"), "{warnings:?}");
}

#[test]
fn a_few_snapshots_give_no_error() {
    let found = flickering(0, 7, 0.0, |_| 1.0);
    assert_eq!(found.figure("mdot_msun_yr").error, Err(Missing::FewSnapshots));
    assert_eq!(found.report.steady, Err(Missing::FewSnapshots));
}

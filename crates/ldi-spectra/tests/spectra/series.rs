//! Time series of profiles.

use std::f64::consts::TAU;

use ldi_spectra::Observable::{Halpha, Uv};

use crate::winds::*;

fn every(step_s: f64, count: usize) -> Vec<(f64, f64)> {
    // The trapezoid rule's weights, as in the tools.
    let weight = |at| if at == 0 || at == count - 1 { 0.5 } else { 1.0 } / (count - 1) as f64;
    (0..count).map(|at| (step_s * at as f64, weight(at))).collect()
}

/// The flux or the residual of each epoch.
fn epochs(series: &Seen, column: &str) -> Vec<Vec<f64>> {
    let values = series.column(column);
    values.chunks(values.len() / series.number("epochs") as usize).map(Vec::from).collect()
}

#[test]
fn the_mean_of_a_series_is_the_profile_of_the_window() {
    let run = Run::new(&COARSE, &every(500.0, 9), |snapshot, r, _| {
        let wave =
            ((r - 1.1) / 0.2).clamp(0.0, 1.0) * (TAU * (r / 0.1 - snapshot as f64 / 8.0)).sin();
        [smooth(r)[0] * (2.0 * wave).exp(), smooth(r)[1] * (1.0 - 0.1 * wave), 0.0, 0.0]
    });
    let sets = [
        "sphere.views=8",
        "sphere.rays=200",
        "series.rays=200",
        "sphere.patch_deg=20",
        "uv.step_kms=100",
        "halpha.step_kms=100",
    ];
    for line in [Uv, Halpha] {
        let [window, series] = run.observe_with(line, &sets, |it| it.with_series = true);
        let (fluxes, scatter) = (epochs(&series, "flux"), window.column("flux_scatter"));
        assert_eq!(series.column("velocity_kms"), window.column("velocity_kms").repeat(8));
        // The scatter is that of one view, which an epoch is too.
        for (row, expected) in window.column("flux_structured").into_iter().enumerate() {
            let mean = fluxes.iter().map(|flux| flux[row]).sum::<f64>() / 8.0;
            assert!((mean - expected).abs() < 3.0 * scatter[row] + 1e-4, "{line:?}, row {row}");
        }
        assert!(series.number("variability") > 0.1 * largest(scatter));
    }
}

#[test]
fn a_shell_that_moves_outward_absorbs_at_its_own_speed() {
    // The shell is at 1.1 R* first, and has moved by 0.05 R* in each later snapshot.
    let radius = |snapshot: usize| 1.1 + 0.05 * (snapshot % 8) as f64;
    let run = Run::new(&COARSE, &every(3e3, 9), |snapshot, r, _| {
        let in_shell = (r - radius(snapshot)).abs() < 0.004;
        [smooth(r)[0] * if in_shell { 30.0 } else { 1.0 }, smooth(r)[1], 0.0, 0.0]
    });
    // Two patches cover the sphere. The larger one on the stellar disk gives the deepest residual.
    let sets = ["sphere.patch_deg=180", "series.rays=100", "sphere.rays=8", "uv.kappa0=0.01"];
    let [window, series] = run.observe_with(Uv, &sets, |it| it.with_series = true);
    let velocities = window.column("velocity_kms");
    let shell_of = |residual: &Vec<f64>| {
        let row = (0..residual.len()).min_by(|&a, &b| residual[a].total_cmp(&residual[b])).unwrap();
        // The disk's mean cosine is between 0.8 and 0.9 for these radii.
        let miss = |shell: usize| (0.88 * smooth(radius(shell))[1] / 1e5 + velocities[row]).abs();
        (0..8).min_by(|&a, &b| miss(a).total_cmp(&miss(b))).unwrap()
    };
    let shells: Vec<_> = epochs(&series, "residual").iter().map(shell_of).collect();
    let in_step = shells.windows(2).filter(|pair| (pair[0] + 1) % 8 == pair[1]).count();
    assert!(in_step >= 5, "{shells:?}");
    assert!(series.0.warnings.iter().any(|text| text.contains("3.0 ks apart")));
}

#[test]
fn a_steady_wind_does_not_vary() {
    let run = Run::new(&COARSE, &every(500.0, 4), |_, r, _| [smooth(r)[0], smooth(r)[1], 0.0, 0.0]);
    let sets = ["series.rays=40", "sphere.rays=8"];
    let [_, series] = run.observe_with(Halpha, &sets, |it| it.with_series = true);
    assert!(series.number("variability") < 1e-12 && series.0.warnings.is_empty());
}

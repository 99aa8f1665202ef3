use std::f64::consts::{LN_2, PI, TAU};

use ldi_stats::{CheckStatus, Missing};
use ndarray::Array3;

use crate::fields::*;

/// ∫ of a Gaussian over all lags, in units of its FWHM.
fn gaussian_area() -> f64 {
    (PI / (4.0 * LN_2)).sqrt()
}

/// Clumps 4 cells deep and 6 wide on shells 3 cells deep that hold this share of a variance of 0.01.
fn clumps_on_shells(share: f64, n_y: usize) -> Outcome {
    let mut noise = Noise::new(7);
    let mut snapshot = |_| {
        let clumps = noise.field([100, n_y, 1], [4.0, 6.0, 0.0]);
        let shells = noise.field([100, 1, 1], [3.0, 0.0, 0.0]);
        wind(1.0 + 0.1 * ((1.0 - share).sqrt() * clumps + share.sqrt() * shells))
    };
    analyze_evenly(&(0..60).map(&mut snapshot).collect::<Vec<_>>())
}

#[test]
fn shells_spoil_the_gaussian_but_not_the_widths_without_them() {
    let (bare, shelled) = (clumps_on_shells(0.0, 256), clumps_on_shells(0.4, 256));
    assert_eq!(bare.report.fit_is_good, [Ok(true), Ok(true), Err(Missing::NoZAxis)]);
    assert_eq!(shelled.report.fit_is_good[1], Ok(false));
    assert_eq!(shelled.column("by_radius", "fit_is_good_lateral"), [0.0; 2]);
    // The mean over a finite box holds a little of the clumps' variance.
    let leak = 6.0 * gaussian_area() / 256.0;
    shelled.expect("shell_variance_share", 0.4 + 0.6 * leak, 0.05);
    for found in [&bare, &shelled] {
        found.expect("width_without_shells_lateral_cells", 6.0, 0.04);
        found.expect("width_without_shells_radial_rstar", 0.004, 0.04);
        found.expect("integral_scale_lateral_rstar", 0.003 * gaussian_area(), 0.08);
        found.expect("porosity_length_without_fit_rstar", 0.01 * 0.005, 0.08);
        found.expect("clump_mass_without_fit_g", (0.005 * 20.0 * 6.957e10f64).powi(3) * RHO, 0.08);
        assert_eq!(found.check("few_cells"), CheckStatus::Caution);
        assert_eq!(found.check("narrow_box"), CheckStatus::Pass);
    }
    bare.expect("porosity_length_column_rstar", 0.01 * 0.004 * gaussian_area(), 0.08);
    shelled.expect(
        "porosity_length_column_without_shells_rstar",
        0.006 * 0.004 * gaussian_area(),
        0.1,
    );
    assert_eq!(clumps_on_shells(0.0, 20).check("narrow_box"), CheckStatus::Caution);
}

#[test]
fn the_spectrum_of_one_field_is_the_same_on_other_cells_and_boxes() {
    // A Gaussian autocorrelation of FWHM w has the one-sided power 2σ²·area·exp(−(πwk)²/(4 ln 2)).
    let width = 0.012;
    let power =
        |k: f64| 0.02 * width * gaussian_area() * (-(PI * width * k).powi(2) / (4.0 * LN_2)).exp();
    for (n_y, cell) in [(100, 0.002), (400, 0.001)] {
        let (mut noise, mut config) = (Noise::new(8), config([25, n_y, 1]));
        config.grid.spacing_rstar = cell;
        let mut snapshot =
            |_| wind(1.0 + 0.1 * noise.field([25, n_y, 1], [0.0, width / cell, 0.0]));
        let winds: Vec<_> = (0..60).map(&mut snapshot).collect();
        let found = analyze(&config, &even_times(60), &winds, &whole_run());
        let [k, found_power, error] = ["wavenumber_per_rstar", "power_rstar", "power_rstar_error"]
            .map(|name| found.column("power_spectrum", name));
        let modes = k.partition_point(|&k| k < 80.0);
        let misses =
            (0..modes).map(|mode| ((found_power[mode] - power(k[mode])) / error[mode]).powi(2));
        let rms = (misses.sum::<f64>() / modes as f64).sqrt();
        assert!((0.5..1.8).contains(&rms), "the power misses by {rms} standard errors");
        assert_eq!(found.check("few_cells"), CheckStatus::Caution);
    }
}

#[test]
fn waves_put_their_variance_at_their_wavelengths() {
    // Variances of 0.02 at 40 cells, 0.005 at 5 cells, and 0.01 at the shortest wavelength.
    let waves = Array3::from_shape_fn([4, 80, 3], |(_, y, z)| {
        let wave = |cells: f64| (TAU * y as f64 / cells + z as f64).cos();
        1.0 + 0.2 * wave(40.0) + 0.1 * wave(5.0) + [0.1, -0.1][y % 2]
    });
    let found = analyze_evenly(&[wind(waves)]);
    let power = found.column("power_spectrum", "power_rstar");
    for (mode, variance) in [(2, 0.02), (16, 0.005), (40, 0.01)] {
        assert_near("power", power[mode - 1], variance * 0.08, 1e-9);
    }
    assert_near(
        "Parseval",
        power.iter().sum::<f64>() / 0.08,
        found.value("clumping_outer") - 1.0,
        1e-9,
    );
    found.expect("median_wavelength_rstar", 0.08 / (1.5 + 0.0175 / 0.02), 1e-9);
    // The Sobolev length is 6.6 cells.
    found.expect("variance_above_sobolev_length", 0.02, 1e-9);
}

#[test]
fn pure_shells_hold_all_the_variance_and_have_no_clump_width() {
    for (n_y, reason) in [(1, Missing::NoLateralAxis), (4, Missing::LaterallyUniform)] {
        let mut noise = Noise::new(9);
        let mut shells = |_| {
            wind(Array3::ones([100, n_y, 1]) + 0.1 * noise.field([100, 1, 1], [10.0, 0.0, 0.0]))
        };
        let found = analyze_evenly(&(0..600).map(&mut shells).collect::<Vec<_>>());
        found.expect("shell_variance_share", 1.0, 1e-9);
        found.expect("porosity_length_column_rstar", 0.01 * 0.01 * gaussian_area(), 0.15);
        for key in ["width_without_shells_radial_rstar", "median_wavelength_rstar"] {
            assert_eq!(found.figure(key).value, Err(reason), "{key}");
        }
        let expected = if n_y == 1 { CheckStatus::Pass } else { CheckStatus::Skipped };
        assert_eq!(found.check("few_cells"), expected);
    }
}

use std::f64::consts::PI;

use ldi_stats::StatisticsTable;
use ndarray::Array3;

use crate::fields::*;

const CELL_CM: f64 = CELL * 20.0 * 6.957e10;

/// Density 50 where `inside`, in the first of two snapshots. The second makes ⟨ρ⟩ small.
fn analyze_shape(shape: [usize; 3], inside: impl Fn([f64; 3]) -> bool) -> Outcome {
    let is_inside = |(r, y, z)| inside([r as f64, y as f64, z as f64]);
    let mut dense = wind(Array3::from_shape_fn(shape, |at| if is_inside(at) { 50.0 } else { 1.0 }));
    dense.v_r = Array3::from_shape_fn(shape, |at| if is_inside(at) { 7e7 } else { SPEED });
    dense.v_y.fill(-1e6);
    let empty = wind(Array3::ones(shape));
    let winds = [dense, empty.clone(), empty];
    analyze(&config(shape), &[0.0, 1e3, 2e3], &winds, &whole_run())
}

/// The shortest periodic offset.
fn wrapped(offset: f64, length: f64) -> f64 {
    offset - length * (offset / length).round()
}

#[track_caller]
fn expect_one(clumps: &StatisticsTable, expected: &[(&str, f64)]) {
    for &(name, value) in expected {
        let found = column(clumps, name);
        assert_eq!(found.len(), 1, "{name}");
        assert_near(name, found[0], value, 0.03);
    }
}

#[test]
fn a_tilted_ellipse_over_the_periodic_edge_is_one_clump() {
    let found = analyze_shape([80, 64, 1], |[r, y, _]| {
        let (r, y) = (r - 39.0, wrapped(y - 62.0, 64.0));
        ((0.8 * r + 0.6 * y) / 18.0).hypot((0.8 * y - 0.6 * r) / 8.0) < 1.0
    });
    let mass = 4.0 / 3.0 * PI * (12.0 * CELL_CM).powi(3) * 50.0 * RHO;
    expect_one(
        &found.clumps[0],
        &[
            ("size_rstar", 0.024),
            ("aspect_ratio", 2.25),
            ("mass_g", mass),
            ("extent_r_rstar", 0.002 * 14.4f64.hypot(4.8)),
            ("extent_y_rstar", 0.002 * 10.8f64.hypot(6.4)),
            ("rho_peak_gcm3", 50.0 * RHO),
            ("v_r_kms", 700.0),
            ("v_y_kms", -10.0),
        ],
    );
    assert_near("r", column(&found.clumps[0], "r_rstar")[0], 1.040, 1e-9);
    assert_near("y", column(&found.clumps[0], "y_rstar")[0], 0.062, 1e-9);
    assert!(column(&found.clumps[1], "cells").is_empty());
    found.expect("catalogue_size_rstar", 0.024, 0.03);
    found.expect("catalogue_aspect_ratio", 2.25, 0.03);
    found.expect("catalogue_mass_g", mass, 0.03);
}

#[test]
fn an_ellipsoid_over_a_corner_has_its_true_volume_and_mass() {
    let found = analyze_shape([40, 32, 36], |[r, y, z]| {
        let (r, y, z) = (r - 20.3, wrapped(y - 0.4, 32.0), wrapped(z - 34.2, 36.0));
        let (a, b) = (0.8 * y + 0.6 * z, 0.8 * z - 0.6 * y);
        ((0.6 * r + 0.8 * a) / 12.0).hypot((0.6 * a - 0.8 * r) / 8.0).hypot(b / 6.0) < 1.0
    });
    let volume = 4.0 / 3.0 * PI * 12.0 * 8.0 * 6.0 * CELL_CM.powi(3);
    let expected = [("volume_cm3", volume), ("mass_g", 50.0 * RHO * volume), ("aspect_ratio", 2.0)];
    expect_one(&found.clumps[0], &expected);
    expect_one(&found.clumps[0], &[("z_rstar", 0.0342)]);
    let cells = column(&found.clumps[0], "cells")[0];
    assert_near(
        "volume",
        column(&found.clumps[0], "volume_cm3")[0],
        cells * CELL_CM.powi(3),
        1e-12,
    );
}

#[test]
fn shells_and_cut_clumps_are_marked_and_left_out_of_the_means() {
    let found = analyze_shape([40, 8, 1], |[r, y, _]| {
        let shell = r == 3.0;
        // It crosses every y, and then some, without meeting itself.
        let staircase = (10.0..22.0).contains(&r) && (r - y).rem_euclid(8.0) < 2.0;
        let touching_corners = [[30.0, 1.0], [31.0, 2.0]].contains(&[r, y]);
        shell || staircase || touching_corners || [r, y] == [39.0, 0.0]
    });
    let clumps = &found.clumps[0];
    assert_eq!(column(clumps, "cells"), [8.0, 24.0, 1.0, 1.0, 1.0]);
    assert_eq!(column(clumps, "wraps"), [1.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(column(clumps, "cut"), [0.0, 0.0, 0.0, 0.0, 1.0]);
    assert_eq!(without_nulls(clumps, "aspect_ratio")[1..], [1.0; 3]);
    let diameter = |cells: f64| 2.0 * (cells / PI).sqrt() * CELL;
    found.expect("catalogue_size_rstar", (diameter(24.0) + 2.0 * diameter(1.0)) / 3.0, 1e-9);
}

#[test]
fn in_one_dimension_a_clump_has_a_thickness_but_no_mass() {
    let found = analyze_shape([20, 1, 1], |[r, ..]| (5.0..9.0).contains(&r));
    expect_one(&found.clumps[0], &[("size_rstar", 0.004)]);
    assert!(without_nulls(&found.clumps[0], "mass_g").is_empty());
}

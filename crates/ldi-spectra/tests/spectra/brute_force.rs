//! A few values of profiles that another program computed by brute force, in f64.

use ldi_spectra::Observable::{Column, Halpha, Uv, Xray};

use crate::winds::*;

const VELOCITIES_KMS: [f64; 5] = [-1200.0, -900.0, -100.0, 0.0, 300.0];
const SMOOTH: [&str; 3] = ["sphere.smoothing=0", "uv.step_kms=50", "halpha.step_kms=50"];
/// That program took the wind beyond the box as smooth.
const SHELLS: [&str; 3] = ["sphere.outer_structure=false", "uv.step_kms=50", "halpha.step_kms=50"];

#[track_caller]
fn assert_profile(seen: &Seen, name: &str, expected: [f64; 5], tolerance: f64) {
    assert_same_profile(&VELOCITIES_KMS.map(|v| seen.at(name, v)), &expected, tolerance);
}

#[test]
fn uv_profiles() {
    let run = Run::uniform(&STANDARD, smooth);
    let singlet = run.observe(Uv, &SMOOTH);
    assert_profile(&singlet, "flux_structured", [0.392, 0.4452, 1.1992, 1.3104, 1.6474], 0.005);
    assert_profile(&singlet, "transmitted_smooth", [0.2139, 0.1238, 0.0, 0.0, 1.0], 0.005);
    let doublet = run.observe(Uv, &[&SMOOTH[..], &["uv.kappa0=10", "uv.doublet_kms=500"]].concat());
    assert_profile(&doublet, "flux_structured", [0.0825, 0.1899, 0.7746, 0.8885, 1.2789], 0.005);
    let velocities = doublet.column("velocity_kms");
    assert_eq!([velocities[0], velocities[velocities.len() - 1]], [-3000.0, 3500.0]);

    let seen = Run::uniform(&STANDARD, shells).observe(Uv, &SHELLS);
    assert_profile(&seen, "flux_structured", [0.3788, 0.4066, 1.1408, 1.2205, 1.6124], 0.005);
    assert_profile(&seen, "flux_smooth", [0.3788, 0.4074, 1.1874, 1.3012, 1.6164], 0.005);
}

#[test]
fn halpha_profiles() {
    let seen = Run::uniform(&STANDARD, shells).observe(Halpha, &SHELLS);
    assert_profile(&seen, "flux_structured", [1.0123, 1.0251, 1.2, 1.072, 1.1551], 0.005);
    assert_profile(&seen, "flux_smooth", [1.0046, 1.0093, 1.0875, 0.9899, 1.0712], 0.005);
    assert_profile(&seen, "flux_micro", [1.0123, 1.0248, 1.2044, 1.1049, 1.1575], 0.005);
}

#[test]
fn x_ray_profiles() {
    let seen = Run::uniform(&STANDARD, smooth).observe(Xray, &SMOOTH);
    // Closer than the porous wind is to the smooth one.
    assert_profile(&seen, "flux_smooth", [0.08434, 0.10145, 0.06713, 0.06182, 0.04858], 2e-4);
    assert_profile(&seen, "flux_porous", [0.08444, 0.10189, 0.06759, 0.0622, 0.04876], 2e-4);
    assert_close(seen.number("tau_star"), 3.5857, 1e-4);
    let seen = Run::uniform(&STANDARD, shells).observe(Xray, &SHELLS);
    assert_profile(&seen, "flux_structured", [0.03573, 0.03466, 0.02347, 0.02218, 0.01848], 3e-4);
}

#[test]
fn columns_through_shells() {
    let seen = Run::uniform(&STANDARD, shells).observe(Column, &["orbit.samples=4", SHELLS[0]]);
    assert_close(seen.number("period_s"), 3.0153e5, 1e-4);
    assert_close(seen.column("n_h_structured_cm2")[1], 5.1302e22, 1e-3);
    assert_close(seen.column("n_h_structured_cm2")[2], 2.7638e22, 1e-3);
    assert_close(seen.number("inflow_gs.structured"), 7.0047e15, 1e-3);
}

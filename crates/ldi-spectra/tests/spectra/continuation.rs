//! Where the wind begins, and how its structure goes on beyond the box.

use std::f64::consts::TAU;

use ldi_spectra::Observable::{Halpha, Uv, Xray};

use crate::winds::*;

/// Dense, slow and thin, fast gas in oblique stripes, whose contrast is the same at all radii.
fn striped(rows: &str) -> Run {
    let grid = ["grid.n_y=8", "grid.spacing_rstar=0.01", rows];
    Run::new(&grid, &[(0.0, 1.0)], |_, r, [y, _]| {
        let ramp = ((r - 1.1) / 0.2).clamp(0.0, 1.0);
        let wave = ramp * (TAU * (r.ln() / 0.08 + y as f64 / 8.0)).sin();
        // The offset keeps the mass-weighted mean of the speed on the β law.
        let [rho, v] = smooth(r);
        [rho * (1.0 + 0.9 * wave), v - 250e5 * (wave - 0.45 * ramp * ramp), 0.0, 0.0]
    })
}

#[test]
fn a_box_to_two_radii_has_the_uv_profile_of_a_box_to_six() {
    let (short, long) = (striped("grid.n_r=100"), striped("grid.n_r=500"));
    let law = ["sphere.beta=1", "sphere.v_inf_kms=2010", "uv.step_kms=50", "sphere.views=2"];
    let expected = long.observe(Uv, &law);
    let largest_miss = |outer: &str| {
        let seen = short.observe(Uv, &[&law[..], &[outer]].concat());
        let velocities = (-34..=34).map(|row| 50.0 * f64::from(row));
        largest(
            velocities.map(|v| seen.at("flux_structured", v) - expected.at("flux_structured", v)),
        )
    };
    let misses = ["sphere.outer_structure=true", "sphere.outer_structure=false"].map(largest_miss);
    assert!(misses[0] < 0.03 && misses[1] > 0.07, "{misses:?}");
}

#[test]
fn the_copies_keep_the_mass_and_have_the_clumping_factor_that_is_asked_for() {
    let run = striped("grid.n_r=100");
    // A thin resonance line counts the gas in front of the star, at whatever speed.
    let seen = run.observe(Uv, &["uv.kappa0=1e-6"]);
    let absorbed = |name| seen.column(name).iter().map(|share| 1.0 - share).sum::<f64>();
    assert_close(absorbed("transmitted_structured"), absorbed("transmitted_smooth"), 0.01);
    // So hot a gas is thin in Hα, and most of that line then comes from the clumped outer wind.
    let seen = run.observe(Halpha, &["halpha.temperature_k=1e7", "sphere.outer_clumping=300"]);
    assert!(seen.number("outer_share") > 0.5);
    assert_close(seen.number("mdot_factor.micro"), 1.0, 0.02);
}

#[test]
fn the_gas_in_and_below_the_stirred_layer_changes_no_spectrum() {
    let grid = [&COARSE[..], &["boundary.stirring=true", "star.v_macro_kms=80"]].concat();
    let plain = Run::uniform(&grid, smooth);
    let [_, top] = plain.config.stirred_layer_rstar().unwrap();
    let deep = Run::new(&grid, &[(0.0, 1.0)], |_, r, _| {
        [smooth(r)[0] * if r < top { 30.0 } else { 1.0 }, smooth(r)[1], 0.0, 0.0]
    });
    let differences = |observable, sets: &[&str]| {
        let sets = [sets, &["sphere.rays=100", "sphere.smoothing=0"]].concat();
        let [plain, deep] = [&plain, &deep].map(|run| run.observe(observable, &sets));
        ["flux_structured", "flux_smooth", "flux_micro"].map(|name| {
            largest(plain.column(name).iter().zip(deep.column(name)).map(|(a, b)| a - b))
        })
    };
    for observable in [Uv, Halpha, Xray] {
        assert_eq!(differences(observable, &[]), [0.0; 3]);
    }
    assert!(differences(Halpha, &["sphere.inner_rstar=1"]).iter().all(|&change| change > 0.01));
}

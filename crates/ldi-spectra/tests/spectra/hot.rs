//! A run's own hot gas, as one shell of it in a smooth wind.

use std::f64::consts::PI;

use ldi_model::units::{PROTON_MASS, SOLAR_LUMINOSITY};
use ldi_model::{Config, Heat, Plasma, Wind};
use ldi_spectra::Observable::{Halpha, Uv, Xray};
use ldi_spectra::{ExactMeans, Snapshots};
use ndarray::Array3;

use crate::winds::{COARSE, Run, assert_close, smooth, standard_error, star_radius};

/// The rows at 1.3 R*, where the smooth wind has 460 km/s.
const SHELL: std::ops::Range<usize> = 57..62;

/// The shell has `speed`, `factor` times the smooth density, and the two temperatures.
fn with_shell(speed: f64, factor: f64, temperatures: [f64; 2]) -> Run {
    let sets: Vec<_> = COARSE.iter().chain(&["gas.energy=true"]).map(ToString::to_string).collect();
    let config = Config::load("test", b"", &sets).unwrap();
    let (mut wind, floor) = (Wind::zeros(config.grid.shape()), Plasma::new(&config).floor_k());
    for (row, &r) in config.grid.geometry().radii().iter().enumerate() {
        let [rho, v] = smooth(r);
        [wind.rho[[row, 0, 0]], wind.v_r[[row, 0, 0]]] =
            if SHELL.contains(&row) { [factor * rho, speed] } else { [rho, v] };
    }
    let [mean, hot] = temperatures.map(|kelvin| {
        Array3::from_shape_fn(
            wind.rho.dim(),
            |(row, ..)| if SHELL.contains(&row) { kelvin } else { floor },
        )
    });
    let mut snapshots = Snapshots::new(&config);
    let heat = Heat::new(mean, hot);
    (0..4).for_each(|time| snapshots.add_hot(&wind, Some(&heat), time.into(), 0.25));
    Run { config, snapshots }
}

#[test]
fn a_hot_shell_has_its_luminosity_and_its_own_speed() {
    let clear = ["xray.opacity_cm2g=0", "xray.doppler_kms=20", "sphere.rays=4000"];
    let mut run = with_shell(900e5, 1.0, [1e7; 2]);
    let volume = 4.0 * PI * 1.3 * 1.3 * 0.025 * star_radius().powi(3);
    // APEC's emissivity above 0.5 keV at 10 MK.
    let emitted = 2.1607e-23 * 1.2 * (smooth(1.3)[0] / (1.4 * PROTON_MASS)).powi(2) * volume;
    let unhidden = 0.5 + 0.5 * (1.0 - 1.3f64.powi(-2)).sqrt();
    let expected = emitted * unhidden / (8e5 * SOLAR_LUMINOSITY);
    let seen = run.observe(Xray, &clear);
    assert_close(seen.number("luminosity_lbol.structured"), expected, 0.02);
    assert_close(seen.number("luminosity_lbol.smooth"), expected, 0.02);
    assert!(seen.at("flux_structured", -700.0) > 0.5 && seen.at("flux_structured", -1000.0) < 0.01);

    // At one pressure, a hot part with a tenth of the mass fills the volume at a tenth of the density.
    let mixed = with_shell(900e5, 10.0, [1.036e6, 1e7]).observe(Xray, &clear);
    assert_close(mixed.number("luminosity_lbol.structured"), 1.036 * expected, 0.02);

    // The solver's own count overrules the snapshots.
    let counted = (0..200).map(|row| if SHELL.contains(&row) { 0.1 * emitted } else { 0.0 });
    run.snapshots
        .set_exact_means(|_| ExactMeans { speeds: None, xrays: Some(counted.clone().collect()) });
    assert_close(
        run.observe(Xray, &clear).number("luminosity_lbol.structured"),
        0.5 * expected,
        0.02,
    );
}

#[test]
fn the_luminosity_has_the_error_of_the_solvers_count() {
    // The snapshots are all alike, but each quarter of the window has radiated its own amount.
    let (mut run, amounts) = (with_shell(900e5, 1.0, [1e7; 2]), [0.7, 1.1, 0.9, 1.3]);
    run.snapshots.set_exact_means(|[from, to]| {
        let left_out = amounts[(4.0 * from).round() as usize] * (to - from);
        let rest = 1e31 * (1.0 - left_out) / (1.0 - (to - from));
        let xrays = (0..200).map(|row| if SHELL.contains(&row) { rest } else { 0.0 });
        ExactMeans { speeds: None, xrays: Some(xrays.collect()) }
    });
    let seen = run.observe(Xray, &["sphere.views=2", "xray.opacity_cm2g=0"]);
    let key = "luminosity_lbol.structured";
    assert_close(seen.error(key).unwrap() / seen.number(key), standard_error(&amounts), 0.05);
}

#[test]
fn hot_gas_neither_absorbs_in_the_uv_nor_emits_halpha() {
    for (observable, key) in
        [(Uv, "absorption_kms.structured"), (Halpha, "emission_angstrom.structured")]
    {
        // One β law for all three, whatever mass the shell has.
        let sets = ["uv.kappa0=0.01", "sphere.fit_from_rstar=1.6"];
        let [cold, hot, empty] = [(5.0, 1e4), (5.0, 2e7), (1e-6, 1e4)].map(|(factor, kelvin)| {
            with_shell(smooth(1.3)[1], factor, [kelvin; 2]).observe(observable, &sets).number(key)
        });
        assert!(((hot - empty) / (cold - empty)).abs() < 0.05, "{key}: {cold}, {hot}, {empty}");
    }
}

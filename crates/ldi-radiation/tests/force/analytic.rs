//! Limits in which the force is known.

use std::f64::consts::TAU;

use ldi_model::Config;
use ldi_model::config::{Kernel, Rays};
use ldi_model::units::SPEED_OF_LIGHT;

use crate::state::{config, force};

const KERNELS: [Kernel; 2] = [Kernel::Reference, Kernel::Fast];
const RHO: f64 = 3e-13;
/// Doppler widths per cell.
const SLOPE: f64 = 0.1;

fn without_ramp(shape: [usize; 3], kernel: Kernel, rays: Rays) -> Config {
    let mut config = config(shape, kernel);
    (config.lines.base_strength, config.radiation.rays) = (1.0, rays);
    config
}

fn sobolev_escape(config: &Config, mu: f64) -> f64 {
    let gradient = SLOPE * config.thermal_speed() / config.spacing();
    let tau = config.lines.q_max * config.star.electron_opacity() * SPEED_OF_LIGHT * RHO
        / (mu * mu * gradient);
    ((1.0 + tau).powf(0.35) - 1.0) / (0.35 * tau)
}

#[test]
fn a_linear_flow_has_the_sobolev_force() {
    for (kernel, tolerance) in KERNELS.into_iter().zip([1e-4, 1e-3]) {
        for rays in [Rays::Radial, Rays::Triad] {
            let config = without_ramp([400, 2, 1], kernel, rays.clone());
            let gamma = force(&config, |row, _, _| [RHO, 20.0 + SLOPE * row as f64, 0.0, 0.0]);
            let oblique = if rays == Rays::Triad { 2.0 * 0.394_338 } else { 0.0 };
            let escape = (1.0 - oblique) * sobolev_escape(&config, 1.0)
                + oblique * sobolev_escape(&config, 3f64.powf(-0.5));
            let ratio = f64::from(gamma[0][400]) / (40.012 * escape);
            assert!((ratio - 1.0).abs() < tolerance, "{kernel:?}, {rays:?}: {ratio}");
        }
    }
}

/// How the force at mid-height answers a small ripple in one velocity component: in phase with it.
fn response(config: &Config, axis: usize, ripple: impl Fn(usize, usize) -> f64) -> f64 {
    let gamma = |amplitude: f64| {
        force(config, |row, column, _| {
            let mut gas = [RHO, 20.0 + SLOPE * row as f64, 0.0, 0.0];
            gas[axis + 1] += amplitude * ripple(row, column);
            gas
        })
    };
    let (up, down, n_y) = (gamma(0.02), gamma(-0.02), config.grid.n_y);
    let cells = 180 * n_y..220 * n_y;
    cells
        .map(|cell| f64::from(up[axis][cell] - down[axis][cell]) * ripple(cell / n_y, cell % n_y))
        .sum()
}

#[test]
fn a_short_ripple_grows_and_scattering_cuts_that_by_one_less_twice_s() {
    for kernel in KERNELS {
        let growth = |spacing_rstar: f64| {
            // A smaller star keeps the cells' size, and so every τ, and moves them outward.
            let mut config = without_ramp([400, 1, 1], kernel, Rays::Radial);
            config.star.radius_rsun *= config.grid.spacing_rstar / spacing_rstar;
            config.grid.spacing_rstar = spacing_rstar;
            let s = |row| 0.5 / (1.0 + (1.0 - config.grid.r_rstar(row).powi(-2)).sqrt());
            let cut = (180..220).map(|row| 1.0 - 2.0 * s(row)).sum::<f64>();
            response(&config, 0, |row, _| (TAU * row as f64 / 4.0).sin()) / cut
        };
        let (near, far) = (growth(2e-4), growth(2e-2));
        assert!(near > 0.0 && (near / far - 1.0).abs() < 0.02, "{kernel:?}: {near} and {far}");
    }
}

#[test]
fn a_lateral_ripple_is_damped() {
    for kernel in KERNELS {
        let config = without_ramp([400, 4, 1], kernel, Rays::Triad);
        let answer = response(&config, 1, |_, column| (TAU * column as f64 / 4.0).sin());
        assert!(answer < -0.01, "{kernel:?}: {answer}");
    }
}

#[test]
fn the_photospheric_line_turns_with_the_star() {
    for kernel in KERNELS {
        let mut config = config([60, 3, 1], kernel);
        let wind = |u_y: f64| move |row, _, _| [RHO, 0.2 * row as f64, u_y, 0.0];
        let still = force(&config, wind(0.0));
        // A whole number of bins along the oblique rays, so that the frequency grid shifts with it.
        let u_y = 26.0 * 3f64.sqrt();
        config.star.rotation_kms = u_y * config.thermal_speed() / 1e5;
        assert!(crate::state::mismatch(&force(&config, wind(u_y)), &still) < 1e-4);
    }
}

//! The force from its definition, with nothing shared with the kernels: every ray is followed from
//! every node in small steps, at every frequency.

use std::f64::consts::{PI, TAU};

use ldi_model::Config;
use ldi_model::config::{Kernel, Ray, Rays};
use ldi_model::units::SPEED_OF_LIGHT;

use crate::state::{Random, config, force, loaded};

/// (Γ_r, Γ_y) at one node. `along(row, y)` gives ρ, u_r and u_y where a ray crosses a row.
fn gamma(
    config: &Config,
    rays: &[[f64; 3]],
    node: [usize; 2],
    along: &dyn Fn(usize, f64) -> [f64; 4],
) -> [f64; 2] {
    let phi = |y: f64| (-y * y).exp() / PI.sqrt();
    let photosphere = config.lines.q_max * SPEED_OF_LIGHT / config.thermal_speed();
    let r = config.grid.r_rstar(node[0]);
    let s = 0.5 / (1.0 + (1.0 - r.powi(-2)).sqrt());
    let mut sum = [0.0; 2];
    for &[mu_r, mu_y, weight] in rays {
        let at = |row: usize| {
            let cells = (config.grid.r_rstar(row) - r) / config.grid.spacing_rstar;
            let [rho, u_r, u_y, _] = along(row, node[1] as f64 + cells * mu_y / mu_r);
            (rho, mu_r * u_r + mu_y * u_y)
        };
        let u = at(node[0]).1;
        let x: Vec<f64> =
            (-20..=20).map(|bin| ((3.0 * u).round() + f64::from(bin)) / 3.0).collect();
        let surface_u = mu_y * config.star.rotation_kms * 1e5 / config.thermal_speed();
        let mut tau =
            [x.iter().map(|x| photosphere * phi(x - surface_u)).collect(), vec![0.0; x.len()]];
        for row in 0..config.grid.n_r - 1 {
            let ((rho0, u0), (rho1, u1)) = (at(row), at(row + 1));
            let steps = 8 + 2 * (20.0 * (u1 - u0).abs()) as usize;
            let height =
                (config.grid.r_rstar(row + 1) - config.grid.r_rstar(row)) * config.star.radius();
            let length =
                photosphere * config.star.electron_opacity() * height / mu_r / steps as f64;
            for step in 0..=steps {
                let simpson =
                    if step % steps == 0 { 1.0 } else { 2.0 + 2.0 * (step % 2) as f64 } / 3.0;
                let part = step as f64 / steps as f64;
                for (tau, x) in tau[usize::from(row >= node[0])].iter_mut().zip(&x) {
                    *tau += simpson
                        * length
                        * (rho0 + part * (rho1 - rho0))
                        * phi(x - u0 - part * (u1 - u0));
                }
            }
        }
        let [plus, minus] = tau.map(|tau| {
            tau.iter()
                .zip(&x)
                .map(|(tau, x)| phi(x - u) * (1.0 + tau).powf(-config.lines.alpha) / 3.0)
                .sum::<f64>()
        });
        sum[0] += weight * (plus + s * (minus - plus));
        sum[1] += weight
            * (mu_y / (r * r) * plus
                + config.radiation.lateral_drag / 0.394_338 * mu_y / mu_r * s * (minus - plus));
    }
    let ramp = 1.0 - 0.26 * (1.0 - (r - 1.0) / 0.5).max(0.0).powi(4);
    sum.map(|sum| {
        sum * 0.42 / 0.58 * 2000.0 * 0.004f64.powf(0.65) * ramp * config.radiation.force_scale
    })
}

#[test]
fn the_reference_kernel_is_the_definition() {
    let mut config = config([80, 3, 1], Kernel::Reference);
    config.grid.spacing_rstar = 0.01;
    (config.star.rotation_kms, config.radiation.lateral_drag, config.radiation.force_scale) =
        (20.0, 0.7, 0.9);
    let wind = Random::new(5).wind(80, 3);
    let found = force(&config, |row, column, _| wind[row][column]);
    let mu = 3f64.powf(-0.5);
    let triad = [[1.0, 0.0, 0.211_325], [mu, mu, 0.394_338], [mu, -mu, 0.394_338]];
    for row in (0..80).step_by(4).chain([79]) {
        let expected = gamma(&config, &triad, [row, row % 3], &|row, y| {
            wind[row][y.round().rem_euclid(3.0) as usize]
        });
        for (found, expected) in found.iter().zip(expected) {
            let found = f64::from(found[3 * row + row % 3]);
            assert!(
                (found - expected).abs() < 1e-4 * (1.0 + expected.abs()),
                "row {row}: {found} for {expected}"
            );
        }
    }
}

#[test]
fn the_fast_kernel_is_the_definition_on_a_stretched_grid() {
    let config = loaded(&["grid.n_r=120", "grid.n_y=5", "grid.cells_per_scale_height=5"]);
    let wind = Random::new(7).wind(120, 5);
    let mu = 3f64.powf(-0.5);
    let triad = [[1.0, 0.0, 0.211_325], [mu, mu, 0.394_338], [mu, -mu, 0.394_338]];
    // Rays meet the nodes only among the cubes, so only there may the wind vary along y.
    for (rough_from, checked) in [(120, 0..120), (60, 60..120)] {
        let gas = |row: usize, column: usize| wind[row][if row < rough_from { 0 } else { column }];
        let found = force(&config, |row, column, _| gas(row, column));
        for row in checked.step_by(7) {
            let along = |row, y: f64| gas(row, y.round().rem_euclid(5.0) as usize);
            for (found, expected) in found.iter().zip(gamma(&config, &triad, [row, 2], &along)) {
                let error =
                    (f64::from(found[5 * row + 2]) - expected).abs() / (1.0 + expected.abs());
                assert!(error < 2e-3, "row {row}: {error:e}");
            }
        }
    }
}

#[test]
fn a_ray_that_misses_the_nodes_converges_at_second_order() {
    let (mu_r, mu_y) = (0.8, 0.6);
    let error = |cells: usize| {
        let mut config = config([4 * cells, cells, 1], Kernel::Fast);
        config.grid.spacing_rstar = 0.016 / cells as f64;
        config.radiation.rays = Rays::List(vec![Ray { direction: [mu_r, mu_y, 0.0], weight: 1.0 }]);
        let smooth = |row: usize, y: f64| {
            let (height, angle) = ((row + 1) as f64 / cells as f64, TAU * y / cells as f64);
            [
                1e-14 * (1.0 + 0.5 * angle.cos()),
                10.0 + 4.0 * height + 0.5 * angle.sin(),
                0.3 * (angle + height).cos(),
                0.0,
            ]
        };
        let found = force(&config, |row, column, _| smooth(row, column as f64));
        // Rows where the ray is half way between nodes.
        let row = 2 * cells + 2;
        let error = |column: usize| {
            let expected = gamma(&config, &[[mu_r, mu_y, 1.0]], [row, column], &smooth);
            (0..2)
                .map(|axis| {
                    (f64::from(found[axis][row * cells + column]) / expected[axis] - 1.0).abs()
                })
                .sum::<f64>()
        };
        (0..cells).step_by(cells / 8).map(error).sum::<f64>() / 16.0
    };
    let errors = [16, 32, 64].map(error);
    assert!(
        errors[0] > 3.3 * errors[1] && errors[1] > 3.3 * errors[2] && errors[2] < 3e-3,
        "{errors:?}"
    );
}

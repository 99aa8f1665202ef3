//! The rate at which each set of rays damps a lateral ripple, against the integral over all angles.
//!
//! The wind is smooth, with β = 0.8, and its lines are thick. Rates are in units of the radial growth
//! rate that the direct force alone would give, and are negative where the ripple is damped.

use std::f64::consts::PI;

use ldi_model::Config;
use ldi_model::rays::damps_lateral_motion;

use crate::state::{force, loaded};

const BETA: f64 = 0.8;
const RADII: [f64; 4] = [1.1, 1.2, 1.5, 2.0];

/// The source function S of the lines.
enum Source {
    /// ⟨I b⟩/⟨b⟩, that of pure scattering in the Sobolev approximation.
    Scattered,
    /// ⟨I⟩, that of optically thin lines.
    Thin,
}

/// ⟨n_y² (I − S) b⟩/⟨n_r I b⟩ over the sphere, for a uniform disk. b ∝ (1 + σμ²)^α is the Sobolev
/// escape probability, with σ = d ln v/d ln r − 1.
fn all_angles(r: f64, source: Source) -> f64 {
    let alpha = Config::default().lines.alpha;
    let (sigma, disk_edge) = (BETA / (r - 1.0) - 1.0, (1.0 - r.powi(-2)).sqrt());
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        let cosines = (0..20_000).map(|step| (f64::from(step) + 0.5) / 10_000.0 - 1.0);
        let term =
            |mu: f64| of(mu, f64::from(mu > disk_edge)) * (1.0 + sigma * mu * mu).powf(alpha);
        cosines.map(term).sum::<f64>()
    };
    let source = match source {
        Source::Scattered => mean(&|_, light| light) / mean(&|_, _| 1.0),
        Source::Thin => (1.0 - disk_edge) / 2.0,
    };
    mean(&|mu, light| (1.0 - mu * mu) / 2.0 * (light - source)) / mean(&|mu, light| mu * light)
}

/// δb/(b δu) of a thick line, when one thin cell is shifted by δu out of its neighbours' shadow:
/// ∫2xφΦ^−α dx/∫φΦ^−α dx, where Φ is the integral of the profile from x up.
fn deshadowing(alpha: f64) -> f64 {
    let (mut above, mut shifted, mut still) = (0.0, 0.0, 0.0);
    for x in (0..12_000).map(|step| 6.0 - f64::from(step) / 1e3) {
        let part = (-x * x).exp() / PI.sqrt() / 1e3;
        let term = part * (above + part / 2.0).powf(-alpha);
        (above, shifted, still) = (above + part, shifted + 2.0 * x * term, still + term);
    }
    shifted / still
}

fn model(rays: &[&str]) -> Config {
    let common = [
        "lines.base_strength=1",
        "lines.q_max=2000",
        "grid.n_y=2",
        "grid.riding=true",
        "grid.riding_speed_kms=1200",
        "grid.riding_beta=0.8",
        "grid.spacing_rstar=0.0006",
        "grid.outer_rstar=2.2",
    ];
    loaded(&[&common, rays].concat())
}

/// The rates at `RADII` for a vanishing cell. A cell partly shadows itself, which is an error of
/// first order in its size, so Richardson extrapolation from two grids removes it.
fn rates(config: &Config) -> [f64; 4] {
    let [coarse, fine] = [2, 4].map(|refinement| {
        let mut config = config.clone();
        config.grid.refinement = refinement;
        rates_on_grid(&config)
    });
    std::array::from_fn(|at| 2.0 * fine[at] - coarse[at])
}

/// The rates from the change of Γ_y when the row at each radius is moved sideways.
fn rates_on_grid(config: &Config) -> [f64; 4] {
    const SHIFT: f64 = 0.05;
    let geometry = config.grid.geometry();
    let rows = RADII.map(|r| geometry.nearest_row(r));
    let gamma = force(config, |row, _, _| {
        let (r, u_y) = (geometry.radii()[row], if rows.contains(&row) { SHIFT } else { 0.0 });
        let speed = config.mean_speed(r) + 1e4;
        [2e-4 / (r * r * speed), speed / config.thermal_speed(), u_y, 0.0]
    });
    let unit = SHIFT * deshadowing(config.lines.alpha);
    let cells = rows.map(|row| row * config.grid.shape()[1]);
    cells.map(|cell| f64::from(gamma[1][cell] / gamma[0][cell]) / unit)
}

/// The manual's table gives these rates, to the 0.01 that they are held to here.
#[test]
fn each_set_of_rays_has_the_damping_rate_that_the_manual_gives() {
    let sets: [(&str, [f64; 4]); 6] = [
        ("radiation.rays=disk-diffuse", [-0.09, -0.12, -0.20, -0.31]),
        ("radiation.rays=triad", [-0.48, -0.45, -0.43, -0.44]),
        ("radiation.rays=2", [-0.43, -0.41, -0.39, -0.40]),
        ("radiation.rays=disk-triad", [0.08, 0.07, 0.05, 0.03]),
        ("radiation.rays=disk", [0.0; 4]),
        ("radiation.rays=radial", [0.0; 4]),
    ];
    for (rays, expected) in sets {
        let config = model(&[rays]);
        let found = rates(&config);
        let agrees = found.iter().zip(expected).all(|(found, rate)| (found - rate).abs() < 0.01);
        assert!(agrees, "{rays}: {found:?}");
        assert_eq!(damps_lateral_motion(&config), found.iter().all(|&rate| rate < 0.0), "{rays}");
    }
}

#[test]
fn two_wide_rays_damp_within_a_fifth_of_all_angles() {
    for step in ["radiation.frequency_step=0.3333", "radiation.frequency_step=0.8"] {
        let found = rates(&model(&["radiation.rays=disk-diffuse", step]));
        for (found, r) in found.iter().zip(RADII) {
            let exact = all_angles(r, Source::Scattered);
            assert!((found / exact - 1.0).abs() < 0.2, "{step}, {r} R*: {found} for {exact}");
        }
    }
}

/// Their source function is the optically thin one, so that is the integral which they approach.
#[test]
fn many_wide_rays_approach_all_angles_with_the_thin_source_function() {
    let found = rates(&model(&["radiation.rays=disk-diffuse", "radiation.scattered_rays=8"]));
    for (found, r) in found.iter().zip(RADII) {
        let exact = all_angles(r, Source::Thin);
        assert!((found - exact).abs() < 0.02, "{r} R*: {found} for {exact}");
    }
}

//! Relaxes the 1D equations with the Sobolev force, from a β-law, until the wind is steady.

use std::f64::consts::PI;

use ldi_hydro::{Base, Hydro};
use ldi_model::config::InitForce;
use ldi_model::units::{KMS, MSUN_PER_YEAR};
use ldi_model::{Alone, Config, SmoothWind, Wind};
use ldi_radiation::Sobolev;
use ldi_simd::InstructionSet;
use ndarray::{Array1, Array3, Axis};

use crate::{Error, units};

/// The wind is steady when no cell's ρ or v changes by more than this, relatively, in a flow time.
const TOLERANCE: f64 = 1e-3;
/// A point star's wind creeps on for long, so the run goes on to this while it still gains.
const AIM: f64 = 2e-4;
const MOST_FLOW_TIMES: usize = 200;
/// Flow times without progress, after which the wind is taken to ring for ever.
const PATIENCE: usize = 15;
const COURANT: f64 = 0.5;
/// A force held over a step amplifies Abbott waves of speed c like a viscosity of −c²dt/2. Twice
/// that, with the other sign, damps them; it vanishes with the step.
const DAMPING: f64 = 1.0;

/// The steady smooth wind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Relaxed {
    pub smooth: SmoothWind,
    /// The mean of 4πr²ρv over the outer half of the grid.
    pub mdot_msun_yr: f64,
    /// v in the last cell.
    pub v_outer_kms: f64,
    /// The largest relative change of ρ or v in the last flow time.
    pub residual: f64,
    /// The model time that it took.
    pub time_s: f64,
}

/// Finds the CAK wind on the radial grid, with no ramp and no rotation.
/// `progress` is told the model time, in s, and the residual after each flow time.
pub fn relax(config: &Config, mut progress: impl FnMut(f64, f64)) -> Result<Relaxed, Error> {
    if config.cak_mass_loss_rate() <= 0.0 {
        return Err(Error::NoWind);
    }
    let mut config = config.clone();
    (config.grid.n_y, config.grid.n_z) = (1, 1);
    let config = &config;
    let mut hydro =
        units::hydro(config, InstructionSet::chosen().map_err(Error::InstructionSet)?, &Alone);
    units::load(config, &mut hydro, 0, &beta_law(config));

    let flow_time = flow_time(config);
    let (mut time_s, mut residual, mut smooth) = (0.0, f64::INFINITY, profile(config, &hydro));
    let mut best = (0, residual);
    for round in 0..MOST_FLOW_TIMES {
        time_s += advance(config, &mut hydro, flow_time);
        let before = std::mem::replace(&mut smooth, profile(config, &hydro));
        let previous = std::mem::replace(&mut residual, largest_change(config, &before, &smooth));
        progress(time_s, residual);
        if residual < 0.9 * best.1 {
            best = (round, residual);
        } else if round >= best.0 + PATIENCE {
            break;
        }
        if residual < AIM || (previous..TOLERANCE).contains(&residual) || !residual.is_finite() {
            break;
        }
    }

    let mach = smooth.v[0] / config.star.sound_speed();
    if residual >= TOLERANCE || residual.is_nan() {
        return Err(Error::Unsettled { time_s, residual, cure: cure(config) });
    }
    if mach >= 1.0 {
        return Err(Error::SupersonicBase { mach, cure: cure(config) });
    }
    let (n_r, radius) = (config.grid.n_r, config.star.radius());
    let rate = |row: usize| {
        4.0 * PI * (radius * config.grid.r_rstar(row)).powi(2) * smooth.rho[row] * smooth.v[row]
    };
    let mdot_msun_yr =
        (n_r / 2..n_r).map(rate).sum::<f64>() / (n_r - n_r / 2) as f64 / MSUN_PER_YEAR;
    Ok(Relaxed { mdot_msun_yr, v_outer_kms: smooth.v[n_r - 1] / KMS, smooth, residual, time_s })
}

/// What to change when the base density or the grid does not suit the star.
fn cure(config: &Config) -> String {
    let (given, suitable) = (config.boundary.base_density_gcm3, config.scaled_base_density());
    let height = config.star.scale_height_rstar();
    let mut cures = Vec::new();
    if !(0.8..2.0).contains(&(given / suitable)) {
        cures.push(format!("set boundary.base_density_gcm3 to about {suitable:.1e} (it is {given:.1e}), or leave it out"));
    }
    if config.grid.spacing_rstar > 0.6 * height {
        let spacing: f64 = format!("{:.1e}", height / 2.0).parse().unwrap_or(height / 2.0);
        let n_r = config.grid.n_r as f64 * config.grid.spacing_rstar / spacing;
        cures.push(format!(
            "resolve the scale height of {height:.1e} R* with grid.spacing_rstar = {spacing} and grid.n_r = {n_r:.0}"
        ));
    }
    if cures.is_empty() {
        cures.push(format!(
            "try boundary.base_density_gcm3 = {:.1e}, or a smaller grid.spacing_rstar",
            1.5 * given
        ));
    }
    cures.join("; and ")
}

/// About the time that the gas takes to cross the grid, in s.
fn flow_time(config: &Config) -> f64 {
    let height = config.grid.n_r as f64 * config.grid.spacing_rstar;
    (height + height.sqrt()) * config.star.radius() / config.star.escape_speed()
}

/// A guess with the CAK rate and terminal speed, which leaves the base at the right speed.
fn beta_law(config: &Config) -> Wind {
    let (star, alpha) = (&config.star, config.lines.alpha);
    let point_speed = star.escape_speed() * (alpha / (1.0 - alpha)).sqrt();
    let (terminal, beta) = match config.init.force {
        InitForce::PointStar => (point_speed, 0.5),
        _ => (1.8 * point_speed, 0.8),
    };
    let flux = config.cak_mass_loss_rate() / (4.0 * PI * star.radius().powi(2));
    let base_speed = (flux / config.boundary.base_density_gcm3).min(star.sound_speed() / 2.0);
    let v = |row: usize| {
        let r = config.grid.r_rstar(row);
        let atmosphere = base_speed * ((r - 1.0) / star.scale_height_rstar()).min(50.0).exp();
        atmosphere.min(base_speed + terminal * (1.0 - 1.0 / r).powf(beta))
    };
    let shape = config.grid.shape();
    Wind {
        rho: Array3::from_shape_fn(shape, |(row, ..)| {
            flux / (config.grid.r_rstar(row).powi(2) * v(row))
        }),
        v_r: Array3::from_shape_fn(shape, |(row, ..)| v(row)),
        ..Wind::zeros(shape)
    }
}

/// Steps for at least `duration_s`, or until the state is not finite, and returns the time that passed.
fn advance(config: &Config, hydro: &mut Hydro, duration_s: f64) -> f64 {
    let (star, grid) = (&config.star, &config.grid);
    let (a, spacing, last) = (star.sound_speed(), config.spacing(), grid.n_r - 1);
    let gentlest = 10.0 * a / star.radius();
    let cell = |row: usize| {
        let gravity = star.effective_gm() / (grid.r_rstar(row) * star.radius()).powi(2);
        (
            Sobolev::new(config, grid.r_rstar(row)),
            units::density(config, row),
            gravity,
            gravity.recip(),
        )
    };
    let mut cells: Vec<_> = (0..grid.n_r).map(cell).collect();
    let (mut time_s, mut dt_s) = (0.0, 0.0);
    while time_s < duration_s && hydro.top_speed() * a < 100.0 * star.escape_speed() {
        let (density, [velocity, ..], [push, ..]) = hydro.split();
        let (mut fastest, per_cell, damping) = (0.0, a / spacing, DAMPING * dt_s / spacing);
        for (row, (sobolev, density_unit, gravity, inverse_gravity)) in cells.iter_mut().enumerate()
        {
            // The end cells take the difference that they have.
            let difference =
                |from: usize| f64::from(velocity[from + 1] - velocity[from]) * per_cell;
            let (below, above) = (difference(row.max(1) - 1), difference(row.min(last - 1)));
            let (v, gradient) = (f64::from(velocity[row]) * a, (below + above) / 2.0);
            let force = sobolev.force(f64::from(density[row]) * *density_unit, v, gradient);
            let abbott_speed = force.response * *gravity / gradient.abs().max(gentlest);
            let viscous = damping * abbott_speed * abbott_speed * (above - below);
            push[row] = (force.gamma + viscous * *inverse_gravity) as f32;
            let speed = if v.abs() > abbott_speed { v.abs() } else { abbott_speed };
            fastest = if speed > fastest { speed } else { fastest };
        }
        dt_s = COURANT * spacing / (fastest + a);
        hydro.step(
            dt_s / units::time(config),
            true,
            Base::Star { density: &[1.0], rotation: 0.0 },
            &Alone,
        );
        time_s += dt_s;
    }
    time_s
}

fn profile(config: &Config, hydro: &Hydro) -> SmoothWind {
    let wind = units::export(config, hydro, 0..config.grid.n_r);
    let column = |field: &Array3<f64>| -> Array1<f64> {
        field.lanes(Axis(0)).into_iter().flatten().copied().collect()
    };
    SmoothWind { rho: column(&wind.rho), v: column(&wind.v_r) }
}

/// Infinite if the state is not finite. Speeds count against the sound speed where they are below it.
fn largest_change(config: &Config, before: &SmoothWind, after: &SmoothWind) -> f64 {
    let change = |row: usize| {
        let density = (before.rho[row] / after.rho[row] - 1.0).abs();
        let speed = (before.v[row] - after.v[row]).abs()
            / after.v[row].abs().max(config.star.sound_speed());
        // The step in v from cell to cell falls as 1/r², so its rounding error in f32 grows as r².
        let rounding = (config.grid.r_rstar(row) / 2.0).powi(2).max(1.0);
        if (density + speed).is_nan() { f64::INFINITY } else { density.max(speed) / rounding }
    };
    (0..config.grid.n_r).map(change).fold(0.0, f64::max)
}

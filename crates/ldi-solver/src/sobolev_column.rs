//! One column of gas under the Sobolev force.

use std::f64::consts::PI;

use ldi_hydro::{Base, Hydro};
use ldi_model::config::InitForce;
use ldi_model::{Alone, Config, SmoothWind, Wind};
use ldi_radiation::Sobolev;
use ldi_simd::InstructionSet;
use ndarray::Array3;

use crate::Error;
use crate::absorber::Absorber;
use crate::units::Units;

const COURANT: f64 = 0.5;
/// The strength of the artificial viscosity. Holding the force constant over a step amplifies Abbott
/// waves of speed c, like a viscosity of −c²dt/2. Adding a viscosity twice as large and of the opposite
/// sign damps them. It vanishes as dt goes to zero.
const DAMPING: f64 = 1.0;

pub(crate) struct SobolevColumn<'a> {
    config: &'a Config,
    units: Units,
    hydro: Hydro,
    absorber: Option<Absorber>,
}

/// What a row's force needs, with lengths in lateral cells.
struct Row {
    sobolev: Sobolev,
    inverse_width: f64,
    /// One over the distances to the rows below and above; the end rows take the one that they have.
    inverse_distances: [f64; 2],
}

impl<'a> SobolevColumn<'a> {
    /// A column whose initial velocity is a β law.
    pub fn new(config: &'a Config) -> Result<Self, Error> {
        let (units, rows) = (Units::new(config), 0..config.grid.shape()[0]);
        let instructions = InstructionSet::chosen().map_err(Error::InstructionSet)?;
        let mut hydro = units.hydro(config, instructions, &Alone);
        units.load(&mut hydro, 0, &beta_law(config));
        let mut absorber = Absorber::new(config, &units, rows.clone());
        if let Some(absorber) = &mut absorber {
            absorber.start_from(&hydro, &units, rows);
        }
        Ok(Self { config, units, hydro, absorber })
    }

    pub fn profile(&self) -> SmoothWind {
        let Wind { rho, v_r, .. } = self.units.export(&self.hydro, self.hydro.slab().rows.clone());
        SmoothWind { rho: rho.into_iter().collect(), v: v_r.into_iter().collect() }
    }

    /// Steps for at least `duration_s`, or until the state is not finite, and returns the time that passed.
    pub fn advance(&mut self, duration_s: f64) -> f64 {
        let mut rows = self.rows();
        let Self { config, units, hydro, absorber } = self;
        let (star, a, spacing, last) =
            (&config.star, units.speed, config.spacing(), rows.len() - 1);
        let gentlest = 10.0 * a / star.radius();
        // The deep rows of a stirred base lie in the shadow of the photospheric line. At a low α the
        // Sobolev force, which knows no shadow, would keep them oscillating for ever.
        let shadowed_from = match config.radiation.density_cap_gcm3 {
            cap if config.boundary.stirring && cap > 0.0 => cap,
            _ => f64::INFINITY,
        };
        let (mut time_s, mut dt_s) = (0.0, 0.0);
        while time_s < duration_s && hydro.max_speeds().speed * a < 100.0 * star.escape_speed() {
            let (density, [velocity, ..], [gamma, ..]) = hydro.split();
            let (mut fastest, per_cell, damping) = (0.0, a / spacing, DAMPING * dt_s / spacing);
            for (index, row) in rows.iter_mut().enumerate() {
                let slope = |from: usize, side: usize| {
                    f64::from(velocity[from + 1] - velocity[from])
                        * per_cell
                        * row.inverse_distances[side]
                };
                let (below, above) = (slope(index.max(1) - 1, 0), slope(index.min(last - 1), 1));
                let (v, gradient) = (f64::from(velocity[index]) * a, (below + above) / 2.0);
                let (rho, gravity) =
                    (f64::from(density[index]) * units.density[index], units.gravity[index]);
                let mut force = row.sobolev.force(rho, v, gradient);
                if rho > shadowed_from {
                    force.gamma *= shadowed_from / rho;
                    force.response *= shadowed_from / rho;
                }
                let abbott_speed = force.response * gravity / gradient.abs().max(gentlest);
                let viscous =
                    damping * abbott_speed * abbott_speed * (above - below) * row.inverse_width;
                gamma[index] = (force.gamma + viscous * gravity.recip()) as f32;
                let speed = if v.abs() > abbott_speed { v.abs() } else { abbott_speed };
                let rate = (speed + a) * row.inverse_width;
                fastest = if rate > fastest { rate } else { fastest };
            }
            dt_s = COURANT * spacing / fastest;
            if let Some(absorber) = absorber {
                absorber.damp(hydro, units, dt_s);
            }
            hydro.step(
                dt_s / units.time,
                true,
                Base::Star { density: &[1.0], rotation: 0.0 },
                &Alone,
            );
            time_s += dt_s;
        }
        time_s
    }

    fn rows(&self) -> Vec<Row> {
        let (units, radii) = (&self.units, self.units.geometry.radii());
        let inverse_distance = |from: usize| 2.0 / (units.width(from) + units.width(from + 1));
        let row = |index: usize| Row {
            sobolev: Sobolev::new(self.config, radii[index]),
            inverse_width: units.width(index).recip(),
            inverse_distances: [index.max(1) - 1, index.min(radii.len() - 2)].map(inverse_distance),
        };
        (0..radii.len()).map(row).collect()
    }
}

/// A guess with the CAK rate and terminal speed, which leaves the base at the right speed.
pub(crate) fn beta_law(config: &Config) -> Wind {
    let (star, alpha) = (&config.star, config.lines.alpha);
    let point_speed = star.escape_speed() * (alpha / (1.0 - alpha)).sqrt();
    let (terminal, beta) = match config.init.force {
        InitForce::PointStar => (point_speed, 0.5),
        InitForce::FiniteDisk => (1.8 * point_speed, 0.8),
        other => unimplemented!("the force {other:?}"),
    };
    let flux = config.cak_mass_loss_rate() / (4.0 * PI * star.radius().powi(2));
    let base_speed = (flux / config.boundary.base_density_gcm3).min(star.sound_speed() / 2.0);
    let geometry = config.grid.geometry();
    let v = |row: usize| {
        let r = geometry.radii()[row];
        let atmosphere = base_speed * ((r - 1.0) / star.scale_height_rstar()).min(50.0).exp();
        atmosphere.min(base_speed + terminal * (1.0 - 1.0 / r).powf(beta))
    };
    let shape = config.grid.shape();
    Wind {
        rho: Array3::from_shape_fn(shape, |(row, ..)| {
            flux / (geometry.radii()[row].powi(2) * v(row))
        }),
        v_r: Array3::from_shape_fn(shape, |(row, ..)| v(row)),
        ..Wind::zeros(shape)
    }
}

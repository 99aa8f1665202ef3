//! Converts between cgs and the solver's units. The solver measures lengths in lateral cells and speeds
//! in the sound speed, and its density is ρ(r/R*)² divided by the base density.

use std::ops::Range;

use ldi_hydro::{Hydro, Rows, Setup, Slab};
use ldi_model::{Config, Exchange, Geometry, Wind, share};
use ldi_simd::InstructionSet;
use ndarray::{Array3, s};

/// What one of each of the solver's units is in cgs.
pub(crate) struct Units {
    pub geometry: Geometry,
    /// R*, in cm.
    pub radius: f64,
    /// In s.
    pub time: f64,
    /// In cm/s.
    pub speed: f64,
    /// A unit of density in a cubic cell, in g, scaled from the box to the whole sphere.
    pub mass: f64,
    /// For each row, in g/cm³.
    pub density: Vec<f64>,
    /// For each row, the effective gravity in cm/s², which is the unit of Γ.
    pub gravity: Vec<f64>,
    /// In the solver's unit.
    pub density_floor: f32,
}

/// The rows that one of several ranks holds.
pub(crate) fn slab(config: &Config, ranks: usize, rank: usize) -> Slab {
    let shape = config.grid.shape();
    Slab { shape, rows: share(shape[0], ranks, rank), riding: config.grid.riding }
}

impl Units {
    pub fn new(config: &Config) -> Self {
        let (star, geometry) = (&config.star, config.grid.geometry());
        let (base_density, [_, n_y, n_z]) =
            (config.boundary.base_density_gcm3, config.grid.shape());
        let area = 4.0 * std::f64::consts::PI * star.radius().powi(2);
        let by_row =
            |value: &dyn Fn(f64) -> f64| geometry.radii().iter().map(|&r| value(r)).collect();
        Self {
            radius: star.radius(),
            time: config.spacing() / star.sound_speed(),
            speed: star.sound_speed(),
            mass: base_density * area * config.spacing() / (n_y * n_z) as f64,
            density: by_row(&|r| base_density / r.powi(2)),
            gravity: by_row(&|r| star.effective_gm() / (r * star.radius()).powi(2)),
            density_floor: (config.density_floor() / base_density) as f32,
            geometry,
        }
    }

    /// A row's width, in lateral cells.
    pub fn width(&self, row: usize) -> f64 {
        self.geometry.widths()[row] / self.geometry.lateral_spacing()
    }

    /// An empty slab of the configured grid.
    pub fn hydro(
        &self,
        config: &Config,
        instructions: InstructionSet,
        exchange: &dyn Exchange,
    ) -> Hydro {
        let (shape, radii) = (config.grid.shape(), self.geometry.radii());
        let cell = self.geometry.lateral_spacing();
        let rows = match self.geometry.is_uniform() {
            true => Rows::Uniform { first_radius: radii[0] / cell },
            false => Rows::Stretched {
                radii: radii.iter().map(|radius| radius / cell).collect(),
                widths: (0..shape[0]).map(|row| self.width(row)).collect(),
            },
        };
        let setup = Setup {
            slab: slab(config, exchange.ranks(), exchange.rank()),
            box_speed: config.box_speed() / self.speed,
            rows,
            gravity: config.star.effective_gm() / (config.spacing() * self.speed.powi(2)),
            density_floor: self.density_floor.into(),
            instructions,
        };
        Hydro::new(setup, exchange)
    }

    pub fn load(&self, hydro: &mut Hydro, first_row: usize, wind: &Wind) {
        let (slab, (rows, n_y, n_z)) = (hydro.slab().clone(), wind.rho.dim());
        assert!(
            slab.rows.start <= first_row && first_row + rows <= slab.rows.end,
            "the rows belong to another rank"
        );
        assert_eq!([n_y, n_z], slab.shape[1..], "the wind is not as wide as the grid");
        let state = hydro.state_mut();
        for (index, row) in (first_row..first_row + rows).enumerate() {
            let cells = slab.cells(row..row + 1);
            let store = |to: &mut [f32], from: &Array3<f64>, unit: f64| {
                let pairs = to[cells.clone()].iter_mut().zip(from.slice(s![index, .., ..]));
                pairs.for_each(|(to, from)| *to = (from / unit) as f32);
            };
            store(&mut state.density, &wind.rho, self.density[row]);
            // Not `max`, which would hide a NaN.
            for density in
                state.density[cells.clone()].iter_mut().filter(|d| **d < self.density_floor)
            {
                *density = self.density_floor;
            }
            for field in &mut state.heat {
                field.get_mut(cells.clone()).unwrap_or_default().fill(0.0);
            }
            let velocity = state.velocity[..slab.components()].iter_mut();
            for (to, from) in velocity.zip([&wind.v_r, &wind.v_y, &wind.v_z]) {
                store(to, from, self.speed);
            }
        }
    }

    pub fn export(&self, hydro: &Hydro, rows: Range<usize>) -> Wind {
        let (slab, state) = (hydro.slab(), hydro.state());
        assert!(
            slab.rows.start <= rows.start && rows.end <= slab.rows.end,
            "the rows belong to another rank"
        );
        let mut wind = Wind::zeros([rows.len(), slab.shape[1], slab.shape[2]]);
        for (index, row) in rows.enumerate() {
            let fetch = |to: &mut Array3<f64>, from: &[f32], unit: f64| {
                let pairs = to
                    .slice_mut(s![index, .., ..])
                    .into_iter()
                    .zip(&from[slab.cells(row..row + 1)]);
                pairs.for_each(|(to, &from)| *to = f64::from(from) * unit);
            };
            fetch(&mut wind.rho, &state.density, self.density[row]);
            let velocity = [&mut wind.v_r, &mut wind.v_y, &mut wind.v_z].into_iter();
            for (to, from) in velocity.zip(&state.velocity[..slab.components()]) {
                fetch(to, from, self.speed);
            }
        }
        wind
    }
}

//! Between cgs and the solver's units: cells, the sound speed, and ρ(r/R*)² over the base density.

use std::ops::Range;

use ldi_hydro::{Hydro, Setup, Slab};
use ldi_model::{Config, Exchange, Wind, share};
use ldi_simd::InstructionSet;
use ndarray::{Array3, s};

/// The floor of ρ(r/R*)²: 1e-20 g/cm³, or less where that would reach into a thin wind.
fn density_floor(config: &Config) -> f64 {
    (1e-20 / config.boundary.base_density_gcm3).min(1e-8)
}

/// The unit of time, in s.
pub(crate) fn time(config: &Config) -> f64 {
    config.spacing() / config.star.sound_speed()
}

/// The ρ, in g/cm³, that a row's unit of density stands for.
pub(crate) fn density(config: &Config, row: usize) -> f64 {
    config.boundary.base_density_gcm3 / config.grid.r_rstar(row).powi(2)
}

/// The mass, in g, of a unit of density in one cell, scaled from the box to the whole sphere.
pub(crate) fn mass(config: &Config) -> f64 {
    let area = 4.0 * std::f64::consts::PI * config.star.radius().powi(2);
    config.boundary.base_density_gcm3 * area * config.spacing()
        / (config.grid.n_y * config.grid.n_z) as f64
}

/// An empty slab of the configured grid.
pub(crate) fn hydro(
    config: &Config,
    instructions: InstructionSet,
    exchange: &dyn Exchange,
) -> Hydro {
    let rows = share(config.grid.n_r, exchange.ranks(), exchange.rank());
    let setup = Setup {
        slab: Slab { shape: config.grid.shape(), rows },
        first_radius: config.grid.r_rstar(0) / config.grid.spacing_rstar,
        gravity: config.star.effective_gm()
            / (config.spacing() * config.star.sound_speed().powi(2)),
        density_floor: density_floor(config),
        instructions,
    };
    Hydro::new(setup, exchange)
}

pub(crate) fn load(config: &Config, hydro: &mut Hydro, first_row: usize, wind: &Wind) {
    let (slab, (rows, n_y, n_z)) = (hydro.slab().clone(), wind.rho.dim());
    assert!(
        slab.rows.start <= first_row && first_row + rows <= slab.rows.end,
        "the rows belong to another rank"
    );
    assert_eq!([n_y, n_z], slab.shape[1..], "the wind is not as wide as the grid");
    let gas = hydro.gas_mut();
    for (index, row) in (first_row..first_row + rows).enumerate() {
        let store = |to: &mut [f32], from: &Array3<f64>, unit: f64| {
            let from = from.slice(s![index, .., ..]);
            to[slab.cells(row..row + 1)]
                .iter_mut()
                .zip(from)
                .for_each(|(to, from)| *to = (from / unit) as f32);
        };
        store(&mut gas.density, &wind.rho, density(config, row));
        let floor = density_floor(config) as f32;
        for density in
            gas.density[slab.cells(row..row + 1)].iter_mut().filter(|density| **density < floor)
        {
            *density = floor;
        }
        for (to, from) in
            gas.velocity[..slab.components()].iter_mut().zip([&wind.v_r, &wind.v_y, &wind.v_z])
        {
            store(to, from, config.star.sound_speed());
        }
    }
}

pub(crate) fn export(config: &Config, hydro: &Hydro, rows: Range<usize>) -> Wind {
    let (slab, gas) = (hydro.slab(), hydro.gas());
    assert!(
        slab.rows.start <= rows.start && rows.end <= slab.rows.end,
        "the rows belong to another rank"
    );
    let mut wind = Wind::zeros([rows.len(), slab.shape[1], slab.shape[2]]);
    for (index, row) in rows.enumerate() {
        let fetch = |to: &mut Array3<f64>, from: &[f32], unit: f64| {
            let from = &from[slab.cells(row..row + 1)];
            to.slice_mut(s![index, .., ..])
                .iter_mut()
                .zip(from)
                .for_each(|(to, &from)| *to = f64::from(from) * unit);
        };
        fetch(&mut wind.rho, &gas.density, density(config, row));
        for (to, from) in [&mut wind.v_r, &mut wind.v_y, &mut wind.v_z]
            .into_iter()
            .zip(&gas.velocity[..slab.components()])
        {
            fetch(to, from, config.star.sound_speed());
        }
    }
    wind
}

//! Totals over the grid, summed in an order that no thread or rank count changes.

use ldi_hydro::Hydro;
use ldi_model::units::{KMS, MSUN_PER_YEAR};
use ldi_model::{Config, Exchange};
use rayon::prelude::*;

use crate::units;

/// Masses and rates are scaled from the box to the whole sphere.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostics {
    pub mass_g: f64,
    /// 4πr²ρv_r, averaged over the last row.
    pub mdot_outer_msun_yr: f64,
    /// The same over the outer half of the rows.
    pub mdot_volume_msun_yr: f64,
    /// The first row's mean v_r over the sound speed. Above 1 the base density is too low.
    pub base_mach: f64,
    pub max_speed_kms: f64,
}

pub(crate) fn diagnose(config: &Config, hydro: &mut Hydro, exchange: &dyn Exchange) -> Diagnostics {
    let mut top_speed = [hydro.top_speed()];
    exchange.max(&mut top_speed);
    let (slab, gas, n_r) = (hydro.slab(), hydro.gas(), config.grid.n_r);
    // Each row's sums of density, mass flux and velocity.
    let mut rows = vec![[0.0; 3]; n_r];
    let own = rows[slab.rows.clone()].par_iter_mut().zip(slab.rows.clone());
    own.with_min_len(4096_usize.div_ceil(slab.row_len())).for_each(|(sums, row)| {
        let cells = slab.cells(row..row + 1);
        for (&density, &v) in gas.density[cells.clone()].iter().zip(&gas.velocity[0][cells]) {
            let (density, v) = (f64::from(density), f64::from(v));
            *sums = [sums[0] + density, sums[1] + density * v, sums[2] + v];
        }
    });
    exchange.sum(rows.as_flattened_mut());
    let rate = |rows: &[[f64; 3]]| {
        let flux = rows.iter().map(|sums| sums[1]).sum::<f64>() / rows.len() as f64;
        flux * units::mass(config) / units::time(config) / MSUN_PER_YEAR
    };
    Diagnostics {
        mass_g: rows.iter().map(|sums| sums[0]).sum::<f64>() * units::mass(config),
        mdot_outer_msun_yr: rate(&rows[n_r - 1..]),
        mdot_volume_msun_yr: rate(&rows[n_r / 2..]),
        base_mach: rows[0][2] / slab.row_len() as f64,
        max_speed_kms: top_speed[0] * config.star.sound_speed() / KMS,
    }
}

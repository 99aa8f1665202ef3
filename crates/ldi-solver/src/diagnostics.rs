//! Totals over the grid, summed in an order that is independent of the number of threads and ranks.

use ldi_hydro::Hydro;
use ldi_model::Exchange;
use ldi_model::units::{KMS, MSUN_PER_YEAR};
use rayon::prelude::*;

use crate::units::Units;

/// Masses and rates are scaled from the box to the whole sphere.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostics {
    /// The mass on the grid.
    pub mass_g: f64,
    /// 4πr²ρv_r, averaged over the last row.
    pub mdot_outer_msun_yr: f64,
    /// The same over the outer half of the rows.
    pub mdot_volume_msun_yr: f64,
    /// The first row's mean v_r over the sound speed. Above 1 the base density is too low.
    pub base_mach: f64,
    /// The highest speed in any cell.
    pub max_speed_kms: f64,
    /// How many cells are at the density floor.
    pub floored_cells: u64,
}

pub(crate) fn diagnose(units: &Units, hydro: &mut Hydro, exchange: &dyn Exchange) -> Diagnostics {
    let mut top_speed = [hydro.max_speeds().speed];
    exchange.max(&mut top_speed);
    let (slab, state) = (hydro.slab(), hydro.state());
    // Each row's sums of density, mass flux, velocity and floored cells.
    let mut rows = vec![[0.0; 4]; slab.shape[0]];
    let own = rows[slab.rows.clone()].par_iter_mut().zip(slab.rows.clone());
    own.with_min_len(4096_usize.div_ceil(slab.row_len())).for_each(|(sums, row)| {
        let cells = slab.cells(row..row + 1);
        for (&density, &v) in state.density[cells.clone()].iter().zip(&state.velocity[0][cells]) {
            let floored = f64::from(density <= units.density_floor);
            let (density, v) = (f64::from(density), f64::from(v));
            *sums = [sums[0] + density, sums[1] + density * v, sums[2] + v, sums[3] + floored];
        }
    });
    exchange.sum(rows.as_flattened_mut());
    let rate = |flux: f64| flux * units.mass / units.time / MSUN_PER_YEAR;
    let mass: f64 = rows.iter().enumerate().map(|(row, sums)| sums[0] * units.width(row)).sum();
    Diagnostics {
        mass_g: mass * units.mass,
        mdot_outer_msun_yr: rate(rows[rows.len() - 1][1]),
        mdot_volume_msun_yr: rate(units.geometry.outer_half_mean(|row| rows[row][1])),
        base_mach: rows[0][2] / slab.row_len() as f64,
        max_speed_kms: top_speed[0] * units.speed / KMS,
        floored_cells: rows.iter().map(|sums| sums[3] as u64).sum(),
    }
}

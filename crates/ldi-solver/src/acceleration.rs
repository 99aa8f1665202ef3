//! Accelerations that a program adds to those of the model.

use ldi_hydro::Hydro;
use ldi_simd::RowBlocks;

use crate::units::Units;

/// One cell at the start of a step, in cgs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Cell {
    /// The middle of the step, in s.
    pub time_s: f64,
    /// (r, y, z) of the cell's centre, in cm, with r from the star's centre.
    pub position: [f64; 3],
    /// The density, in g/cm³.
    pub rho: f64,
    /// (v_r, v_y, v_z), in cm/s.
    pub velocity: [f64; 3],
}

pub(crate) type Acceleration = Box<dyn Fn(&Cell) -> [f64; 3] + Send + Sync>;

/// Adds an acceleration to Γ, in the rows of this rank.
pub(crate) fn add(acceleration: &Acceleration, hydro: &mut Hydro, units: &Units, time_s: f64) {
    let slab = hydro.slab().clone();
    let (row_len, n_z) = (slab.row_len(), slab.shape[2]);
    let lateral_cm = units.geometry.lateral_spacing() * units.radius;
    let (density, velocity, fields) = hydro.split();
    let task = |rows: std::ops::Range<usize>, mut gamma: [&mut [f32]; 3]| {
        let first = (rows.start - slab.rows.start) * row_len;
        for cell in 0..rows.len() * row_len {
            let (row, column) = (rows.start + cell / row_len, cell % row_len);
            let [y, z] = [column / n_z, column % n_z].map(|index| index as f64 * lateral_cm);
            let speed =
                |v: &[f32]| v.get(first + cell).map_or(0.0, |&v| f64::from(v) * units.speed);
            let added = acceleration(&Cell {
                time_s,
                position: [units.geometry.radii()[row] * units.radius, y, z],
                rho: f64::from(density[first + cell]) * units.density[row],
                velocity: velocity.map(speed),
            });
            for (gamma, added) in gamma[..slab.components()].iter_mut().zip(added) {
                gamma[cell] += (added / units.gravity[row]) as f32;
            }
        }
    };
    let blocks = RowBlocks { rows: slab.rows.clone(), row_len, fields };
    blocks.map_reduce(4096_usize.div_ceil(row_len), &task, &|(), ()| ());
}

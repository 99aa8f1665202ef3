//! Converts a block of rows to the opacity and the velocity along every ray, and copies them into the
//! bundles' buffer.

use std::ops::Range;

use ldi_simd::{Hint, RowArrays, Simd, Vectorized};
use ndarray::{ArrayViewMut2, Axis};

use crate::bundles::{AHEAD, Bundles, Family};
use crate::copies::{copy_groups, spread};

/// The gas in this process's rows, row-major on (r, y, z).
pub struct GasView<'a> {
    /// ρ (r/R*)², in units of the base density.
    pub density: &'a [f32],
    /// In units of the sound speed. The last is empty unless the grid is 3D.
    pub velocity: [&'a [f32]; 3],
}

/// The same rows of all the buffer's arrays, on (array, value).
pub(crate) struct BundleArrays<'a>(pub ArrayViewMut2<'a, f32>);

impl RowArrays for BundleArrays<'_> {
    fn split_at(self, len: usize) -> (Self, Self) {
        let (lower, upper) = self.0.split_at(Axis(1), len);
        (Self(lower), Self(upper))
    }
}

pub(crate) struct Gather<'a, 'b> {
    pub bundles: &'a Bundles,
    pub gas: &'a GasView<'a>,
    /// Counted within the slab.
    pub rows: Range<usize>,
    /// Those rows of the buffer's arrays.
    pub arrays: ArrayViewMut2<'b, f32>,
    pub scratch: &'a mut Vec<f32>,
}

impl Vectorized for Gather<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { bundles, gas, rows, mut arrays, scratch } = self;
        let (row_len, rays) = (bundles.plane.cells(), bundles.padded_rays());
        let (cells, len) = (rows.start * row_len..rows.end * row_len, rows.len() * row_len);
        let room = bundles.plane.scratch_len();
        scratch.resize(scratch.len().max(room + 2 * len + rows.len() * rays), 0.0);
        let (room, rest) = scratch.split_at_mut(room);
        let (dilution, rest) = rest.split_at_mut(len);
        let (values, sheared) = rest.split_at_mut(len);
        spread(&bundles.dilution[rows.clone()], row_len, dilution);

        for quantity in 0..2 {
            for (index, family) in bundles.families.iter().enumerate() {
                if quantity == 0 {
                    for ((value, density), dilution) in
                        values.iter_mut().zip(&gas.density[cells.clone()]).zip(&*dilution)
                    {
                        *value = (density * dilution).min(bundles.density_cap) * family.opacity;
                    }
                } else {
                    project(family, gas, rows.clone(), values);
                    let expansion = family.expansion.get(rows.clone()).unwrap_or_default();
                    for (row, shift) in values.chunks_exact_mut(row_len).zip(expansion) {
                        row.iter_mut().for_each(|value| *value += shift);
                    }
                }
                let to = (&mut sheared[index * row_len..], rays);
                family.shear.onto_rays::<S::Vector>(rows.clone(), values, to, room);
            }
            // The rays that only pad the last bundle repeat a real one.
            for lane in bundles.families.len() * row_len..rays {
                (0..rows.len())
                    .for_each(|row| sheared[row * rays + lane] = sheared[row * rays + lane - 1]);
            }
            for bundle in 0..bundles.count() {
                if bundle + AHEAD < bundles.count() {
                    let later = arrays.row(2 * (bundle + AHEAD) + quantity);
                    let later = later.to_slice().unwrap_or_default();
                    Hint::start_of(later).fetch_run(later.len());
                }
                let to = arrays.row_mut(2 * bundle + quantity).into_slice().unwrap_or_default();
                copy_groups(
                    bundles.width,
                    rows.len(),
                    (&sheared[bundle * bundles.width..], rays),
                    (to, bundles.width),
                );
            }
        }
    }
}

#[inline(always)]
fn project(family: &Family, gas: &GasView, rows: Range<usize>, values: &mut [f32]) {
    let row_len = values.len() / rows.len();
    let cells = rows.start * row_len..rows.end * row_len;
    let velocity = gas.velocity.map(|component| component.get(cells.clone()).unwrap_or_default());
    let Some([radial, lateral]) = &family.turning else {
        return project_cells(family.projection, velocity, values);
    };
    let ([of_r, of_y, of_z], turning) =
        (family.projection, radial[rows.clone()].iter().zip(&lateral[rows]));
    if row_len == 1 {
        // A separate case, so that the 1D wind's loop is vectorised.
        let gas = velocity[0].iter().zip(velocity[1]);
        for ((value, (v_r, v_y)), (radial, lateral)) in values.iter_mut().zip(gas).zip(turning) {
            *value = v_r * (of_r * radial) + v_y * (of_y * lateral);
        }
        return;
    }
    for (row, (values, (radial, lateral))) in
        values.chunks_exact_mut(row_len).zip(turning).enumerate()
    {
        let velocity = velocity.map(|component| component.get(row * row_len..).unwrap_or_default());
        project_cells([of_r * radial, of_y * lateral, of_z * lateral], velocity, values);
    }
}

#[inline(always)]
fn project_cells(projection: [f32; 3], [v_r, v_y, v_z]: [&[f32]; 3], values: &mut [f32]) {
    for ((value, v_r), v_y) in values.iter_mut().zip(v_r).zip(v_y) {
        *value = v_r * projection[0] + v_y * projection[1];
    }
    values.iter_mut().zip(v_z).for_each(|(value, v_z)| *value += v_z * projection[2]);
}

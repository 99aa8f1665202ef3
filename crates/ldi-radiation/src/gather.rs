//! Turns some rows of the gas into the opacity and velocity along every ray, and deals them into bundles.

use std::ops::Range;

use ldi_simd::{Hint, Job, Simd};
use ndarray::ArrayViewMut2;

use crate::bundles::{AHEAD, Bundles, copy_groups, spread};
use crate::force::Gas;

pub(crate) struct Gather<'a, 'b> {
    pub bundles: &'a Bundles,
    pub gas: &'a Gas<'a>,
    /// Counted within the slab.
    pub rows: Range<usize>,
    /// Those rows of the buffer's arrays.
    pub arrays: ArrayViewMut2<'b, f32>,
    pub scratch: &'a mut Vec<f32>,
}

impl Job for Gather<'_, '_> {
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
                        *value = density * dilution * family.opacity;
                    }
                } else {
                    project(family.projection, gas, cells.clone(), values);
                }
                let to = (&mut sheared[index * row_len..], rays);
                family.shear.onto_rays::<S::Vector>(rows.clone(), values, to, room);
            }
            // The rays that only fill up the last bundle repeat a real one.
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
fn project(projection: [f32; 3], gas: &Gas, cells: Range<usize>, values: &mut [f32]) {
    let [v_r, v_y, v_z] =
        gas.velocity.map(|component| component.get(cells.clone()).unwrap_or_default());
    for ((value, v_r), v_y) in values.iter_mut().zip(v_r).zip(v_y) {
        *value = v_r * projection[0] + v_y * projection[1];
    }
    values.iter_mut().zip(v_z).for_each(|(value, v_z)| *value += v_z * projection[2]);
}

//! Brings the rays' escape probabilities back to the cells, and sums them into the force.

use std::ops::Range;

use ldi_simd::{Hint, Simd, Vectorized};

use crate::bundles::{AHEAD, Bundles, Light};
use crate::copies::{copy_groups, spread};
use crate::weights::Weights;

/// Finds the force in some of the slab's rows.
pub(crate) struct Combine<'a> {
    pub bundles: &'a Bundles,
    pub buffer: &'a [f32],
    pub weights: &'a Weights,
    pub rows: Range<usize>,
    pub gamma: [&'a mut [f32]; 3],
    pub scratch: &'a mut Vec<f32>,
}

impl Vectorized for Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { bundles, buffer, weights, rows, mut gamma, scratch } = self;
        let (len, row_len) = (gamma[0].len(), bundles.plane.cells());
        let (rays, width) = (bundles.padded_rays(), bundles.width);
        let room = bundles.plane.scratch_len();
        scratch.resize(scratch.len().max(room + 8 * len + 2 * rows.len() * rays), 0.0);
        let (room, rest) = scratch.split_at_mut(room);
        let (arrays, sheared) = rest.split_at_mut(8 * len);
        let (all_outward, all_inward) = sheared.split_at_mut(rows.len() * rays);
        let traced = buffer.chunks_exact(bundles.dilution.len() * width).take(2 * bundles.count());
        for (index, array) in traced.enumerate() {
            let later = Hint::start_of(array).plus(AHEAD * array.len() + rows.start * width);
            later.fetch_run(rows.len() * width);
            let all = if index % 2 == 0 { &mut *all_outward } else { &mut *all_inward };
            copy_groups(
                width,
                rows.len(),
                (&array[rows.start * width..], width),
                (&mut all[index / 2 * width..], rays),
            );
        }

        let mut arrays = arrays.chunks_exact_mut(len);
        let [mut factors @ .., outward, inward, against_y, against_z]: [&mut [f32]; 8] =
            std::array::from_fn(|_| arrays.next().unwrap_or_default());
        for (cells, by_row) in factors.iter_mut().zip(&weights.by_row) {
            spread(&by_row[rows.clone()], row_len, cells);
        }
        // Rays to the left and to the right are summed apart, so that mirror images cancel exactly.
        let mut against = [against_y, against_z];
        gamma.iter_mut().chain(&mut against).for_each(|sum| sum.fill(0.0));

        let mut at_hand = None;
        for &(ray, light, family) in &bundles.directions {
            if at_hand.replace(family) != Some(family) {
                let shear = &bundles.families[family].shear;
                for (all, cells) in [(&*all_outward, &mut *outward), (all_inward, inward)] {
                    let from = (&all[family * row_len..], rays);
                    shear.onto_cells::<S::Vector>(rows.clone(), from, cells, room);
                }
            }
            let first_axis = usize::from(light == Light::Scattered);
            for axis in (first_axis..3).filter(|&axis| ray.mu[axis] != 0.0) {
                let sum =
                    if ray.mu[axis] > 0.0 { &mut gamma[axis] } else { &mut against[axis - 1] };
                let (direct, diffuse) = weights.of_ray(&ray, light, axis);
                let [strength, scattered] =
                    [0, 1].map(|part| &factors[2 * axis.min(1) + part][..len]);
                let (sum, plus, minus) = (&mut sum[..len], &outward[..len], &inward[..len]);
                for cell in 0..len {
                    sum[cell] += direct * strength[cell] * plus[cell]
                        + diffuse * scattered[cell] * (minus[cell] - plus[cell]);
                }
            }
        }
        for (gamma, against) in gamma[1..].iter_mut().zip(against) {
            gamma.iter_mut().zip(against).for_each(|(gamma, against)| *gamma -= *against);
        }
    }
}

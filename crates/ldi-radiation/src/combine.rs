//! Sums the rays' escape probabilities into the force:
//!
//! Γ_r = Γ_thin Σ w [b+ + s (b− − b+)]
//!
//! Γ_y = Γ_thin Σ w [μ_y (R*/r)² b+ + (lateral_drag/w₁)(μ_y/μ_r) s (b− − b+)], and likewise Γ_z,
//!
//! where w₁ is the weight of the triad's oblique rays. Rays from the disk have instead
//!
//! Γ_y = Γ_thin Σ w (μ_y/μ_r) [b+ + lateral_drag s (b− − b+)], with the cosines at the cell's radius.

use std::ops::Range;

use ldi_model::Config;
use ldi_model::rays::{Direction, TRIAD_OBLIQUE_WEIGHT, directions};
use ldi_simd::{Hint, Simd, Vectorized};

use crate::bundles::{AHEAD, Bundles};
use crate::copies::{copy_groups, spread};
use crate::strength::{ramp, source_function};

pub(crate) struct Weights {
    /// For each row of the slab, the factors of b+ and of b− − b+ in Γ_r, and then in Γ_y and Γ_z.
    by_row: [Vec<f32>; 4],
    lateral_drag: f64,
}

impl Weights {
    pub fn new(config: &Config, rows: Range<usize>) -> Self {
        let (thin, geometry) =
            (config.radiation.force_scale * config.thin_line_force(), config.grid.geometry());
        let by_row = |factor: &dyn Fn(f64) -> f64| {
            let radii = geometry.radii()[rows.clone()].iter();
            radii.map(|&r| (thin * ramp(config, r) * factor(r)) as f32).collect()
        };
        let source = |r: f64| source_function(r, config.radiation.limb_darkening);
        // The oblique rays from the disk all have one impact parameter, so they turn alike.
        let turning = directions(config).into_iter().find(|ray| ray.from_disk && ray.mu[1] != 0.0);
        let slope = |ray: Direction, r: f64| ray.mu[0] / ray.path(r);
        let by_row = [
            by_row(&|_| 1.0),
            by_row(&source),
            by_row(&|r| turning.map_or(r.powi(-2), |ray| slope(ray, r))),
            by_row(&|r| turning.map_or(1.0, |ray| slope(ray, r)) * source(r)),
        ];
        Self { by_row, lateral_drag: config.radiation.lateral_drag }
    }

    /// A ray's own factors of b+ and of b− − b+ along an axis.
    fn of_ray(&self, ray: &Direction, axis: usize) -> (f32, f32) {
        let lateral = ray.weight * ray.mu[axis].abs();
        let (direct, diffuse) = match (axis, ray.from_disk) {
            (0, _) => (ray.weight, ray.weight),
            (_, true) => (lateral / ray.mu[0], lateral * self.lateral_drag / ray.mu[0]),
            (_, false) => {
                (lateral, lateral * (self.lateral_drag / TRIAD_OBLIQUE_WEIGHT) / ray.mu[0])
            }
        };
        (direct as f32, diffuse as f32)
    }
}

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
        for &(ray, family) in &bundles.directions {
            if at_hand.replace(family) != Some(family) {
                let shear = &bundles.families[family].shear;
                for (all, cells) in [(&*all_outward, &mut *outward), (all_inward, inward)] {
                    let from = (&all[family * row_len..], rays);
                    shear.onto_cells::<S::Vector>(rows.clone(), from, cells, room);
                }
            }
            for axis in (0..3).filter(|&axis| ray.mu[axis] != 0.0) {
                let sum =
                    if ray.mu[axis] > 0.0 { &mut gamma[axis] } else { &mut against[axis - 1] };
                let (direct, diffuse) = weights.of_ray(&ray, axis);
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

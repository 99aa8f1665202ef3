//! Sums the rays' escape probabilities into the force:
//!
//! Γ_r = Γ_thin Σ w [b+ + s (b− − b+)]
//!
//! Γ_y = Γ_thin Σ w [μ_y (R*/r)² b+ + (lateral_drag/w₁)(μ_y/μ_r) s (b− − b+)], and likewise Γ_z,
//!
//! where w₁ is the weight of the triad's oblique rays.

use std::ops::Range;

use ldi_model::Config;
use ldi_simd::{Hint, Job, Simd};

use crate::bundles::{AHEAD, Bundles, copy_groups, spread};
use crate::rays::TRIAD_OBLIQUE_WEIGHT;
use crate::strength::{ramp, source_function};

pub(crate) struct Weights {
    /// For each row of the slab: Γ_thin, Γ_thin s and Γ_thin (R*/r)².
    thin: Vec<f32>,
    scattered: Vec<f32>,
    diluted: Vec<f32>,
    drag: f64,
}

impl Weights {
    pub fn new(config: &Config, rows: Range<usize>) -> Self {
        let thin = config.radiation.force_scale * config.thin_line_force();
        let by_row = |factor: &dyn Fn(f64) -> f64| {
            let radii = rows.clone().map(|row| config.grid.r_rstar(row));
            radii.map(|r| (thin * ramp(config, r) * factor(r)) as f32).collect()
        };
        Self {
            thin: by_row(&|_| 1.0),
            scattered: by_row(&|r| source_function(r, config.radiation.limb_darkening)),
            diluted: by_row(&|r| r.powi(-2)),
            drag: config.radiation.lateral_drag / TRIAD_OBLIQUE_WEIGHT,
        }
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

impl Job for Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { bundles, buffer, weights, rows, mut gamma, scratch } = self;
        let (len, row_len) = (gamma[0].len(), bundles.plane.cells());
        let (rays, width) = (bundles.padded_rays(), bundles.width);
        let room = bundles.plane.scratch_len();
        scratch.resize(scratch.len().max(room + 7 * len + 2 * rows.len() * rays), 0.0);
        let (room, rest) = scratch.split_at_mut(room);
        let (arrays, sheared) = rest.split_at_mut(7 * len);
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
        let [thin, scattered, diluted, outward, inward, against_y, against_z] =
            std::array::from_fn(|_| arrays.next().unwrap_or_default());
        for (cells, by_row) in [
            (&mut *thin, &weights.thin),
            (scattered, &weights.scattered),
            (diluted, &weights.diluted),
        ] {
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
                let lateral = ray.weight * ray.mu[axis].abs();
                let (strength, direct, diffuse) = match axis {
                    0 => (&thin[..len], ray.weight as f32, ray.weight as f32),
                    _ => (
                        &diluted[..len],
                        lateral as f32,
                        (lateral * weights.drag / ray.mu[0]) as f32,
                    ),
                };
                let (sum, scattered, plus, minus) =
                    (&mut sum[..len], &scattered[..len], &outward[..len], &inward[..len]);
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

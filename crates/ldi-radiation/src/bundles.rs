//! Groups the rays into bundles, which the kernel traces together. A family is all the parallel rays
//! of one direction, one through each cell of a row.
//!
//! Rays are numbered family by family. A buffer holds bundle after bundle, each as two arrays on
//! (row, ray): opacity and velocity before tracing, b+ and b− after.

use std::ops::Range;

use ldi_model::rays::{Direction, directions, scattered_directions};
use ldi_model::units::KMS;
use ldi_model::{Config, Geometry};

use crate::kernel::{Frequencies, MOST_RAYS, PADDING};
use crate::shear::{Plane, Shear};

/// A block of rows is a short run in each array, too short for the hardware prefetcher. So it is
/// prefetched this many arrays ahead.
pub(crate) const AHEAD: usize = 6;

/// The light whose force a ray gives.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Light {
    /// Starlight, and as much of the scattered light as no other ray carries.
    Direct,
    /// Only the lateral push of the scattered light.
    Scattered,
}

pub(crate) struct Family {
    /// Opacity is this times the gas's density and the row's dilution.
    pub opacity: f32,
    /// The ray's velocity in bins is these times the gas's components.
    pub projection: [f32; 3],
    /// For a ray that turns, its radial and lateral cosines in each of the slab's rows, over the surface's.
    pub turning: Option<[Vec<f32>; 2]>,
    pub surface_velocity: f64,
    /// What the sphere's expansion adds to the velocity along the ray in each of the slab's rows,
    /// in bins. Empty for direct light.
    pub expansion: Vec<f32>,
    pub shear: Shear,
}

pub(crate) struct Bundles {
    pub plane: Plane,
    /// (R*/r)² for each row of this process's slab.
    pub dilution: Vec<f32>,
    /// The densest gas that the lines see, over the base density.
    pub density_cap: f32,
    pub families: Vec<Family>,
    /// Each direction, with the family that is traced for it.
    pub directions: Vec<(Direction, Light, usize)>,
    /// Rays in a bundle.
    pub width: usize,
    /// `Bundle::lengths` for each mix of families that a bundle has; none if all segments are equal.
    lengths: Vec<Vec<f32>>,
    mix_of_bundle: Vec<usize>,
}

impl Family {
    fn new(
        config: &Config,
        geometry: &Geometry,
        (ray, light): (&Direction, Light),
        plane: Plane,
        rows: Range<usize>,
    ) -> Self {
        let line_opacity = config.line_opacity() / config.thermal_speed();
        let bins_per_speed = Frequencies::of(config).bins_per_width() / config.thermal_speed();
        let turning = |cosine: &dyn Fn(f64) -> f64| {
            geometry.radii()[rows.clone()].iter().map(|&r| cosine(r) as f32).collect()
        };
        let in_bins = |speed: &f64| (speed * bins_per_speed) as f32;
        Self {
            expansion: match light {
                Light::Direct => Vec::new(),
                Light::Scattered => expansion(config, geometry, ray.mu[0])[rows.clone()]
                    .iter()
                    .map(in_bins)
                    .collect(),
            },
            turning: ray
                .from_disk
                .then(|| [turning(&|r| ray.mu_at(r)[0] / ray.mu[0]), turning(&f64::recip)]),
            opacity: (line_opacity * config.boundary.base_density_gcm3 * config.spacing()
                / ray.mu[0]) as f32,
            projection: ray.mu.map(|mu| (mu * config.star.sound_speed() * bins_per_speed) as f32),
            surface_velocity: ray.mu[1] * config.star.rotation_kms * KMS * bins_per_speed,
            shear: Shear::new(ray, geometry, plane, rows, config.radiation.sampling),
        }
    }
}

/// The velocity U(r) that spherical expansion adds along a ray, in each row, in cm/s. It solves dU/dr =
/// (1 − μ_r²) v̄/(μ_r r).
///
/// Along a ray through a spherical wind, the velocity gradient is μ_r² dv/dr + (1 − μ_r²) v/r. A flat
/// box lacks the second term, which dominates along wide rays, so the mean wind v̄ supplies it.
fn expansion(config: &Config, geometry: &Geometry, mu: f64) -> Vec<f64> {
    let rows = geometry.radii().iter().zip(geometry.widths());
    let add_row = |sum: &mut f64, (&r, width): (&f64, &f64)| {
        *sum += (1.0 - mu * mu) / mu * config.mean_speed(r) / r * width;
        Some(*sum)
    };
    rows.scan(0.0, add_row).collect()
}

impl Bundles {
    /// With `merge`, directions of equal μ_r share one family.
    pub fn new(config: &Config, rows: &Range<usize>, workers: usize, merge: bool) -> Self {
        let (plane, geometry) = (Plane::new(config.grid.shape()), config.grid.geometry());
        let (mut families, mut traced) = (Vec::new(), Vec::new());
        let direct = directions(config).into_iter().map(|ray| (ray, Light::Direct));
        let scattered = scattered_directions(config).into_iter().map(|ray| (ray, Light::Scattered));
        let mut directions = Vec::<(Direction, Light, usize)>::new();
        for (ray, light) in direct.chain(scattered) {
            let twin = directions.iter().find(|(other, ..)| merge && other.mu[0] == ray.mu[0]);
            let family = twin.map_or(families.len(), |twin| twin.2);
            if family == families.len() {
                families.push(Family::new(config, &geometry, (&ray, light), plane, rows.clone()));
                traced.push(ray);
            }
            directions.push((ray, light, family));
        }
        let width = best_width(families.len() * plane.cells(), workers, Frequencies::of(config));
        let dilution = geometry.radii()[rows.clone()].iter().map(|r| r.powi(-2) as f32).collect();
        let (lengths, mix_of_bundle) = (Vec::new(), Vec::new());
        let density_cap = match config.radiation.density_cap_gcm3 {
            0.0 => f32::INFINITY,
            cap => (cap / config.boundary.base_density_gcm3) as f32,
        };
        let mut bundles = Self {
            plane,
            dilution,
            density_cap,
            families,
            directions,
            width,
            lengths,
            mix_of_bundle,
        };
        if !geometry.is_uniform() || traced.iter().any(|ray| ray.from_disk) {
            bundles.measure_segments(&geometry, &traced);
        }
        bundles
    }

    fn measure_segments(&mut self, geometry: &Geometry, traced: &[Direction]) {
        let mut mixes: Vec<Vec<usize>> = Vec::new();
        for bundle in 0..self.count() {
            let rays = bundle * self.width..(bundle + 1) * self.width;
            let mix: Vec<usize> = rays.map(|ray| self.family_index(ray)).collect();
            if mixes.last() != Some(&mix) {
                mixes.push(mix);
            }
            self.mix_of_bundle.push(mixes.len() - 1);
        }
        let length = |ray: &Direction, ends: &[f64]| {
            ((ray.path(ends[1]) - ray.path(ends[0])) * ray.mu[0] / geometry.lateral_spacing())
                as f32
        };
        for mix in mixes {
            let mut lengths = vec![1.0; self.width];
            for ends in geometry.radii().windows(2) {
                lengths.extend(mix.iter().map(|&family| length(&traced[family], ends)));
            }
            lengths.resize(lengths.len() + self.width + PADDING, 1.0);
            self.lengths.push(lengths);
        }
    }

    /// The lengths of a bundle's segments, over the length that its opacity assumes.
    pub fn lengths(&self, bundle: usize) -> Option<&[f32]> {
        self.mix_of_bundle.get(bundle).map(|&mix| &self.lengths[mix][..])
    }

    pub fn count(&self) -> usize {
        (self.families.len() * self.plane.cells()).div_ceil(self.width)
    }

    pub fn padded_rays(&self) -> usize {
        self.count() * self.width
    }

    /// The family of a ray, or of the last real one.
    pub fn family(&self, ray: usize) -> &Family {
        &self.families[self.family_index(ray)]
    }

    fn family_index(&self, ray: usize) -> usize {
        (ray / self.plane.cells()).min(self.families.len() - 1)
    }
}

/// The number of rays per bundle with which the slowest worker finishes soonest.
fn best_width(rays: usize, workers: usize, frequencies: Frequencies) -> usize {
    // Pairs of a width and the relative time of one bundle. A ray's next node waits for the ray's last
    // store, so narrow bundles are slow. The working set of wider bundles would not fit in the L2
    // cache.
    let costs: &[(usize, usize)] = match frequencies {
        Frequencies::Fine => &[(4, 40), (3, 31), (2, 21), (1, 14)],
        Frequencies::Coarse => &[(MOST_RAYS, 80), (8, 44), (4, 26), (2, 18), (1, 14)],
    };
    if rays <= 4 {
        return rays;
    }
    let time = |&&(width, cost): &&(usize, usize)| rays.div_ceil(width).div_ceil(workers) * cost;
    costs.iter().min_by_key(time).map_or(1, |&(width, _)| width)
}

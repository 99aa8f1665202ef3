//! Deals the rays of all families into bundles.
//!
//! Rays are numbered family by family. A buffer holds bundle after bundle, each as two arrays on
//! (row, ray): opacity and velocity before tracing, b+ and b− after.

use std::ops::Range;

use ldi_model::Config;
use ldi_model::units::KMS;

use crate::kernel::{BINS_PER_WIDTH, MOST_RAYS};
use crate::rays::{Ray, rays};
use crate::shear::{Plane, Shear};

/// A block of rows is a short run in each array, too short for the processor to foresee. So it is
/// asked for this many arrays early.
pub(crate) const AHEAD: usize = 6;

pub(crate) struct Family {
    /// Opacity is this times the gas's density and the row's dilution.
    pub opacity: f32,
    /// The ray's velocity in bins is these times the gas's components.
    pub projection: [f32; 3],
    pub surface_velocity: f64,
    pub shear: Shear,
}

pub(crate) struct Bundles {
    pub plane: Plane,
    /// (R*/r)² for each row of this process's slab.
    pub dilution: Vec<f32>,
    pub families: Vec<Family>,
    /// Each direction, with the family that is traced for it.
    pub directions: Vec<(Ray, usize)>,
    /// Rays in a bundle.
    pub width: usize,
}

impl Family {
    fn new(config: &Config, ray: &Ray, plane: Plane, rows: Range<usize>) -> Self {
        let line_opacity = config.line_opacity() / config.thermal_speed();
        let bins_per_speed = BINS_PER_WIDTH / config.thermal_speed();
        Self {
            opacity: (line_opacity * config.boundary.base_density_gcm3 * config.spacing()
                / ray.mu[0]) as f32,
            projection: ray.mu.map(|mu| (mu * config.star.sound_speed() * bins_per_speed) as f32),
            surface_velocity: ray.mu[1] * config.star.rotation_kms * KMS * bins_per_speed,
            shear: Shear::new(ray, plane, rows),
        }
    }
}

impl Bundles {
    /// With `merge`, directions of equal μ_r share one family.
    pub fn new(config: &Config, rows: &Range<usize>, workers: usize, merge: bool) -> Self {
        let plane = Plane::new(config.grid.shape());
        let (mut families, mut directions) = (Vec::new(), Vec::<(Ray, usize)>::new());
        for ray in rays(config) {
            let twin = directions.iter().find(|(other, _)| merge && other.mu[0] == ray.mu[0]);
            let family = twin.map_or(families.len(), |twin| twin.1);
            if family == families.len() {
                families.push(Family::new(config, &ray, plane, rows.clone()));
            }
            directions.push((ray, family));
        }
        let width = best_width(families.len() * plane.cells(), workers);
        let dilution = rows.clone().map(|row| config.grid.r_rstar(row).powi(-2) as f32).collect();
        Self { plane, dilution, families, directions, width }
    }

    pub fn count(&self) -> usize {
        (self.families.len() * self.plane.cells()).div_ceil(self.width)
    }

    pub fn padded_rays(&self) -> usize {
        self.count() * self.width
    }

    /// The family of a ray, or of the last real one.
    pub fn family(&self, ray: usize) -> &Family {
        &self.families[(ray / self.plane.cells()).min(self.families.len() - 1)]
    }
}

/// The width with which the last worker finishes first.
fn best_width(rays: usize, workers: usize) -> usize {
    // A bundle's time, for each width: a ray alone waits for its own stores.
    const COST: [usize; MOST_RAYS] = [14, 21, 31, 40];
    if rays <= MOST_RAYS {
        return rays;
    }
    let time = |width: &usize| rays.div_ceil(*width).div_ceil(workers) * COST[width - 1];
    (1..=MOST_RAYS).rev().min_by_key(time).unwrap_or(MOST_RAYS)
}

/// Copies `count` groups of `width` values between two arrays, each given with its stride.
#[inline(always)]
pub(crate) fn copy_groups(
    width: usize,
    count: usize,
    from: (&[f32], usize),
    to: (&mut [f32], usize),
) {
    #[inline(always)]
    fn copy<const WIDTH: usize>(count: usize, from: (&[f32], usize), to: (&mut [f32], usize)) {
        for group in 0..count {
            to.0[group * to.1..][..WIDTH].copy_from_slice(&from.0[group * from.1..][..WIDTH]);
        }
    }
    match width {
        _ if from.1 == width && to.1 == width => {
            to.0[..count * width].copy_from_slice(&from.0[..count * width])
        }
        1 => copy::<1>(count, from, to),
        2 => copy::<2>(count, from, to),
        3 => copy::<3>(count, from, to),
        _ => copy::<MOST_RAYS>(count, from, to),
    }
}

/// Gives every cell its row's value.
#[inline(always)]
pub(crate) fn spread(by_row: &[f32], row_len: usize, cells: &mut [f32]) {
    if row_len == 1 {
        return cells.copy_from_slice(by_row);
    }
    for (cells, &value) in cells.chunks_exact_mut(row_len).zip(by_row) {
        cells.fill(value);
    }
}

//! Deals the rays of all families into bundles.
//!
//! Rays are numbered family by family. A buffer holds bundle after bundle, each as two arrays on
//! (row, ray): opacity and velocity before tracing, b+ and b− after.

use std::ops::Range;

use ldi_model::Config;
use ldi_model::units::{KMS, SPEED_OF_LIGHT};

use crate::kernel::{BINS_PER_WIDTH, MOST_RAYS};
use crate::rays::{Ray, rays};
use crate::shear::{Plane, Tap, taps};

pub(crate) struct Family {
    /// Opacity is this times the gas's density and the row's dilution.
    pub opacity: f32,
    /// The ray's velocity in bins is these times the gas's components.
    pub projection: [f32; 3],
    pub surface_velocity: f64,
    /// The taps of the slab's row i are `taps[starts[i]..starts[i + 1]]`.
    pub taps: Vec<Tap>,
    pub starts: Vec<usize>,
}

pub(crate) struct Bundles {
    pub plane: Plane,
    /// The rows of this process's slab, and their (R*/r)².
    pub dilution: Vec<f32>,
    pub families: Vec<Family>,
    /// Each direction, with the family that is traced for it.
    pub directions: Vec<(Ray, usize)>,
    /// Rays in each bundle but the last.
    pub width: usize,
}

impl Family {
    fn new(config: &Config, ray: &Ray, plane: Plane, rows: Range<usize>) -> Self {
        let line_opacity = config.lines.q_max * config.star.electron_opacity() * SPEED_OF_LIGHT
            / config.thermal_speed();
        let bins_per_speed = BINS_PER_WIDTH / config.thermal_speed();
        let (mut all_taps, mut starts) = (Vec::new(), vec![0]);
        for row in rows {
            all_taps.extend(taps(ray, plane, row));
            starts.push(all_taps.len());
        }
        Self {
            opacity: (line_opacity * config.boundary.base_density_gcm3 * config.spacing()
                / ray.mu[0]) as f32,
            projection: ray.mu.map(|mu| (mu * config.star.sound_speed() * bins_per_speed) as f32),
            surface_velocity: ray.mu[1] * config.star.rotation_kms * KMS * bins_per_speed,
            taps: all_taps,
            starts,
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
        // Wide bundles run best, but every worker needs several to finish with the others.
        let rays = families.len() * plane.cells();
        let width = match rays / workers {
            _ if plane.cells() == 1 => rays.min(MOST_RAYS),
            256.. => 16,
            32.. => 8,
            12.. => 4,
            3.. => 2,
            _ => 1,
        };
        let dilution = rows.clone().map(|row| config.grid.r_rstar(row).powi(-2) as f32).collect();
        Self { plane, dilution, families, directions, width }
    }

    pub fn rays(&self) -> usize {
        self.families.len() * self.plane.cells()
    }

    pub fn count(&self) -> usize {
        self.rays().div_ceil(self.width)
    }

    /// The rays in some bundles.
    pub fn rays_in(&self, bundles: Range<usize>) -> Range<usize> {
        (bundles.start * self.width).min(self.rays())..(bundles.end * self.width).min(self.rays())
    }
}

//! The weights with which the rays' escape probabilities make the force (A.4 and A.6–A.8):
//!
//! Γ_r = Γ_thin Σ w [b+ + s (b− − b+)]
//!
//! Γ_y = Γ_thin Σ w [μ_y (R*/r)² b+ + (lateral_drag/w₁)(μ_y/μ_r) s (b− − b+)], and likewise Γ_z,
//!
//! where w₁ is the weight of the triad's oblique rays. Rays from the disk have instead
//!
//! Γ_y = Γ_thin Σ w (μ_y/μ_r) [b+ + lateral_drag s (b− − b+)], with the cosines at the cell's radius.
//!
//! With `disk-diffuse` the wide rays carry that second term, as 2 lateral_drag s Σ w μ_y (b− − b+).
//! It is their quadrature of −4s⟨n_y b⟩ over the sphere.

use std::ops::Range;

use ldi_model::Config;
use ldi_model::config::Rays;
use ldi_model::rays::{Direction, TRIAD_OBLIQUE_WEIGHT, directions};

use crate::bundles::Light;
use crate::strength::{ramp, source_function};

pub(crate) struct Weights {
    /// For each row of the slab, the factors of b+ and of b− − b+ in Γ_r, and then in Γ_y and Γ_z.
    pub by_row: [Vec<f32>; 4],
    lateral_drag: f64,
    has_scattered_rays: bool,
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
        let has_scattered_rays = config.radiation.rays == Rays::DiskDiffuse;
        let turning_diffuse = turning.filter(|_| !has_scattered_rays);
        let by_row = [
            by_row(&|_| 1.0),
            by_row(&source),
            by_row(&|r| turning.map_or(r.powi(-2), |ray| slope(ray, r))),
            by_row(&|r| turning_diffuse.map_or(1.0, |ray| slope(ray, r)) * source(r)),
        ];
        Self { by_row, lateral_drag: config.radiation.lateral_drag, has_scattered_rays }
    }

    /// A ray's own factors of b+ and of b− − b+ along an axis. Scattered light has only lateral ones.
    pub fn of_ray(&self, ray: &Direction, light: Light, axis: usize) -> (f32, f32) {
        let lateral = ray.weight * ray.mu[axis].abs();
        let (direct, diffuse) = match (axis, ray.from_disk) {
            (0, _) => (ray.weight, ray.weight),
            _ if light == Light::Scattered => (0.0, 2.0 * lateral * self.lateral_drag),
            _ if self.has_scattered_rays => (lateral / ray.mu[0], 0.0),
            (_, true) => (lateral / ray.mu[0], lateral * self.lateral_drag / ray.mu[0]),
            (_, false) => {
                (lateral, lateral * (self.lateral_drag / TRIAD_OBLIQUE_WEIGHT) / ray.mu[0])
            }
        };
        (direct as f32, diffuse as f32)
    }
}

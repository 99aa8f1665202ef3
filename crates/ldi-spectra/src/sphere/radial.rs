//! A spherical wind, and the gas that a ray meets in it.

use super::gas::Gas;
use super::nodes::{Nodes, Place};
use super::path::{Path, Point};

/// A spherically symmetric wind, given by its values at the nodes.
#[derive(Clone)]
pub struct RadialWind {
    pub rho: Vec<f64>,
    /// ⟨ρ²⟩, which exceeds the square of `rho` where the wind has optically thin clumps.
    pub rho_squared: Vec<f64>,
    pub v: Vec<f64>,
}

impl RadialWind {
    /// A copy of this wind with `factor` times the density.
    pub fn scaled(&self, factor: f64) -> Self {
        let times = |values: &[f64], factor: f64| values.iter().map(|x| factor * x).collect();
        let rho_squared = times(&self.rho_squared, factor * factor);
        Self { rho: times(&self.rho, factor), rho_squared, v: self.v.clone() }
    }

    /// A copy of this wind with zero density beyond the last cell.
    pub fn within_box(&self, nodes: &Nodes) -> Self {
        let rho_squared = nodes.within_box(&self.rho_squared);
        Self { rho: nodes.within_box(&self.rho), rho_squared, v: self.v.clone() }
    }

    #[inline]
    pub fn gas_at(&self, point: &Point) -> Gas {
        let (place, node) = (point.place, point.place.node);
        let rho = place.interpolate(&self.rho);
        Gas {
            point: *point,
            rho,
            cold_rho: rho,
            emission: None,
            rho_squared: [
                (1.0 - place.fraction) * self.rho_squared[node],
                place.fraction * self.rho_squared[node + 1],
            ],
            velocity: -point.mu * place.interpolate(&self.v),
        }
    }

    /// ρ, and (v_r, v_ψ, v_θ).
    pub fn flow_at(&self, place: Place) -> (f64, [f64; 3]) {
        (place.interpolate(&self.rho), [place.interpolate(&self.v), 0.0, 0.0])
    }

    pub fn sample(&self, path: &Path, along_ray: &mut Vec<Gas>) {
        along_ray.clear();
        along_ray.extend(path.points.iter().map(|point| self.gas_at(point)));
    }
}

//! What a ray meets at one of its points.

use super::path::Point;

#[derive(Clone, Copy, Debug)]
pub struct Gas {
    pub point: Point,
    pub rho: f64,
    /// The density of the gas that is not hot. Only this gas absorbs.
    pub cold_rho: f64,
    /// In a snapshot with hot gas, its X-rays in erg/(cm³ s).
    pub emission: Option<f64>,
    /// The cold ρ² of the node below and of the node above, each times its interpolation weight. They
    /// stay apart because the opacity is what is interpolated, and its factor on ρ² differs by node.
    pub rho_squared: [f64; 2],
    /// The line-of-sight velocity u = −v·n, positive away from the observer.
    pub velocity: f64,
}

impl Gas {
    /// Interpolates factor × ρ² linearly between the two nearest nodes. `factors` has one entry per
    /// node.
    #[inline]
    pub fn weighted_rho_squared(&self, factors: &[f64]) -> f64 {
        let node = self.point.place.node;
        factors[node] * self.rho_squared[0] + factors[node + 1] * self.rho_squared[1]
    }

    /// The gas at both ends of each segment, with the segment's length. A discontinuity is skipped.
    #[inline]
    pub fn segments(along_ray: &[Self]) -> impl Iterator<Item = ([&Self; 2], f64)> {
        let ends = along_ray.iter().zip(along_ray.iter().skip(1));
        ends.map(|(near, far)| ([near, far], near.point.z - far.point.z))
            .filter(|&(_, length)| length > 0.0)
    }

    /// ∫ρ dl, in R* g/cm³.
    pub fn column(along_ray: &[Self]) -> f64 {
        Self::segments(along_ray)
            .map(|([near, far], length)| 0.5 * (near.rho + far.rho) * length)
            .sum()
    }
}

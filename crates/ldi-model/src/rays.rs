//! The directions along which the radiation is followed. Internal to the ldi tools.

use crate::config::{Config, Rays};

/// The weight of each of the triad's two oblique rays in 2D: (1 + 1/√3)/4.
pub const TRIAD_OBLIQUE_WEIGHT: f64 = 0.394_337_567_297_406_45;

/// A family of rays, one through each cell of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Direction {
    /// Direction cosines (μ_r, μ_y, μ_z) at the surface. Below 3D the ray is projected: μ_z is zero
    /// and the others stay.
    pub mu: [f64; 3],
    /// Its share of the flux.
    pub weight: f64,
    /// Whether it is a straight line from the stellar disk, which turns radial with height. The
    /// other kind keeps its angle to the radius.
    pub from_disk: bool,
}

impl Direction {
    /// The direction cosines at r, in R*. From the disk, μ_r = √(1 − (p/r)²) and the others fall as 1/r.
    pub fn mu_at(&self, r: f64) -> [f64; 3] {
        match self.from_disk {
            true => [self.path(r) / r, self.mu[1] / r, self.mu[2] / r],
            false => self.mu,
        }
    }

    /// ∫dr/μ_r up to r, but for a constant.
    pub fn path(&self, r: f64) -> f64 {
        match self.from_disk {
            true => (r * r - 1.0 + self.mu[0] * self.mu[0]).sqrt(),
            false => r / self.mu[0],
        }
    }

    /// ∫(μ_y/μ_r) dr up to r, over the surface's μ_y, but for a constant. Likewise for z.
    pub fn drift(&self, r: f64) -> f64 {
        if self.from_disk { (r + self.path(r)).ln() } else { self.path(r) }
    }
}

/// The distinct rays of a model. Their weights sum to 1.
pub fn directions(config: &Config) -> Vec<Direction> {
    let mut distinct: Vec<Direction> = Vec::new();
    for mut ray in unprojected(&config.radiation.rays) {
        if config.grid.n_z == 1 {
            ray.mu[2] = 0.0;
        }
        match distinct.iter_mut().find(|other| other.mu == ray.mu) {
            Some(twin) => twin.weight += ray.weight,
            None => distinct.push(ray),
        }
    }
    distinct
}

/// Whether a ray set comes from the stellar disk, and so needs no ramp.
pub fn are_from_disk(rays: &Rays) -> bool {
    unprojected(rays).iter().all(|ray| ray.from_disk)
}

/// Σ w μ_r^2α: the force of thick lines in a plane flow at the surface, over a single radial ray's.
pub fn thick_line_factor(rays: &Rays, alpha: f64) -> f64 {
    unprojected(rays).iter().map(|ray| ray.weight * ray.mu[0].powf(2.0 * alpha)).sum()
}

fn unprojected(rays: &Rays) -> Vec<Direction> {
    let paper_cosine = 3f64.sqrt().recip();
    match rays {
        Rays::Triad => cones(&[(paper_cosine, 2.0 * TRIAD_OBLIQUE_WEIGHT)], false),
        Rays::Radial => cones(&[], false),
        Rays::Order(order) => cones(&flux_quadrature(*order), false),
        // Half of the disk's area lies inside it. It stands for the whole ring, so it has no side.
        Rays::Disk => {
            vec![Direction { mu: [0.5f64.sqrt(), 0.0, 0.0], weight: 1.0, from_disk: true }]
        }
        // Gauss–Radau in (p/R*)², with nodes at 0 and 2/3.
        Rays::DiskTriad => cones(&[(paper_cosine, 0.75)], true),
        Rays::List(list) => {
            let total: f64 = list.iter().map(|ray| ray.weight).sum();
            let unit = |[r, y, z]: [f64; 3]| [r, y, z].map(|part| part / r.hypot(y.hypot(z)));
            let direction = |ray: &crate::config::Ray| Direction {
                mu: unit(ray.direction),
                weight: ray.weight / total,
                from_disk: false,
            };
            list.iter().map(direction).collect()
        }
    }
}

/// Four rays at 45° between y and z for each (μ_r, weight), and a radial ray with the weight that is left.
fn cones(cones: &[(f64, f64)], from_disk: bool) -> Vec<Direction> {
    let oblique: f64 = cones.iter().map(|cone| cone.1).sum();
    let mut rays = vec![Direction { mu: [1.0, 0.0, 0.0], weight: 1.0 - oblique, from_disk }];
    for &(mu, weight) in cones {
        let side = ((1.0 - mu * mu) / 2.0).sqrt();
        for (y, z) in [(side, side), (side, -side), (-side, side), (-side, -side)] {
            rays.push(Direction { mu: [mu, y, z], weight: weight / 4.0, from_disk });
        }
    }
    rays
}

/// Gauss–Radau for the flux of a uniformly bright hemisphere, ∫ 2μ f(μ) dμ, with one node at μ = 1.
///
/// The other nodes are those of Gauss–Lobatto, the roots of P′_{n+1}(2μ − 1), since the factor μ
/// removes Lobatto's node at zero. It is exact for polynomials of degree 2n.
fn flux_quadrature(order: usize) -> Vec<(f64, f64)> {
    let degree = order as f64 + 1.0;
    // P_{n+1} and P_n.
    let legendre = |x: f64| {
        (1..=order).fold((x, 1.0), |(last, before), k| {
            (((2 * k + 1) as f64 * x * last - k as f64 * before) / (k + 1) as f64, last)
        })
    };
    let node = |index: usize| {
        let mut x = (std::f64::consts::PI * index as f64 / degree).cos();
        for _ in 0..50 {
            let (last, before) = legendre(x);
            x -= (x * last - before) / ((degree + 1.0) * last);
        }
        let mu = (x + 1.0) / 2.0;
        (mu, 2.0 * mu / (degree * (degree + 1.0) * legendre(x).0.powi(2)))
    };
    (1..=order).map(node).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quadrature_is_exact_to_twice_its_order() {
        for order in [1, 2, 4, 8, 64] {
            let rays = unprojected(&Rays::Order(order));
            assert!(rays.iter().all(|ray| ray.weight > 0.0));
            for power in 0..=2 * order as i32 {
                let sum: f64 = rays.iter().map(|ray| ray.weight * ray.mu[0].powi(power)).sum();
                assert!(
                    (sum - 2.0 / f64::from(power + 2)).abs() < 1e-12,
                    "order {order}, μ^{power}"
                );
            }
        }
    }

    #[test]
    fn the_triad_has_the_papers_weights() {
        let triad = directions(&Config::default());
        let weights: Vec<_> = triad.iter().map(|ray| (ray.weight * 1e6).round()).collect();
        assert_eq!(weights, [211_325.0, 394_338.0, 394_338.0]);
        assert!((thick_line_factor(&Rays::Triad, 0.65) - 0.5975).abs() < 1e-4);
    }
}

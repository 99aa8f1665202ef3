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

/// The rays that carry only scattered light. A ray's weight is its share of the outward hemisphere.
///
/// Their μ_r are the positive nodes of a Gauss–Legendre rule. One pair is the two-stream
/// approximation, with μ_r = 1/√3. A wind with no lateral motion needs none.
pub fn scattered_directions(config: &Config) -> Vec<Direction> {
    let moves_laterally = config.grid.dimensions() > 1 || config.star.rotation_kms != 0.0;
    if config.radiation.rays != Rays::DiskDiffuse || !moves_laterally {
        return Vec::new();
    }
    let nodes = gauss_legendre(config.radiation.scattered_rays);
    projected(config, nodes.into_iter().flat_map(|(mu, weight)| cone(mu, weight, false)))
}

/// Whether scattered light damps a lateral ripple in the wind, as it does in a real one.
///
/// Rays from the disk are too narrow for that. docs/model.md gives the rate for each set.
pub fn damps_lateral_motion(config: &Config) -> bool {
    let is_wide = |ray: &Direction| !ray.from_disk && ray.mu[1..] != [0.0; 2];
    let mut rays = directions(config).into_iter().chain(scattered_directions(config));
    config.radiation.lateral_drag > 0.0 && rays.any(|ray| is_wide(&ray))
}

impl Direction {
    /// The direction cosines at r, in R*. From the disk, μ_r = √(1 − (p/r)²) and the others fall as 1/r.
    pub fn mu_at(&self, r: f64) -> [f64; 3] {
        match self.from_disk {
            true => [self.path(r) / r, self.mu[1] / r, self.mu[2] / r],
            false => self.mu,
        }
    }

    /// The path length along the ray, ∫dr/μ_r up to r, apart from an additive constant.
    pub fn path(&self, r: f64) -> f64 {
        match self.from_disk {
            true => (r * r - 1.0 + self.mu[0] * self.mu[0]).sqrt(),
            false => r / self.mu[0],
        }
    }

    /// The ray's sideways displacement, ∫(μ_y/μ_r) dr up to r, divided by the surface's μ_y and apart
    /// from an additive constant. The same value serves for z.
    pub fn drift(&self, r: f64) -> f64 {
        if self.from_disk { (r + self.path(r)).ln() } else { self.path(r) }
    }
}

/// The distinct rays that carry a model's starlight. Their weights sum to 1.
pub fn directions(config: &Config) -> Vec<Direction> {
    projected(config, unprojected(&config.radiation.rays))
}

/// Below 3D, rays that differ only in μ_z become one.
fn projected(config: &Config, rays: impl IntoIterator<Item = Direction>) -> Vec<Direction> {
    let mut distinct: Vec<Direction> = Vec::new();
    for mut ray in rays {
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

/// Whether a ray set comes from the stellar disk, and so needs no weakening of the lines near the
/// surface.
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
        // The ring of `Disk`, with sides, so that starlight can push laterally.
        Rays::DiskDiffuse => cone(0.5f64.sqrt(), 1.0, true).into(),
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

/// A cone for each (μ_r, weight), and a radial ray with the weight that is left.
fn cones(cones: &[(f64, f64)], from_disk: bool) -> Vec<Direction> {
    let oblique: f64 = cones.iter().map(|cone| cone.1).sum();
    let mut rays = vec![Direction { mu: [1.0, 0.0, 0.0], weight: 1.0 - oblique, from_disk }];
    rays.extend(cones.iter().flat_map(|&(mu, weight)| cone(mu, weight, from_disk)));
    rays
}

/// Four rays of one μ_r, at 45° between y and z, which share the weight.
fn cone(mu: f64, weight: f64, from_disk: bool) -> [Direction; 4] {
    let side = ((1.0 - mu * mu) / 2.0).sqrt();
    [(side, side), (side, -side), (-side, side), (-side, -side)].map(|(y, z)| Direction {
        mu: [mu, y, z],
        weight: weight / 4.0,
        from_disk,
    })
}

/// The Legendre polynomials P_n(x) and P_{n−1}(x), by Bonnet's recurrence.
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    (1..degree).fold((x, 1.0), |(last, before), k| {
        (((2 * k + 1) as f64 * x * last - k as f64 * before) / (k + 1) as f64, last)
    })
}

/// The positive nodes of the Gauss–Legendre rule of an even degree, with weights that sum to 1.
fn gauss_legendre(degree: usize) -> Vec<(f64, f64)> {
    let slope = |x: f64| {
        let (last, before) = legendre(degree, x);
        degree as f64 * (x * last - before) / (x * x - 1.0)
    };
    let node = |index: usize| {
        let mut x = (std::f64::consts::PI * (index as f64 + 0.75) / (degree as f64 + 0.5)).cos();
        for _ in 0..50 {
            x -= legendre(degree, x).0 / slope(x);
        }
        (x, 2.0 / ((1.0 - x * x) * slope(x).powi(2)))
    };
    (0..degree / 2).map(node).collect()
}

/// Gauss–Radau for the flux of a uniformly bright hemisphere, ∫ 2μ f(μ) dμ, with one node at μ = 1.
///
/// The other nodes are those of Gauss–Lobatto, the roots of P′_{n+1}(2μ − 1), since the factor μ
/// removes Lobatto's node at zero. It is exact for polynomials of degree 2n.
fn flux_quadrature(order: usize) -> Vec<(f64, f64)> {
    let degree = order as f64 + 1.0;
    let legendre = |x: f64| legendre(order + 1, x);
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
    fn scattered_rays_average_even_powers_over_the_sphere() {
        for degree in [2, 4, 16] {
            for power in (0..2 * degree as i32).step_by(2) {
                let terms = gauss_legendre(degree).into_iter().map(|(mu, w)| w * mu.powi(power));
                let error = terms.sum::<f64>() - 1.0 / f64::from(power + 1);
                assert!(error.abs() < 1e-12, "{degree} rays, μ^{power}");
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

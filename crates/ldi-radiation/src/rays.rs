//! The directions along which the radiation is followed.

use ldi_model::Config;
use ldi_model::config::Rays;

/// The weight of each of the triad's two oblique rays in 2D: (1 + 1/√3)/4.
pub(crate) const TRIAD_OBLIQUE_WEIGHT: f64 = 0.394_337_567_297_406_45;

/// A family of parallel rays, one through each cell of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Direction cosines (μ_r, μ_y, μ_z). Below 3D the ray is projected: μ_z is zero and the others stay.
    pub mu: [f64; 3],
    /// Its share of the flux.
    pub weight: f64,
}

/// The distinct rays of a model. Their weights sum to 1.
pub fn rays(config: &Config) -> Vec<Ray> {
    let mut distinct: Vec<Ray> = Vec::new();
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

/// Σ w μ_r^2α: the force of thick lines in a plane flow, over that of a single radial ray.
fn thick_line_factor(rays: &[Ray], alpha: f64) -> f64 {
    rays.iter().map(|ray| ray.weight * ray.mu[0].powf(2.0 * alpha)).sum()
}

/// What a user should know before running a ray set other than the paper's.
pub fn ray_warnings(config: &Config) -> Vec<String> {
    let (rays, alpha) = (rays(config), config.lines.alpha);
    let mut warnings = Vec::new();
    let matching =
        thick_line_factor(&unprojected(&Rays::Triad), alpha) / thick_line_factor(&rays, alpha);
    let excess = config.radiation.force_scale / matching;
    if config.radiation.rays != Rays::Triad && (excess - 1.0).abs() > 0.05 {
        warnings.push(format!(
            "these rays give {excess:.2} times the triad's thick-line force, and so another mass-loss rate; \
             radiation.force_scale = {matching:.4} would match it"
        ));
    }
    for (axis, name) in [(1, "y"), (2, "z")] {
        if rays.iter().map(|ray| ray.weight * ray.mu[axis]).sum::<f64>().abs() > 1e-6 {
            warnings.push(format!(
                "radiation.rays is not symmetric in {name}, so starlight will push the wind sideways; \
                 give each oblique ray a mirror image"
            ));
        }
    }
    warnings
}

fn unprojected(rays: &Rays) -> Vec<Ray> {
    match rays {
        Rays::Radial => cones(&[]),
        Rays::Order(order) => cones(&flux_quadrature(*order)),
        Rays::List(list) => {
            let total: f64 = list.iter().map(|ray| ray.weight).sum();
            let unit = |[r, y, z]: [f64; 3]| [r, y, z].map(|part| part / r.hypot(y.hypot(z)));
            list.iter()
                .map(|ray| Ray { mu: unit(ray.direction), weight: ray.weight / total })
                .collect()
        }
        _ => cones(&[(3f64.sqrt().recip(), 2.0 * TRIAD_OBLIQUE_WEIGHT)]),
    }
}

/// Four rays at 45° between y and z for each (μ_r, weight), and a radial ray with the weight that is left.
fn cones(cones: &[(f64, f64)]) -> Vec<Ray> {
    let oblique: f64 = cones.iter().map(|cone| cone.1).sum();
    let mut rays = vec![Ray { mu: [1.0, 0.0, 0.0], weight: 1.0 - oblique }];
    for &(mu, weight) in cones {
        let side = ((1.0 - mu * mu) / 2.0).sqrt();
        for (y, z) in [(side, side), (side, -side), (-side, side), (-side, -side)] {
            rays.push(Ray { mu: [mu, y, z], weight: weight / 4.0 });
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
        let triad = rays(&Config::default());
        let weights: Vec<_> = triad.iter().map(|ray| (ray.weight * 1e6).round()).collect();
        assert_eq!(weights, [211_325.0, 394_338.0, 394_338.0]);
        assert!((thick_line_factor(&triad, 0.65) - 0.5975).abs() < 1e-4);
    }

    #[test]
    fn a_stronger_ray_set_is_told_its_matching_scale() {
        let mut config = Config::default();
        assert!(ray_warnings(&config).is_empty());
        config.radiation.rays = Rays::Radial;
        assert!(ray_warnings(&config)[0].contains("force_scale = 0.5975"));
        config.radiation.force_scale = 0.5975;
        assert!(ray_warnings(&config).is_empty());
    }
}

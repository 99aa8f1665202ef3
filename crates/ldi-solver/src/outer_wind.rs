//! The smooth wind far from the star, where relaxing would take long and is not needed.
//!
//! Beyond the critical point nothing travels inward, so the steady equation of motion,
//! (v − a²/v) dv/dr = (Γ − 1) g + 2a²/r, can be integrated outward at the inner wind's Ṁ.

use ldi_model::config::InitForce;
use ldi_model::{Config, SmoothWind};
use ldi_radiation::Sobolev;

/// A longer grid is relaxed only up to here, in R*, well beyond the critical point.
const RELAXED_UP_TO: f64 = 2.0;
/// A uniform grid that ends within this radius, in R*, is relaxed whole, so that models of the first
/// release stay the same bit for bit.
const UNIFORM_UP_TO: f64 = 5.0;

/// The model with only those rows that are to be relaxed.
pub(crate) fn relaxed_part(config: &Config) -> Config {
    let geometry = config.grid.geometry();
    let rows_to = |radius: f64| geometry.nearest_row(radius) + 1;
    let whole_up_to = if geometry.is_uniform() { UNIFORM_UP_TO } else { RELAXED_UP_TO };
    let mut inner = config.clone();
    if rows_to(whole_up_to) < geometry.radii().len() {
        // A point star's wind is nearly critical everywhere, and its critical point lies further out.
        let is_point = config.init.force == InitForce::PointStar;
        let rows = rows_to(if is_point { UNIFORM_UP_TO } else { RELAXED_UP_TO });
        inner.grid.n_r = rows.div_ceil(config.grid.refinement).max(16).min(config.grid.n_r);
    }
    inner
}

/// Continues a relaxed wind to all of `radii`, by the midpoint rule.
pub(crate) fn extend(config: &Config, radii: &[f64], inner: SmoothWind) -> SmoothWind {
    if inner.v.len() == radii.len() {
        return inner;
    }
    // The last rows feel the upper boundary.
    let kept = inner.v.len() - 8;
    let (mut rho, mut v) = (inner.rho.to_vec(), inner.v.to_vec());
    rho.truncate(kept);
    v.truncate(kept);
    let flux = rho[kept - 1] * v[kept - 1] * radii[kept - 1].powi(2);
    for pair in radii[kept - 1..].windows(2) {
        let (start, length) = (v[v.len() - 1], (pair[1] - pair[0]) * config.star.radius());
        let midway = start + length / 2.0 * gradient(config, flux, pair[0], start);
        let end = start + length * gradient(config, flux, (pair[0] + pair[1]) / 2.0, midway);
        v.push(end);
        rho.push(flux / (end * pair[1].powi(2)));
    }
    SmoothWind { rho: rho.into(), v: v.into() }
}

/// dv/dr on the steep branch, or the gradient with the least shortfall of force if no solution exists.
fn gradient(config: &Config, flux: f64, r_rstar: f64, v: f64) -> f64 {
    const STEP: f64 = 0.97;
    let (star, mut sobolev) = (&config.star, Sobolev::new(config, r_rstar));
    let (r, a, rho) = (r_rstar * star.radius(), star.sound_speed(), flux / (v * r_rstar.powi(2)));
    let (gravity, inertia) = (star.effective_gm() / (r * r), v - a * a / v);
    let mut surplus = |gradient: f64| {
        (sobolev.force(rho, v, gradient).gamma - 1.0) * gravity + 2.0 * a * a / r
            - inertia * gradient
    };
    // Start from a gradient that is far too steep. The surplus of force has one maximum, so search downward.
    let mut high = 10.0 * (config.thin_line_force() * gravity + 2.0 * a * a / r) / inertia;
    let mut last = surplus(high);
    loop {
        let next = surplus(high * STEP);
        if next > 0.0 {
            break;
        } else if next <= last || next.is_nan() {
            return high;
        }
        (high, last) = (high * STEP, next);
    }
    let mut low = high * STEP;
    for _ in 0..30 {
        let middle = (low + high) / 2.0;
        *if surplus(middle) > 0.0 { &mut low } else { &mut high } = middle;
    }
    low
}

//! Ray sets that run, but probably not as their author means.

use ldi_model::Config;
use ldi_model::config::Rays;
use ldi_model::rays::{are_from_disk, directions, thick_line_factor};

/// What a user should know before running a ray set other than the paper's.
pub fn ray_warnings(config: &Config) -> Vec<String> {
    let (set, rays, alpha) = (&config.radiation.rays, directions(config), config.lines.alpha);
    let mut warnings = Vec::new();
    let matching = thick_line_factor(&Rays::Triad, alpha) / thick_line_factor(set, alpha);
    let excess = config.radiation.force_scale / matching;
    if are_from_disk(set) {
        if config.lines.base_strength != 1.0 {
            warnings.push(format!(
                "rays from the disk need no ramp, and lines.base_strength = {} lowers their mass-loss \
                 rate; set it to 1",
                config.lines.base_strength
            ));
        }
    } else if *set != Rays::Triad && (excess - 1.0).abs() > 0.05 {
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

#[cfg(test)]
mod tests {
    use super::*;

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

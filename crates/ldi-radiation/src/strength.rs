//! How strong the lines and the scattered light are at each radius r, given in R*.

use ldi_model::Config;

/// The factor on Q̄ that makes the lines weaker near the surface. This form is ours:
/// f(r) = 1 − (1 − base_strength)(1 − ξ)⁴, with ξ = min(1, (r − R*)/(r_end − R*)).
pub(crate) fn ramp(config: &Config, r: f64) -> f64 {
    let height = ((r - 1.0) / (config.lines.ramp_end_rstar - 1.0)).min(1.0);
    1.0 - (1.0 - config.lines.base_strength) * (1.0 - height).powi(4)
}

/// The optically thin source function s: the mean intensity over the flux's (R*/r)² I.
/// For a uniform disk it is 1/(2(1 + μ*)), with μ* = √(1 − R*²/r²) (Owocki & Puls 1996).
///
/// With limb darkening the disk's intensity is I (1/2 + 3μ′/4) (Sundqvist & Owocki 2013).
pub(crate) fn source_function(r: f64, limb_darkening: bool) -> f64 {
    let x = r.recip();
    let mu_star = (1.0 - x * x).sqrt();
    let uniform = 0.5 / (1.0 + mu_star);
    if limb_darkening {
        uniform / 2.0 + 3.0 / 16.0 * (1.0 - mu_star * mu_star * x.atanh() / x) / (x * x)
    } else {
        uniform
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn source_function_is_the_mean_intensity_of_the_disk() {
        for r in [1.000_001, 1.01, 1.5, 5.0_f64] {
            let mu_star = (1.0 - r.powi(-2)).sqrt();
            let (mut uniform, mut darkened) = (0.0, 0.0);
            let step = (1.0 - mu_star) / 1e5;
            for mu in (0..100_000).map(|index| mu_star + (f64::from(index) + 0.5) * step) {
                uniform += step / 2.0;
                darkened += step / 2.0 * (0.5 + 0.75 * r * (mu * mu - mu_star * mu_star).sqrt());
            }
            assert!((source_function(r, false) - uniform * r * r).abs() < 1e-7);
            assert!((source_function(r, true) - darkened * r * r).abs() < 1e-7);
        }
    }
}

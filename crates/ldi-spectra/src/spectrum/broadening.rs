//! Convolution of a line profile with rotation, macroturbulence and the instrumental profile.
//!
//! The rotational and the radial-tangential kernel are those of Gray (2005, The Observation and
//! Analysis of Stellar Photospheres). Velocities are in km/s here.

use std::f64::consts::{LN_2, PI};

use ldi_model::units::{KMS, SPEED_OF_LIGHT};

use crate::settings::Broadening;

/// A Gaussian exp(−x²) is cut at this x. The part beyond holds 7e-7 of its area.
const GAUSSIAN_REACH: f64 = 3.5;
/// The midpoint rule integrates a kernel with this many points, plus eight per velocity step.
const QUADRATURE_POINTS: usize = 2000;

#[derive(Clone, Copy)]
enum Kernel {
    Rotation { vsini: f64, limb_darkening: f64 },
    RadialTangential { zeta: f64 },
    Instrument { fwhm: f64 },
}

impl Kernel {
    /// The kernel vanishes beyond this velocity.
    fn reach(self) -> f64 {
        match self {
            Self::Rotation { vsini, .. } => vsini,
            Self::RadialTangential { zeta } => GAUSSIAN_REACH * zeta,
            Self::Instrument { fwhm } => GAUSSIAN_REACH * fwhm / (2.0 * LN_2.sqrt()),
        }
    }

    /// The kernel at `velocity`, up to a constant factor:
    ///
    /// - rotation, with x = V/(v sin i): 2(1 − ε)√(1 − x²) + (π/2) ε (1 − x²);
    /// - macroturbulence, with x = |V|/ζ and equal radial and tangential parts: exp(−x²) − √π x erfc(x);
    /// - instrument: exp(−4 ln 2 · V²/FWHM²).
    fn at(self, velocity: f64) -> f64 {
        match self {
            Self::Rotation { vsini, limb_darkening } => {
                let chord = 1.0 - (velocity / vsini).powi(2);
                2.0 * (1.0 - limb_darkening) * chord.sqrt() + 0.5 * PI * limb_darkening * chord
            }
            Self::RadialTangential { zeta } => {
                let x = velocity.abs() / zeta;
                (-x * x).exp() - PI.sqrt() * x * libm::erfc(x)
            }
            Self::Instrument { fwhm } => (-4.0 * LN_2 * (velocity / fwhm).powi(2)).exp(),
        }
    }

    /// Discretises the kernel as centred weights on a velocity grid with the spacing `step`. They
    /// convolve the kernel with the cubic interpolant of the profile, which keeps the kernel's area
    /// and variance exactly, even if the kernel is narrower than one step.
    fn weights(self, step: f64) -> Vec<f64> {
        let middle = (self.reach() / step) as usize + 2;
        let (mut weights, points) = (vec![0.0; 2 * middle + 1], QUADRATURE_POINTS + 16 * middle);
        for point in 0..points {
            let velocity = self.reach() * ((2 * point + 1) as f64 / points as f64 - 1.0);
            let (position, value) = (middle as f64 + velocity / step, self.at(velocity));
            let neighbours = weights[position as usize - 1..].iter_mut();
            neighbours.zip(lagrange(position.fract())).for_each(|(sum, part)| *sum += part * value);
        }
        let total: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / total).collect()
    }
}

/// Several kernels, applied one after another.
pub struct Convolution(Vec<Kernel>);

impl Convolution {
    pub fn new(settings: &Broadening) -> Self {
        let &Broadening { vsini_kms: vsini, limb_darkening, v_macro_kms: zeta, .. } = settings;
        let stellar =
            [Kernel::Rotation { vsini, limb_darkening }, Kernel::RadialTangential { zeta }];
        let mut kernels = Self::instrument(settings).0;
        kernels.extend(stellar.into_iter().filter(|kernel| kernel.reach() > 0.0));
        Self(kernels)
    }

    /// The instrumental profile alone.
    pub fn instrument(settings: &Broadening) -> Self {
        let kernel = |power| Kernel::Instrument { fwhm: SPEED_OF_LIGHT / KMS / power };
        Self(settings.resolving_power.map(kernel).into_iter().collect())
    }

    pub fn does_nothing(&self) -> bool {
        self.0.is_empty()
    }

    /// The largest velocity by which the convolution shifts any light.
    pub fn reach_kms(&self) -> f64 {
        self.0.iter().map(|kernel| kernel.reach()).sum()
    }

    /// Returns a function that broadens fluxes on a velocity grid with the spacing `step_kms`. Beyond
    /// the grid's ends, the first and the last flux are taken as constant.
    pub fn on_rows(&self, step_kms: f64) -> impl Fn(&[f64]) -> Vec<f64> + use<> {
        let all: Vec<_> = self.0.iter().map(|kernel| kernel.weights(step_kms)).collect();
        move |flux| all.iter().fold(flux.to_vec(), |flux, weights| convolve(&flux, weights))
    }
}

fn convolve(flux: &[f64], weights: &[f64]) -> Vec<f64> {
    let at = |index: usize| flux[index.saturating_sub(weights.len() / 2).min(flux.len() - 1)];
    let sum = |row: usize| weights.iter().zip(row..).map(|(w, index)| w * at(index)).sum::<f64>();
    // A cubic can undershoot beside a black trough.
    (0..flux.len()).map(|row| sum(row).max(0.0)).collect()
}

/// The cubic interpolant of `flux` at the fractional index `row`.
pub fn interpolate(flux: &[f64], row: f64) -> f64 {
    let at = |index: usize| flux[index.saturating_sub(1).min(flux.len() - 1)];
    let terms = lagrange(row.fract()).into_iter().zip(row as usize..);
    terms.map(|(weight, index)| weight * at(index)).sum::<f64>().max(0.0)
}

/// The weights of cubic Lagrange interpolation at `t`, for the points −1, 0, 1 and 2.
fn lagrange(t: f64) -> [f64; 4] {
    let [a, b, c, d] = [t + 1.0, t, t - 1.0, t - 2.0];
    [-b * c * d / 6.0, a * c * d / 2.0, -a * b * d / 2.0, a * b * c / 6.0]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Settings;

    /// The narrow line exp(−V²/b²), as wide as the default Doppler width and row spacing.
    const WIDTH: f64 = 20.0;

    /// That line with unit area, shifted and widened by a Gaussian exp(−V²/extra²).
    fn line(velocity: f64, extra: f64) -> f64 {
        let width = WIDTH.hypot(extra);
        (-(velocity / width).powi(2)).exp() / (PI.sqrt() * width)
    }

    /// The mean of `local(x, μ)` over the stellar disk, weighted with 1 − ε + εμ.
    fn over_disk(limb_darkening: f64, local: impl Fn(f64, f64) -> f64) -> f64 {
        let (mut sum, mut total) = (0.0, 0.0);
        for (ring, sector) in ndarray::indices((150, 60)) {
            let (radius, mu) = (0.5 * PI * (ring as f64 + 0.5) / 150.0).sin_cos();
            let x = radius * (PI * (sector as f64 + 0.5) / 60.0).cos();
            let weight = radius * mu * (1.0 - limb_darkening + limb_darkening * mu);
            (sum, total) = (sum + weight * local(x, mu), total + weight);
        }
        sum / total
    }

    #[track_caller]
    fn assert_broadens_to(sets: &[&str], step: f64, expected: impl Fn(f64) -> f64) {
        let sets: Vec<_> = sets.iter().map(|set| format!("broadening.{set}")).collect();
        let convolution = Convolution::new(&Settings::from_sets(&sets).unwrap().broadening);
        let half = ((convolution.reach_kms() + 6.0 * WIDTH) / step) as i32;
        let velocities = || (-half..=half).map(|row| f64::from(row) * step);
        let narrow: Vec<_> = velocities().map(|v| line(v, 0.0)).collect();
        let broad = convolution.on_rows(step)(&narrow);
        let area = broad.iter().sum::<f64>() / narrow.iter().sum::<f64>();
        assert!((area - 1.0).abs() < 1e-3, "{sets:?}: the area is {area}");
        for (v, found) in velocities().zip(broad) {
            let miss = (found - expected(v)) / expected(0.0);
            assert!(miss.abs() < 0.01, "{sets:?}: off by {miss} of the peak at {v} km/s");
        }
    }

    #[test]
    fn rotation_is_the_sum_over_a_spinning_disk() {
        for (vsini, darkening) in [(210.0, 0.6), (100.0, 0.0), (400.0, 1.0)] {
            let sets = [format!("vsini_kms={vsini}"), format!("limb_darkening={darkening}")];
            assert_broadens_to(&[&sets[0], &sets[1]], 20.0, |v| {
                over_disk(darkening, |x, _| line(v - vsini * x, 0.0))
            });
        }
    }

    #[test]
    fn macroturbulence_is_the_sum_of_radial_and_tangential_gaussians_over_the_disk() {
        for (zeta, step) in [(100.0, 10.0), (30.0, 10.0)] {
            assert_broadens_to(&[&format!("v_macro_kms={zeta}")], step, |v| {
                over_disk(0.0, |_, mu| {
                    0.5 * (line(v, zeta * mu) + line(v, zeta * (1.0 - mu * mu).sqrt()))
                })
            });
        }
    }

    #[test]
    fn the_instrument_adds_its_width_in_quadrature_even_below_a_row() {
        for (power, step) in [(2e3, 20.0), (5e3, 20.0), (2e4, 10.0), (1e6, 20.0)] {
            let width = 299_792.458 / power / 1.665_109;
            assert_broadens_to(&[&format!("resolving_power={power}")], step, |v| line(v, width));
        }
    }
}

//! What the two kernels have in common: they turn the gas along rays into escape probabilities.

use ldi_model::Config;

/// The most rays in any bundle.
pub(crate) const MOST_RAYS: usize = 16;
/// Room for a vector that starts on an array's last value.
pub(crate) const PADDING: usize = 32;

/// Some rays, from the surface to the top of the grid. Arrays are on (node, ray).
pub(crate) struct Bundle<'a> {
    /// Q_max (κe c/v_th) ρ times the length of a segment. The kernel replaces it with b+.
    pub opacity: &'a mut [f32],
    /// The velocity along the ray, u, in frequency bins. The kernel replaces it with b−.
    pub velocity: &'a mut [f32],
    /// For each ray, the velocity of the surface along it, in frequency bins.
    pub surface_velocity: &'a [f64],
    /// Each segment's length over the length that `opacity` assumes, unless all are 1. Row i is the
    /// segment that arrives at node i. One more row leaves the last node, and `PADDING` ones follow.
    pub lengths: Option<&'a [f32]>,
}

pub(crate) trait Kernel: Send + Sync {
    /// Finds b± = Δx Σ φ(x − u)(1 + τ±(x))^−α at every node (A.5). A ray's result depends on no other ray.
    fn trace(&self, bundle: Bundle);
}

/// The grid of frequencies, which are whole multiples of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Frequencies {
    /// A third of a Doppler width, as in the paper.
    Fine,
    /// 0.8 Doppler widths. The trapezoid rule converges exponentially on a Gaussian, so this is
    /// still good to 1e-3 in a smooth flow.
    Coarse,
}

impl Frequencies {
    pub fn of(config: &Config) -> Self {
        if config.has_coarse_frequencies() { Self::Coarse } else { Self::Fine }
    }

    /// The bins in one Doppler width.
    pub const fn bins_per_width(self) -> f64 {
        match self {
            Self::Fine => 3.0,
            Self::Coarse => 1.25,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lines {
    pub frequencies: Frequencies,
    pub alpha: f64,
    /// Q_max τ_e c/v_th: the photospheric line is this times φ.
    pub photosphere: f64,
}

/// The line profile φ.
pub(crate) fn profile(y: f64) -> f64 {
    (-y * y).exp() * std::f64::consts::FRAC_2_SQRT_PI / 2.0
}

//! The CAK force in the Sobolev approximation, which shapes the initial wind
//! (Castor, Abbott & Klein 1975, ApJ 195, 157).

use ldi_model::Config;
use ldi_model::config::InitForce;

/// The force at one radius.
#[derive(Clone, Debug)]
pub struct Sobolev {
    thin: f64,
    alpha: f64,
    /// Q_max κe c.
    opacity: f64,
    inverse_radius: f64,
    /// R*²/r², or zero for a point star.
    disk_size: f64,
    cutoff: bool,
    of_depth: Power,
    of_disk: Power,
}

#[derive(Clone, Copy, Debug)]
pub struct SobolevForce {
    /// The line acceleration over effective gravity.
    pub gamma: f64,
    /// ∂Γ/∂ln(dv/dr) at a fixed disk factor, which sets the speed of Abbott waves.
    pub response: f64,
}

impl Sobolev {
    pub fn new(config: &Config, r_rstar: f64) -> Self {
        let alpha = config.lines.alpha;
        Self {
            thin: config.thin_line_force(),
            alpha,
            opacity: config.line_opacity(),
            inverse_radius: (r_rstar * config.star.radius()).recip(),
            disk_size: match config.init.force {
                InitForce::FiniteDisk => r_rstar.powi(-2),
                InitForce::PointStar => 0.0,
                other => unimplemented!("the force {other:?}"),
            },
            cutoff: config.init.cutoff,
            of_depth: Power::new(-alpha),
            of_disk: Power::new(1.0 + alpha),
        }
    }

    /// Γ = Γ_thin F ((1 + τ)^(1−α) − 1)/((1 − α)τ), with τ = Q_max κe c ρ/|dv/dr|, all in cgs.
    /// Without the cut-off the last factor is τ^−α/(1 − α).
    #[inline]
    pub fn force(&mut self, rho: f64, v: f64, gradient: f64) -> SobolevForce {
        let inverse_gradient = gradient.abs().max(1e-30).recip();
        let tau = self.opacity * rho * inverse_gradient;
        let (escape, response) = if !self.cutoff {
            let escape = self.of_depth.of(tau) / (1.0 - self.alpha);
            (escape, self.alpha * escape)
        } else if tau < 1e-4 {
            (1.0 - self.alpha * tau / 2.0, self.alpha * tau / 2.0)
        } else {
            let thick = self.of_depth.of(1.0 + tau);
            let escape = (thick * (1.0 + tau) - 1.0) / ((1.0 - self.alpha) * tau);
            (escape, escape - thick)
        };
        let beta = (1.0 - v * self.inverse_radius * inverse_gradient) * self.disk_size;
        let strength = self.thin * self.disk_factor(beta.min(1.0));
        SobolevForce { gamma: strength * escape, response: strength * response }
    }

    /// The finite-disk factor of Castor, Abbott & Klein (1975):
    /// F = (1 − (1 − β)^(1+α))/((1 + α)β), with β = (1 − v/(r dv/dr)) R*²/r².
    #[inline]
    fn disk_factor(&mut self, beta: f64) -> f64 {
        if beta.abs() < 1e-6 {
            return 1.0;
        }
        (1.0 - self.of_disk.of(1.0 - beta)) / ((1.0 + self.alpha) * beta)
    }
}

/// A cached power. Its base changes little from step to step, so a Taylor series about the last
/// exact value, good to 1e-11, replaces most calls of `powf`.
#[derive(Clone, Debug)]
struct Power {
    exponent: f64,
    inverse_base: f64,
    series: [f64; 4],
}

impl Power {
    fn new(exponent: f64) -> Self {
        Self { exponent, inverse_base: 0.0, series: [0.0; 4] }
    }

    #[inline]
    fn of(&mut self, base: f64) -> f64 {
        let change = base * self.inverse_base - 1.0;
        if change.abs() < 2e-3 {
            let [c0, c1, c2, c3] = self.series;
            return c0 + change * (c1 + change * (c2 + change * c3));
        }
        self.inverse_base = base.recip();
        self.series[0] = base.powf(self.exponent);
        for k in 1..4 {
            self.series[k] = self.series[k - 1] * (self.exponent + 1.0 - k as f64) / k as f64;
        }
        self.series[0]
    }
}

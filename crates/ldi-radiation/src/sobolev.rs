//! The CAK force in the Sobolev approximation, which shapes the initial wind.

use ldi_model::Config;
use ldi_model::config::InitForce;
use ldi_model::units::SPEED_OF_LIGHT;

#[derive(Clone, Debug)]
pub struct Sobolev {
    thin: f64,
    alpha: f64,
    /// Q_max κe c.
    opacity: f64,
    star_radius: f64,
    finite_disk: bool,
    cutoff: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct SobolevForce {
    /// The line acceleration over effective gravity.
    pub gamma: f64,
    /// ∂Γ/∂ln(dv/dr) at a fixed disk factor, which sets the speed of Abbott waves.
    pub response: f64,
}

impl Sobolev {
    pub fn new(config: &Config) -> Self {
        Self {
            thin: config.thin_line_force(),
            alpha: config.lines.alpha,
            opacity: config.lines.q_max * config.star.electron_opacity() * SPEED_OF_LIGHT,
            star_radius: config.star.radius(),
            finite_disk: config.init.force == InitForce::FiniteDisk,
            cutoff: config.init.cutoff,
        }
    }

    /// Γ = Γ_thin F ((1 + τ)^(1−α) − 1)/((1 − α)τ), with τ = Q_max κe c ρ/|dv/dr|, all in cgs.
    /// Without the cut-off the last factor is τ^−α/(1 − α).
    pub fn force(&self, r: f64, rho: f64, v: f64, gradient: f64) -> SobolevForce {
        let gradient = gradient.abs().max(1e-30);
        let tau = self.opacity * rho / gradient;
        let (escape, response) = if !self.cutoff {
            let escape = tau.powf(-self.alpha) / (1.0 - self.alpha);
            (escape, self.alpha * escape)
        } else if tau < 1e-6 {
            (1.0 - self.alpha * tau / 2.0, self.alpha * tau / 2.0)
        } else {
            let thick = (1.0 + tau).powf(-self.alpha);
            let escape = (thick * (1.0 + tau) - 1.0) / ((1.0 - self.alpha) * tau);
            (escape, escape - thick)
        };
        let strength = self.thin * self.disk_factor(r, v, gradient);
        SobolevForce { gamma: strength * escape, response: strength * response }
    }

    /// F = (1 − (1 − β)^(1+α))/((1 + α)β), with β = (1 − v/(r dv/dr)) R*²/r².
    fn disk_factor(&self, r: f64, v: f64, gradient: f64) -> f64 {
        let beta = ((1.0 - v / (r * gradient)) * (self.star_radius / r).powi(2)).min(1.0);
        if !self.finite_disk || beta.abs() < 1e-6 {
            return 1.0;
        }
        (1.0 - (1.0 - beta).powf(1.0 + self.alpha)) / ((1.0 + self.alpha) * beta)
    }
}

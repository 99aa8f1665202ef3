//! Quantities that follow from a configuration, in cgs.

use std::f64::consts::PI;

use crate::config::{Config, Grid, InitForce, Star};
use crate::units::{KMS, SOLAR_GM, SOLAR_LUMINOSITY, SOLAR_RADIUS, SPEED_OF_LIGHT};

impl Star {
    /// R*, in cm.
    pub fn radius(&self) -> f64 {
        self.radius_rsun * SOLAR_RADIUS
    }

    /// The isothermal sound speed a, in cm/s.
    pub fn sound_speed(&self) -> f64 {
        self.sound_speed_kms * KMS
    }

    /// GM(1 − Γe), in cm³/s².
    pub fn effective_gm(&self) -> f64 {
        self.mass_msun * SOLAR_GM * (1.0 - self.eddington_factor)
    }

    /// κe = 4πGMcΓe/L, in cm²/g.
    pub fn electron_opacity(&self) -> f64 {
        4.0 * PI * self.mass_msun * SOLAR_GM * SPEED_OF_LIGHT * self.eddington_factor
            / (self.luminosity_lsun * SOLAR_LUMINOSITY)
    }

    /// The effective escape speed from the surface, in cm/s.
    pub fn escape_speed(&self) -> f64 {
        (2.0 * self.effective_gm() / self.radius()).sqrt()
    }

    /// The pressure scale height at the surface, a²R*/(GM(1 − Γe)), in R*.
    pub fn scale_height_rstar(&self) -> f64 {
        2.0 * (self.sound_speed() / self.escape_speed()).powi(2)
    }
}

impl Grid {
    pub fn shape(&self) -> [usize; 3] {
        [self.n_r, self.n_y, self.n_z]
    }

    /// The radius of a row of cells, counted from 0, in R*.
    pub fn r_rstar(&self, row: usize) -> f64 {
        1.0 + (row + 1) as f64 * self.spacing_rstar
    }
}

impl Config {
    /// The side Δ of a cell, in cm.
    pub fn spacing(&self) -> f64 {
        self.grid.spacing_rstar * self.star.radius()
    }

    /// The ions' thermal speed v_th, in cm/s.
    pub fn thermal_speed(&self) -> f64 {
        self.lines.thermal_speed_ratio * self.star.sound_speed()
    }

    /// Q_max κe c, in cm³/(g s): the strongest line's Sobolev depth is this times ρ/(dv/dr).
    pub fn line_opacity(&self) -> f64 {
        self.lines.q_max * self.star.electron_opacity() * SPEED_OF_LIGHT
    }

    /// The force if all lines were thin, over effective gravity and beyond the ramp:
    /// Γe/(1 − Γe) · Q̄ · (Q_max/Q0)^α.
    pub fn thin_line_force(&self) -> f64 {
        let (eddington, lines) = (self.star.eddington_factor, &self.lines);
        eddington / (1.0 - eddington) * lines.q_bar * (lines.q_max / lines.q0).powf(lines.alpha)
    }

    /// The CAK mass-loss rate, in g/s, for the force that `[init]` names and no gas pressure.
    ///
    /// A wind needs w′ = r²v(dv/dr)/GM_eff with 1 + w′ = Γ_thin F b(τ), where τ = Q_max κe c Ṁ/(4πGM_eff w′).
    /// The rate is the largest for which that has a solution. F is 1/(1 + α) at the surface of a finite disk.
    pub fn cak_mass_loss_rate(&self) -> f64 {
        let alpha = self.lines.alpha;
        let disk = if self.init.force == InitForce::FiniteDisk { 1.0 / (1.0 + alpha) } else { 1.0 };
        let escape = |tau: f64| match self.init.cutoff {
            true => ((1.0 + tau).powf(1.0 - alpha) - 1.0) / ((1.0 - alpha) * tau),
            false => tau.powf(-alpha) / (1.0 - alpha),
        };
        let strength = self.thin_line_force() * disk;
        let largest = (-1000..3000)
            .map(|step| 10f64.powf(f64::from(step) / 200.0))
            .map(|tau| tau * (strength * escape(tau) - 1.0))
            .fold(0.0, f64::max);
        largest * 4.0 * PI * self.star.effective_gm() / self.line_opacity()
    }

    /// The base density, in g/cm³, that stands to this wind's estimated sonic-point density as the
    /// standard one does to the standard wind's. Zero if the lines cannot lift a wind.
    pub fn scaled_base_density(&self) -> f64 {
        let sonic = |config: &Config| {
            config.cak_mass_loss_rate() / (config.star.radius().powi(2) * config.star.sound_speed())
        };
        let standard = Config::default();
        standard.boundary.base_density_gcm3 * (sonic(self) / sonic(&standard))
    }
}

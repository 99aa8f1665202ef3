//! Quantities that follow from a configuration, in cgs.

use std::f64::consts::PI;

use crate::config::{Config, InitForce, USUAL_SPEED_RATIO};
use crate::riding::relative_speed;
use crate::units::{KMS, SPEED_OF_LIGHT};

/// The height of the absorber, in scale heights.
const ABSORBER_HEIGHT: f64 = 5.0;
/// The exponent β of the mean wind's speed, until a trial run has found it.
pub(crate) const ESTIMATED_BETA: f64 = 0.75;

impl Config {
    /// The lateral side Δ of a cell after refinement, in cm. On a uniform grid it is the radial one too.
    pub fn spacing(&self) -> f64 {
        self.grid.lateral_spacing() * self.star.radius()
    }

    /// The longest time step after refinement, in s. On the riding grid it is the usual one.
    pub fn longest_step_s(&self) -> f64 {
        match self.grid.riding {
            true => self.spacing() / (self.grid.riding_speed_kms * KMS),
            false => self.time.max_step_s / self.grid.refinement as f64,
        }
    }

    /// The speed at which the box moves along y, in cm/s.
    #[doc(hidden)]
    pub fn box_speed(&self) -> f64 {
        if self.grid.turning { self.star.rotation_kms * KMS } else { 0.0 }
    }

    /// The wind's speed at 2 R*, in km/s: the standard star's, scaled as in CAK theory, where
    /// v∞ ∝ v_esc √(α/(1 − α)).
    pub(crate) fn estimated_speed_kms(&self) -> f64 {
        let cak =
            |c: &Config| c.star.escape_speed() * (c.lines.alpha / (1.0 - c.lines.alpha)).sqrt();
        1250.0 * (cak(self) / cak(&Config::default()))
    }

    /// The mean wind's speed at r, in cm/s: the riding grid's, or an estimate on the fixed grid.
    #[doc(hidden)]
    pub fn mean_speed(&self, r_rstar: f64) -> f64 {
        let (speed_kms, beta) = match self.grid.riding {
            true => (self.grid.riding_speed_kms, self.grid.riding_beta),
            false => (self.estimated_speed_kms(), ESTIMATED_BETA),
        };
        speed_kms * KMS * relative_speed(r_rstar.max(1.0), beta)
    }

    /// Whether `radiation.frequency_step` is the coarser of its two values.
    #[doc(hidden)]
    pub fn has_coarse_frequencies(&self) -> bool {
        self.radiation.frequency_step == 0.8
    }

    /// About the time that the gas takes to cross the grid, in s.
    pub fn flow_time(&self) -> f64 {
        let grid = &self.grid;
        let is_even = grid.base_cell_rstar == 0.0 && grid.grow_from_rstar == 0.0 && !grid.riding;
        let height = match is_even {
            true => grid.n_r as f64 * grid.spacing_rstar,
            false => grid.r_rstar(grid.shape()[0] - 1) - 1.0,
        };
        // Hot gas has grids so long that the wind is at its terminal speed in most of them.
        let speed = self.slowest_speed_unit() * if self.gas.energy { 2.0 } else { 1.0 };
        (height + height.sqrt()) * self.star.radius() / speed
    }

    /// The wind's own unit of time, in s: R* over the effective escape speed, or longer for a slow target.
    #[doc(hidden)]
    pub fn dynamical_time(&self) -> f64 {
        self.star.radius() / self.slowest_speed_unit()
    }

    /// The effective escape speed of a star whose usual wind is as fast as the target, in cm/s.
    pub(crate) fn wind_speed_unit(&self) -> f64 {
        let (escape, target) = (self.star.escape_speed(), self.star.v_inf_kms * KMS);
        // A target out of reach must not ask for an absurd grid.
        match target > 0.0 {
            true => (target / USUAL_SPEED_RATIO).max(0.3 * escape).min(2.2 * escape),
            false => escape,
        }
    }

    fn slowest_speed_unit(&self) -> f64 {
        self.wind_speed_unit().min(self.star.escape_speed())
    }

    /// The top of the layer in which the absorber acts, if it is on: five scale heights up, in R*.
    pub fn absorber_top_rstar(&self) -> f64 {
        1.0 + ABSORBER_HEIGHT * self.star.scale_height_rstar()
    }

    /// The floor of ρ(r/R*)², in g/cm³: 1e-20, or less where that would reach into a thin wind.
    pub fn density_floor(&self) -> f64 {
        self.boundary.floor_scale * (1e-8 * self.boundary.base_density_gcm3).min(1e-20)
    }

    /// The electron-scattering depth of the gas that casts the photospheric line.
    #[doc(hidden)]
    pub fn photospheric_depth(&self) -> f64 {
        let (star, boundary) = (&self.star, &self.boundary);
        if boundary.photosphere_column == 0.0 {
            return 1.0;
        }
        let layer = boundary.base_density_gcm3 * star.scale_height_rstar() * star.radius();
        boundary.photosphere_column * layer * star.electron_opacity()
    }

    /// The ions' thermal speed v_th, in cm/s.
    pub fn thermal_speed(&self) -> f64 {
        self.lines.thermal_speed_ratio * self.star.sound_speed()
    }

    /// Q_max κe c, in cm³/(g s): the strongest line's Sobolev depth is this times ρ/(dv/dr).
    pub fn line_opacity(&self) -> f64 {
        self.lines.q_max * self.star.electron_opacity() * SPEED_OF_LIGHT
    }

    /// Γ_thin = Γe/(1 − Γe) · Q̄ · (Q_max/Q0)^α: the line force if all lines were optically thin, in
    /// units of the effective gravity, where Q̄ has its full value.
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
        let disk = self.surface_disk_factor();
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

    /// The CAK rate from a finite disk without the cut-off, in g/s (Castor, Abbott & Klein 1975,
    /// doi:10.1086/153315). For Q0 = Q̄ it is (L/c²) α/(1 − α) (Q̄Γe/(1 − Γe))^((1−α)/α) (1 + α)^(−1/α).
    pub fn analytic_mass_loss_rate(&self) -> f64 {
        let alpha = self.lines.alpha;
        self.critical_depth() * alpha / (1.0 - alpha) * 4.0 * PI * self.star.effective_gm()
            / self.line_opacity()
    }

    /// The strongest line's Sobolev depth at the CAK wind's critical point. It is proportional to
    /// Q_max.
    pub(crate) fn critical_depth(&self) -> f64 {
        (self.thin_line_force() / (1.0 + self.lines.alpha)).powf(self.lines.alpha.recip())
    }

    /// The finite-disk factor F at the surface, for the force that `[init]` names.
    pub(crate) fn surface_disk_factor(&self) -> f64 {
        match self.init.force {
            InitForce::FiniteDisk => 1.0 / (1.0 + self.lines.alpha),
            InitForce::PointStar => 1.0,
        }
    }

    /// The base density, in g/cm³, that has the same ratio to the estimated sonic-point density as in
    /// the standard model. Zero if the lines cannot lift a wind.
    pub fn scaled_base_density(&self) -> f64 {
        let sonic = |config: &Config| {
            config.cak_mass_loss_rate() / (config.star.radius().powi(2) * config.star.sound_speed())
        };
        let standard = Config::default();
        standard.boundary.base_density_gcm3 * (sonic(self) / sonic(&standard))
    }
}

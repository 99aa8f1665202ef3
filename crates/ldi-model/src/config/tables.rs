//! The tables of a configuration, and their defaults: the model of Sundqvist, Owocki & Puls (2018).
//!
//! Every type is `non_exhaustive`, so that a new key breaks no program. Start from `Config::default()`.

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Config {
    pub star: Star,
    pub lines: Lines,
    pub grid: Grid,
    pub boundary: Boundary,
    pub init: Init,
    pub radiation: Radiation,
    pub time: Time,
    pub output: Output,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Star {
    pub luminosity_lsun: f64,
    pub mass_msun: f64,
    pub radius_rsun: f64,
    pub eddington_factor: f64,
    pub sound_speed_kms: f64,
    pub rotation_kms: f64,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lines {
    pub alpha: f64,
    pub q_bar: f64,
    pub q0: f64,
    pub q_max: f64,
    pub thermal_speed_ratio: f64,
    pub base_strength: f64,
    pub ramp_end_rstar: f64,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    pub n_r: usize,
    pub n_y: usize,
    pub n_z: usize,
    pub spacing_rstar: f64,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Boundary {
    pub base_density_gcm3: f64,
    pub perturbation: Perturbation,
    /// Relative amplitude of the base density: the peak of a wave, the rms of turbulence.
    pub amplitude: f64,
    pub period_ks: f64,
    /// Lateral wavelength; 0 moves the whole base together.
    pub wavelength_rstar: f64,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Perturbation {
    None,
    SoundWave,
    Turbulence,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Init {
    pub force: InitForce,
    pub cutoff: bool,
    pub noise: f64,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InitForce {
    FiniteDisk,
    PointStar,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Radiation {
    pub rays: Rays,
    pub kernel: Kernel,
    pub force_scale: f64,
    pub lateral_drag: f64,
    pub limb_darkening: bool,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rays {
    /// The paper's rays: three in 2D, five in 3D.
    Triad,
    Radial,
    /// A quadrature of this order n ≥ 1: 2n + 1 rays in 2D, 4n + 1 in 3D.
    Order(usize),
    List(Vec<Ray>),
}

/// A direction (r, y, z) of any length, with r > 0, and its flux weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    pub direction: [f64; 3],
    pub weight: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    Fast,
    Reference,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Time {
    pub end_ks: f64,
    pub max_step_s: f64,
    pub courant: f64,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Output {
    pub snapshot_every_ks: f64,
    pub checkpoint_every_min: f64,
    pub forces: bool,
    pub bursts: Vec<Burst>,
}

/// Extra, closely spaced snapshots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Burst {
    pub from_ks: f64,
    pub to_ks: f64,
    pub every_ks: f64,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            star: Star {
                luminosity_lsun: 8e5,
                mass_msun: 50.0,
                radius_rsun: 20.0,
                eddington_factor: 0.42,
                sound_speed_kms: 23.4,
                rotation_kms: 0.0,
            },
            lines: Lines {
                alpha: 0.65,
                q_bar: 2000.0,
                q0: 2000.0,
                q_max: 8.0,
                thermal_speed_ratio: 0.28,
                base_strength: 0.74,
                ramp_end_rstar: 1.5,
            },
            grid: Grid { n_r: 1000, n_y: 100, n_z: 1, spacing_rstar: 0.001 },
            boundary: Boundary {
                base_density_gcm3: 9.6e-12,
                perturbation: Perturbation::None,
                amplitude: 0.1,
                period_ks: 4.0,
                wavelength_rstar: 0.0,
                seed: 1,
            },
            init: Init { force: InitForce::FiniteDisk, cutoff: true, noise: 1e-6, seed: 1 },
            radiation: Radiation {
                rays: Rays::Triad,
                kernel: Kernel::Fast,
                force_scale: 1.0,
                lateral_drag: 1.0,
                limb_darkening: false,
            },
            time: Time { end_ks: 400.0, max_step_s: 2.5, courant: 0.3333 },
            output: Output {
                snapshot_every_ks: 2.0,
                checkpoint_every_min: 5.0,
                forces: false,
                bursts: vec![Burst { from_ks: 390.0, to_ks: 392.0, every_ks: 0.5 }],
            },
        }
    }
}

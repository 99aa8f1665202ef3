//! The tables of a configuration, whose fields are its keys.
//!
//! Every type is `non_exhaustive`, so that a new key breaks no program. Start from `Config::default()`.

use crate::Recipe;

/// The star.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Star {
    /// The luminosity L.
    pub luminosity_lsun: f64,
    /// The mass M.
    pub mass_msun: f64,
    /// The radius R*.
    pub radius_rsun: f64,
    /// Γe = κe L/(4πGMc), the share of gravity that electron scattering cancels.
    pub eddington_factor: f64,
    /// The isothermal sound speed a.
    pub sound_speed_kms: f64,
    /// The speed of the surface along y.
    pub rotation_kms: f64,
    /// The effective temperature, or 0 if it is not given.
    pub teff_k: f64,
    /// log₁₀ of GM/R*² in cm/s², or 0 if it is not given.
    pub log_g: f64,
    /// Helium atoms for each hydrogen atom.
    pub helium: f64,
    /// The metallicity over the Sun's.
    pub metallicity: f64,
    /// Whether omitted keys of the grid, the base, the line-strength cut-off and the times are derived
    /// from the star.
    pub auto: bool,
    /// The mass-loss rate for which `ldi-init` finds Q̄, or 0.
    pub mdot_msun_yr: f64,
    /// The published recipe that gives `mdot_msun_yr` if that is 0.
    pub mdot_recipe: Option<Recipe>,
    /// The terminal speed for which `ldi-init` finds α, or 0.
    pub v_inf_kms: f64,
    /// The photosphere's radial-tangential macroturbulence, or 0 without `boundary.stirring`.
    pub v_macro_kms: f64,
    /// The characteristic frequency of the photosphere's variability, or 0 without `boundary.stirring`.
    pub nu_char_per_day: f64,
}

/// The ensemble of lines, in the notation of Gayley (1995, doi:10.1086/176492).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lines {
    /// The CAK exponent α of the distribution of line strengths.
    pub alpha: f64,
    /// Q̄: the ratio of the force of all lines, if they were optically thin, to that of electron
    /// scattering.
    pub q_bar: f64,
    /// Q0: the strength of the strongest real lines.
    pub q0: f64,
    /// Q_max: the strength of the strongest lines that are simulated.
    pub q_max: f64,
    /// The ions' thermal speed over the sound speed.
    pub thermal_speed_ratio: f64,
    /// The ratio of Q̄ at the surface to its full value, reached at `ramp_end_rstar`; 1 keeps Q̄
    /// constant.
    pub base_strength: f64,
    /// The radius at which Q̄ reaches its full value.
    pub ramp_end_rstar: f64,
}

/// The grid before refinement. [`shape`](Self::shape) and [`geometry`](Self::geometry) give the cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    /// Cells along the radius.
    pub n_r: usize,
    /// Cells along y; 1 is the 1D model.
    pub n_y: usize,
    /// Cells along z; above 1 is 3D.
    pub n_z: usize,
    /// The lateral side of a cell, and the radial one where the grid is not stretched.
    pub spacing_rstar: f64,
    /// The radius of the last row, from which `n_r` follows; or 0.
    pub outer_rstar: f64,
    /// Cells in one scale height at the surface; 0 leaves the base as coarse as the rest.
    pub cells_per_scale_height: f64,
    /// The radius beyond which rows widen in proportion to r; 0 is never.
    pub grow_from_rstar: f64,
    /// Divides every cell, and the time step, by this.
    pub refinement: usize,
    /// Whether each row is as wide as the mean wind travels in one step.
    pub riding: bool,
    /// The mean wind's speed at 2 R*, which sets the step; 0 without `riding`.
    pub riding_speed_kms: f64,
    /// The exponent β of the mean wind's velocity law, v ∝ (1 − R*/r)^β; 0 without `riding`.
    pub riding_beta: f64,
    /// Whether the box moves along y with the star's surface. Velocities stay those of the observer.
    pub turning: bool,
    /// The scale height divided by `cells_per_scale_height`, or 0. This is not a key: loading sets it.
    pub(crate) base_cell_rstar: f64,
}

/// The lower boundary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Boundary {
    /// The density below the grid.
    pub base_density_gcm3: f64,
    /// How the base density is perturbed, to trigger the instability.
    pub perturbation: Perturbation,
    /// Relative amplitude of the base density: the peak of a wave, the rms of turbulence.
    pub amplitude: f64,
    /// The period of the sound wave. For turbulence, the period at the half width of its spectrum.
    pub period_ks: f64,
    /// Lateral wavelength; 0 moves the whole base together.
    pub wavelength_rstar: f64,
    /// The random seed of the perturbation and of the stirring.
    pub seed: u64,
    /// Whether oscillations are damped in the lowest five scale heights.
    pub absorber: bool,
    /// The column density of the gas below the grid that forms the photospheric line, in units of the
    /// base density times the scale height. 0 selects an electron-scattering optical depth of 1.
    pub photosphere_column: f64,
    /// A factor on the density floor.
    pub floor_scale: f64,
    /// Whether a layer above the base is stirred, as a turbulent photosphere.
    pub stirring: bool,
    /// The typical lateral wavelength of that turbulence, or 0 without `stirring`.
    pub stirring_length_rstar: f64,
}

/// A perturbation of the base density.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Perturbation {
    /// Nothing.
    None,
    /// One sine wave.
    SoundWave,
    /// Many waves with random phases and a Lorentzian spectrum.
    Turbulence,
}

/// The initial state.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Init {
    /// The Sobolev force of the smooth wind.
    pub force: InitForce,
    /// Whether the cut-off `lines.q_max` also applies to the Sobolev force.
    pub cutoff: bool,
    /// The relative amplitude of the density noise that breaks the lateral symmetry.
    pub noise: f64,
    /// The random seed of the noise.
    pub seed: u64,
    /// How long the 1D wind evolves under the full force before the run starts.
    pub settle_ks: f64,
}

/// The star as the Sobolev force sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InitForce {
    /// A uniformly bright disk.
    FiniteDisk,
    /// A point.
    PointStar,
}

/// The line force.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Radiation {
    /// The directions along which light is followed.
    pub rays: Rays,
    /// How the force is computed.
    pub kernel: Kernel,
    /// A factor on the whole line force.
    pub force_scale: f64,
    /// A factor on the lateral force of the scattered light.
    pub lateral_drag: f64,
    /// Whether the scattered light's source function is that of a limb-darkened disk.
    pub limb_darkening: bool,
    /// How a ray samples the gas where it crosses a row between two cell centres.
    pub sampling: Sampling,
    /// The spacing of the frequencies, in Doppler widths: 0.3333, which stands for a third, or 0.8.
    pub frequency_step: f64,
    /// How many of the rays of [`Rays::DiskDiffuse`] carry the scattered light in 2D. 3D has twice as many.
    pub scattered_rays: usize,
    /// The line force treats denser gas as if it had this density; 0 is no cap.
    pub density_cap_gcm3: f64,
}

/// How a ray samples the gas between two cell centres.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// The linear interpolation, which smooths the gas laterally.
    Linear,
    /// The nearer cell.
    Nearest,
}

/// A set of rays.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rays {
    /// The rays of Sundqvist, Owocki & Puls (2018): three in 2D, five in 3D.
    Triad,
    /// One radial ray, which sees the star as a point.
    Radial,
    /// A quadrature of this order n ≥ 1: 2n + 1 rays in 2D, 4n + 1 in 3D.
    Order(usize),
    /// Any directions.
    List(Vec<Ray>),
    /// One straight ray from the stellar disk, at the impact parameter R*/√2.
    Disk,
    /// Straight rays from the stellar disk: three in 2D, five in 3D.
    DiskTriad,
    /// Two rays from the stellar disk, and wide rays for the scattered light. 3D has twice as many.
    DiskDiffuse,
}

/// One ray of a list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// A direction (r, y, z) of any length, with r > 0.
    pub direction: [f64; 3],
    /// Its share of the flux.
    pub weight: f64,
}

/// How the line force is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// In f32, over the frequencies near each node.
    Fast,
    /// In f64, over all frequencies, to check the fast one.
    Reference,
}

/// The length of the run and of its steps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Time {
    /// The end of the run.
    pub end_ks: f64,
    /// The longest step, before refinement.
    pub max_step_s: f64,
    /// The Courant number: the fraction of a cell that a signal may cross in one step.
    pub courant: f64,
}

/// What is stored, and when.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Output {
    /// The model time between snapshots.
    pub snapshot_every_ks: f64,
    /// The wall-clock time between checkpoints.
    pub checkpoint_every_min: f64,
    /// Whether snapshots hold the line force too.
    pub forces: bool,
    /// Extra snapshots.
    pub bursts: Vec<Burst>,
}

/// Extra, closely spaced snapshots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Burst {
    /// The time of the first.
    pub from_ks: f64,
    /// The time after which there are no more.
    pub to_ks: f64,
    /// The time between them.
    pub every_ks: f64,
}

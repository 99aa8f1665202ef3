//! The list of all keys. Reading, writing, comparing and the manual are all driven by this list.

use super::forms::Config;
use super::slot::Slot::{Bursts, Count, Curve, Flag, Number, RaySet, Seed, Word};
use super::value::Allowed::{Above, Any, Below, Between, NotNegative, Positive, Within};

pub(super) type Key = super::setting::Key<Config>;

pub(super) const KEYS: &[Key] = crate::keys! {
    star.luminosity_lsun, "L☉", Number(Within(1.0, 1e9)), "Luminosity";
    star.mass_msun, "M☉", Number(Within(0.1, 1e4)), "Mass";
    star.radius_rsun, "R☉", Number(Within(1e-3, 1e4)), "Radius R*";
    star.eddington_factor, "", Number(Between(0.0, 1.0)), "Electron-scattering Eddington factor Γe";
    star.sound_speed_kms, "km/s", Number(Within(1.0, 1e3)), "Isothermal sound speed a";
    star.rotation_kms, "km/s", Number(Any), "Surface speed along y, slower than break-up";
    star.teff_k, "K", Number(Within(0.0, 2e5)), "Effective temperature; 0 is not given";
    star.log_g, "cgs", Number(Within(0.0, 8.0)), "Logarithm of GM/R*²; 0 is not given";
    star.helium, "", Number(Within(0.0, 100.0)), "Helium atoms for each hydrogen atom";
    star.metallicity, "Z☉", Number(Within(1e-4, 10.0)), "Metallicity, which scales q_bar if that is left out";
    star.auto, "", Flag(), "Derive the grid, the base, q_max and the times from the star";
    star.mdot_msun_yr, "M☉/yr", Number(Below(0.0, 1e-2)), "Target mass-loss rate, for which ldi-init finds q_bar; 0 is none";
    star.mdot_recipe, "", Word(), "Published mass-loss recipe that gives the target rate";
    star.v_inf_kms, "km/s", Number(Within(0.0, 3e4)), "Target terminal speed, for which ldi-init finds alpha; 0 is none";
    star.v_macro_kms, "km/s", Number(Within(0.0, 300.0)),
        "Radial-tangential macroturbulence, for boundary.stirring; from a fit to OB stars if left out";
    star.nu_char_per_day, "1/day", Number(Within(0.0, 100.0)),
        "Characteristic frequency of the star's variability, for boundary.stirring; from a fit to OB stars if left out";

    lines.alpha, "", Number(Between(0.0, 1.0)), "CAK exponent α of the line-strength distribution";
    lines.q_bar, "", Number(Within(1e-3, 1e9)), "Line-strength normalisation Q̄";
    lines.q0, "", Number(Within(1e-3, 1e9)),
        "Strength of the strongest real lines; q_bar if left out";
    lines.q_max, "", Number(Within(1e-3, 1e9)), "Strength of the strongest lines that are simulated, at most q0";
    lines.thermal_speed_ratio, "", Number(Within(0.01, 2.0)), "Ion thermal speed over sound speed";
    lines.base_strength, "", Number(Above(0.0, 1.0)),
        "Q̄ at the surface over Q̄ beyond the ramp; 1 is no ramp";
    lines.ramp_end_rstar, "R*", Number(Above(1.0, 1e6)),
        "Radius at which Q̄ reaches its full value";

    gas.energy, "", Flag(), "Let shocks heat the gas, which cools by radiation; else it is isothermal";
    gas.cooling, "K, erg cm³/s", Curve(), "Cooling curve, per n_e n_H; [] is the built-in one";

    grid.n_r, "", Count(16, 10_000_000), "Cells along the radius";
    grid.n_y, "", Count(1, 1_000_000), "Cells across the box; 1 is the 1D model";
    grid.n_z, "", Count(1, 1_000_000), "Cells in the second lateral direction; above 1 is 3D";
    grid.spacing_rstar, "R*", Number(Within(1e-7, 1.0)), "Side of a cell where it is not stretched";
    grid.outer_rstar, "R*", Number(Within(0.0, 1000.0)), "Radius of the last row, in place of n_r; 0 is not given";
    grid.cells_per_scale_height, "", Number(Within(0.0, 1000.0)),
        "Cells in a scale height at the surface; 0 leaves the base as coarse as the rest";
    grid.grow_from_rstar, "R*", Number(Within(0.0, 1000.0)),
        "Radius beyond which rows widen in proportion to r; 0 is never";
    grid.refinement, "", Count(1, 64), "Divides every cell and the time step, over the same box";
    grid.riding, "", Flag(), "Make each row as wide as the mean wind travels in one step";
    grid.riding_speed_kms, "km/s", Number(Within(0.0, 1e5)),
        "Speed of the mean wind at 2 R*, which sets the step; ldi-init finds it if it is 0";
    grid.riding_beta, "", Number(Within(0.0, 5.0)),
        "Exponent β of the mean wind's speed; ldi-init finds it if it is 0";
    grid.turning, "", Flag(), "Move the box along y with the star's surface";

    boundary.base_density_gcm3, "g/cm³", Number(Within(1e-19, 1e-3)),
        "Density below the grid; scaled to the star if left out";
    boundary.perturbation, "", Word(), "Perturbation of the base density";
    boundary.amplitude, "", Number(Within(0.0, 1.0)),
        "Relative density amplitude: a wave's peak (below 1), or the rms of turbulence";
    boundary.period_ks, "ks", Number(Within(1e-6, 1e9)), "Period of the perturbation";
    boundary.wavelength_rstar, "R*", Number(NotNegative),
        "Lateral wavelength of a wave, or the shortest of turbulence; 0 moves the whole base together";
    boundary.seed, "", Seed(), "Random seed of the turbulence or the stirring";
    boundary.absorber, "", Flag(), "Damp oscillations in the lowest five scale heights";
    boundary.photosphere_column, "ρ0 H", Number(Within(0.0, 1e4)),
        "Column of gas that forms the photospheric line; 0 is an electron-scattering depth of 1";
    boundary.floor_scale, "", Number(Within(1e-4, 100.0)), "Factor on the density floor";
    boundary.stirring, "", Flag(), "Stir a layer above the base, as a turbulent photosphere";
    boundary.stirring_length_rstar, "R*", Number(Within(0.0, 10.0)),
        "Typical lateral wavelength of the stirring; no observation fixes it";

    init.force, "", Word(), "Sobolev force of the smooth wind";
    init.cutoff, "", Flag(), "Apply q_max in the Sobolev force too";
    init.noise, "", Number(Below(0.0, 1.0)),
        "Relative amplitude of the density noise that breaks the lateral symmetry";
    init.seed, "", Seed(), "Random seed of the noise";
    init.settle_ks, "ks", Number(Within(0.0, 1e9)), "Time for which the 1D wind settles before the run";

    radiation.rays, "", RaySet(), "Rays of the line force";
    radiation.kernel, "", Word(),
        "Force kernel; the reference one is slow, and serves to check the fast one";
    radiation.force_scale, "", Number(Within(0.0, 100.0)), "Factor on the whole line force";
    radiation.lateral_drag, "", Number(Within(0.0, 100.0)),
        "Factor on the diffuse lateral force; 1 is as the paper prints it";
    radiation.limb_darkening, "", Flag(), "Limb-darken the scattered light's source function";
    radiation.sampling, "", Word(), "How a ray samples the gas between two cell centres";
    radiation.frequency_step, "Doppler widths", Number(Positive),
        "Spacing of the frequencies: 0.3333 (24 bins around each cell) or 0.8 (8 bins, faster)";
    radiation.scattered_rays, "", Count(2, 16),
        "Rays for the scattered light of disk-diffuse: an even number in 2D, which 3D doubles";
    radiation.density_cap_gcm3, "g/cm³", Number(Within(0.0, 1.0)),
        "The line force treats denser gas as if it had this density; 0 is no cap";

    time.end_ks, "ks", Number(Within(0.0, 1e9)), "End of the run";
    time.max_step_s, "s", Number(Positive), "Longest time step on the fixed grid";
    time.courant, "", Number(Within(1e-4, 0.9)), "Courant number on the fixed grid";

    output.snapshot_every_ks, "ks", Number(Positive), "Model time between snapshots";
    output.checkpoint_every_min, "min", Number(Positive), "Wall-clock time between checkpoints";
    output.forces, "", Flag(), "Also store the line force in snapshots";
    output.bursts, "", Bursts(), "Extra, closely spaced snapshots; [] for none";
};

impl Config {
    #[doc(hidden)]
    pub const KEYS: &[Key] = KEYS;
}

pub(super) fn key_named(name: &str) -> Option<&'static Key> {
    KEYS.iter().find(|key| key.name == name)
}

/// The part of `table.key` before the dot.
pub(super) fn table_of(name: &str) -> &str {
    name.split_once('.').map_or(name, |(table, _)| table)
}

/// The names of the tables, in order.
pub(super) fn tables() -> Vec<&'static str> {
    let mut tables: Vec<&str> = KEYS.iter().map(|key| key.table).collect();
    tables.dedup();
    tables
}

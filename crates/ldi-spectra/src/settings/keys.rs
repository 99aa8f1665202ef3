//! The one table of keys. Reading, listing, the summary and the manual all follow it.

use ldi_model::config::Allowed::{self, Above, Positive, Within};
use ldi_model::config::Slot::{Count, Number, Optional, Seed, Word};
use ldi_model::config::{Key, apply_sets};

use super::tables::Settings;

const WIDTH_KMS: Allowed = Within(0.01, 1e4);
const TEMPERATURE_K: Allowed = Within(1e3, 1e7);

const KEYS: &[Key<Settings>] = ldi_model::keys! {
    sphere.seed, "", Seed(), "Seed of the patches";
    sphere.views, "", Count(1, 1000), "Independent draws of the patches; one gives no errors";
    sphere.rays, "", Count(8, 10_000_000), "Rays in each view; spherical winds and blocks use a fifth, but at least 800";
    sphere.patch_deg, "deg", Optional(Within(0.01, 180.0)),
        "Height of a patch; 3 in 1D and 0.5 in 2D if left out. In 3D the box sets it";
    sphere.map_rstar, "R*", Number(Within(0.1, 100.0)), "Radius at which the box keeps its lateral size";
    sphere.memory_gb, "GB", Number(Positive), "Memory for the snapshots, at 12 to 24 bytes a cell; a longer window is thinned out";
    sphere.inclination_deg, "deg", Number(Within(0.0, 180.0)), "Angle between the observer and the pole";
    sphere.helium, "", Optional(Within(0.0, 100.0)),
        "Helium atoms for each hydrogen atom; the run's star.helium if left out";
    sphere.smoothing, "", Number(Within(0.0, 1.0)),
        "Reach of the mean wind's radial average, as a share of the height above the star";
    sphere.fit_from_rstar, "R*", Number(Within(1.0, 1e6)), "Radius from which the β law is fitted";
    sphere.outer_rstar, "R*", Number(Above(1.0, 1e6)), "Radius at which the wind ends";
    sphere.beta, "", Optional(Within(0.0, 20.0)), "Exponent of the β law; fitted if left out";
    sphere.v_inf_kms, "km/s", Optional(Within(1.0, 1e5)),
        "Terminal speed; if left out, the β law meets the mean wind in the last cell";
    sphere.outer_clumping, "", Optional(Within(1.0, 1e6)),
        "Clumping factor beyond the box; that of the last cell if left out";

    uv.line, "", Word(), "A doublet by name, which gives uv.rest_angstrom and uv.doublet_kms";
    uv.rest_angstrom, "Å", Optional(Positive), "Wavelength in vacuum, for the wavelength column";
    uv.kappa0, "", Number(Within(0.0, 1e9)), "Line strength κ0; about 1 is unsaturated, and 100 saturated";
    uv.doublet_kms, "km/s", Optional(Within(0.0, 1e5)),
        "Distance of the red component; 0 is a singlet, and the default without uv.line";
    uv.doublet_ratio, "", Number(Within(0.0, 100.0)), "Strength of the red component over the blue one";
    uv.doppler_kms, "km/s", Number(WIDTH_KMS), "Doppler width";
    uv.step_kms, "km/s", Number(WIDTH_KMS), "Distance between rows";

    halpha.temperature_k, "K", Optional(TEMPERATURE_K), "Temperature of the gas; 0.75 T_eff if left out";
    halpha.radiation_k, "K", Optional(TEMPERATURE_K),
        "Radiation temperature of the continuum; 0.77 T_eff if left out";
    halpha.doppler_kms, "km/s", Optional(WIDTH_KMS), "Doppler width; hydrogen's thermal speed if left out";
    halpha.step_kms, "km/s", Number(WIDTH_KMS), "Distance between rows";

    xray.rest_angstrom, "Å", Optional(Positive), "Wavelength in vacuum, for the wavelength column";
    xray.opacity_cm2g, "cm²/g", Number(Within(0.0, 1e9)), "Continuum opacity κ of the cool wind";
    xray.onset_rstar, "R*", Number(Within(1.0, 1e6)), "Radius from which the wind emits X-rays";
    xray.q, "", Number(Within(-10.0, 10.0)), "The hot gas's share falls as r to the power −q";
    xray.porosity_rstar, "R*", Number(Within(0.0, 1e3)), "Porosity length of the porous wind";
    xray.doppler_kms, "km/s", Number(WIDTH_KMS), "Doppler width";
    xray.step_kms, "km/s", Number(WIDTH_KMS), "Distance between rows";

    orbit.radius_rstar, "R*", Number(Above(1.0, 1e6)), "Radius of the neutron star's orbit";
    orbit.mass_msun, "M☉", Number(Above(0.0, 1e4)), "Mass of the neutron star";
    orbit.samples, "", Count(1, 1_000_000), "Rows over one orbit";
};

impl Settings {
    pub const KEYS: &[Key<Self>] = KEYS;

    /// The defaults, changed by each `table.key=value` in turn. The error has a line for each fault.
    pub fn from_sets(sets: &[String]) -> Result<Self, Vec<String>> {
        let mut settings = Self::default();
        let faults = apply_sets(&mut settings, KEYS, sets, "ldi-observe --list-settings");
        if faults.is_empty() { Ok(settings) } else { Err(faults) }
    }

    /// Two lines for each key: its default and range, and what it means.
    pub fn listing() -> String {
        let mut defaults = Self::default();
        let entry = |key: &Key<Self>| {
            let slot = (key.slot)(&mut defaults);
            let default = match &slot {
                Optional(..) | Word(_) => String::new(),
                _ => format!(" = {}", slot.to_toml()),
            };
            format!("{}{default} ({})\n    {}", key.name, slot.allowed(), key.about)
        };
        KEYS.iter().map(entry).collect::<Vec<_>>().join("\n")
    }
}

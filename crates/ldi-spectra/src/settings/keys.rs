//! The one table of keys. Reading, listing, the summary and the manual all follow it.

use ldi_model::config::Allowed::{self, Above, Positive, Within};
use ldi_model::config::Slot::{Count, Flag, Number, Optional, Seed, Word};
use ldi_model::config::{Key, apply_sets};

use super::tables::Settings;

const WIDTH_KMS: Allowed = Within(0.01, 1e4);
const TEMPERATURE_K: Allowed = Within(1e3, 1e7);

const KEYS: &[Key<Settings>] = ldi_model::keys! {
    sphere.seed, "", Seed(), "Random seed of the patches";
    sphere.views, "", Count(1, 1000), "Independent random draws of the patches; with one, there are no errors";
    sphere.rays, "", Count(8, 10_000_000), "Rays through the structured wind in each view";
    sphere.patch_deg, "deg", Optional(Within(0.01, 180.0)),
        "Height of a patch; 3 in 1D and 0.5 in 2D if left out. In 3D the box sets it";
    sphere.map_rstar, "R*", Number(Within(0.1, 100.0)), "Radius at which the box keeps its lateral size";
    sphere.memory_gb, "GB", Number(Positive), "Memory for the snapshots, at 12 to 24 bytes a cell; a longer window is thinned out";
    sphere.inclination_deg, "deg", Number(Within(0.0, 180.0)), "Angle between the observer and the pole";
    sphere.helium, "", Optional(Within(0.0, 100.0)),
        "Helium atoms for each hydrogen atom; the run's star.helium if left out";
    sphere.smoothing, "", Number(Within(0.0, 1.0)),
        "Half width of the mean wind's radial average, as a fraction of the height above the star";
    sphere.fit_from_rstar, "R*", Optional(Within(1.0, 1e6)),
        "Radius from which the β law is fitted; if left out, 1.5 above a stirred layer, and otherwise 1.2";
    sphere.inner_rstar, "R*", Optional(Within(1.0, 1e6)),
        "Radius at which the wind begins; if left out, the top of the stirred layer, or else 1";
    sphere.outer_rstar, "R*", Number(Above(1.0, 1e6)), "Radius at which the wind ends";
    sphere.outer_structure, "", Flag(), "Carry the box's structure outward; with false, the wind beyond the box is smooth";
    sphere.beta, "", Optional(Within(0.0, 20.0)), "Exponent of the β law; fitted if left out";
    sphere.v_inf_kms, "km/s", Optional(Within(1.0, 1e5)),
        "Terminal speed; if left out, the β law meets the mean wind in the last cell";
    sphere.outer_clumping, "", Optional(Within(1.0, 1e6)),
        "Clumping factor beyond the box; that of the last cell if left out";
    sphere.velocity_range, "v∞", Number(Within(1.3, 10.0)), "Doppler shift to which a profile's rows reach on each side of the line";

    uv.line, "", Word(), "A doublet by name, which gives the wavelengths and the atomic data; --line sets it";
    uv.rest_angstrom, "Å", Optional(Positive), "Wavelength in vacuum, for the wavelength column";
    uv.ion_fraction, "", Optional(Within(0.0, 1.0)),
        "Fraction of the element that is in the named line's ion; it gives the line its real strength";
    uv.abundance, "dex", Optional(Within(0.0, 13.0)),
        "12 + log of the element's atoms for each hydrogen atom; solar times star.metallicity if left out";
    uv.kappa0, "", Optional(Within(0.0, 1e9)),
        "Line strength κ0, in place of uv.ion_fraction; 100 is saturated. It is 1 if both are left out";
    uv.doublet_kms, "km/s", Optional(Within(0.0, 1e5)),
        "Doppler shift of the red component; 0 is a singlet, and the default without uv.line";
    uv.doublet_ratio, "", Number(Within(0.0, 100.0)), "Strength of the red component over the blue one";
    uv.doppler_kms, "km/s", Number(WIDTH_KMS), "Doppler width";
    uv.step_kms, "km/s", Number(WIDTH_KMS), "Velocity step between rows";

    halpha.temperature_k, "K", Optional(TEMPERATURE_K), "Temperature of the gas; 0.75 T_eff if left out";
    halpha.radiation_k, "K", Optional(TEMPERATURE_K),
        "Radiation temperature of the continuum; 0.77 T_eff if left out";
    halpha.doppler_kms, "km/s", Optional(WIDTH_KMS), "Doppler width; hydrogen's thermal speed if left out";
    halpha.step_kms, "km/s", Number(WIDTH_KMS), "Velocity step between rows";

    xray.rest_angstrom, "Å", Optional(Positive), "Wavelength in vacuum, for the wavelength column";
    xray.opacity_cm2g, "cm²/g", Number(Within(0.0, 1e9)), "Continuum opacity κ of the cool wind";
    xray.onset_rstar, "R*", Number(Within(1.0, 1e6)), "Radius from which the wind emits X-rays";
    xray.q, "", Number(Within(-10.0, 10.0)), "The emitting fraction of the gas falls as r to the power −q";
    xray.porosity_rstar, "R*", Number(Within(0.0, 1e3)), "Porosity length of the porous wind";
    xray.doppler_kms, "km/s", Number(WIDTH_KMS), "Doppler width";
    xray.step_kms, "km/s", Number(WIDTH_KMS), "Velocity step between rows";

    orbit.radius_rstar, "R*", Number(Above(1.0, 1e6)), "Radius of the neutron star's orbit";
    orbit.mass_msun, "M☉", Number(Above(0.0, 1e4)), "Mass of the neutron star";
    orbit.samples, "", Count(1, 1_000_000), "Rows over one orbit";

    broadening.vsini_kms, "km/s", Number(Within(0.0, 3e3)), "Projected rotation speed v sin i";
    broadening.limb_darkening, "", Number(Within(0.0, 1.0)), "Linear limb-darkening coefficient ε of the rotational profile";
    broadening.v_macro_kms, "km/s", Number(Within(0.0, 3e3)), "Radial-tangential macroturbulence ζ";
    broadening.resolving_power, "", Optional(Within(30.0, 1e9)), "λ/Δλ of the instrument, for a Gaussian whose FWHM is Δλ; unlimited if left out";
    broadening.radial_velocity_kms, "km/s", Number(Within(-3e4, 3e4)), "Radial velocity of the star, positive if it recedes";

    spectrum.unit, "", Word(), "Unit of the wavelengths or velocities in the file of --spectrum";
    spectrum.medium, "", Word(), "Whether that file has wavelengths in air or in vacuum";
    spectrum.normalize, "", Word(), "Divide that file's flux by a straight continuum; auto does so if the flux is far from 1";
    photosphere.unit, "", Word(), "As spectrum.unit, for the file of --photosphere";
    photosphere.medium, "", Word(), "As spectrum.medium, for the file of --photosphere";
    photosphere.normalize, "", Word(), "As spectrum.normalize, for the file of --photosphere";

    series.epochs, "", Count(2, 10_000), "Most epochs of a time series; each advances by one snapshot";
    series.rays, "", Count(8, 10_000_000), "Rays at each epoch; too few add noise to the variability";
};

impl Settings {
    pub const KEYS: &[Key<Self>] = KEYS;

    /// Applies each `table.key=value` in turn to the defaults. On failure, returns a message for each
    /// fault.
    pub fn from_sets(sets: &[String]) -> Result<Self, Vec<String>> {
        let mut settings = Self::default();
        let mut faults = apply_sets(&mut settings, KEYS, sets, "ldi-observe --list-settings");
        if faults.is_empty() {
            faults.extend(settings.uv.conflict().map(String::from));
        }
        if faults.is_empty() { Ok(settings) } else { Err(faults) }
    }

    /// Two lines for each key: its default and range, and what it means.
    pub fn listing() -> String {
        let mut defaults = Self::default();
        let entry = |key: &Key<Self>| {
            let slot = (key.slot)(&mut defaults);
            let default = match &slot {
                Optional(..) => String::new(),
                Word(word) if word.name().is_empty() => String::new(),
                _ => format!(" = {}", slot.to_toml()),
            };
            format!("{}{default} ({})\n    {}", key.name, slot.allowed(), key.about)
        };
        KEYS.iter().map(entry).collect::<Vec<_>>().join("\n")
    }
}

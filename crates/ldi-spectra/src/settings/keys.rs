//! The one table of keys. Reading, listing, the summary and the test of the manual all follow it.

use ldi_model::config::Allowed::{self, Above, Positive, Within};
use ldi_model::config::Setting;

use super::named_lines::{NAMED_LINES, NamedLine};
use super::tables::Settings;
use Slot::{Count, Line, Number, Optional};

/// A field, with what it may hold.
enum Slot<'a> {
    Number(&'a mut f64, Allowed),
    Optional(&'a mut Option<f64>, Allowed),
    /// With the least and the most.
    Count(&'a mut u64, u64, u64),
    Line(&'a mut Option<NamedLine>),
}

struct Key {
    name: &'static str,
    about: &'static str,
    slot: fn(&mut Settings) -> Slot<'_>,
}

/// Takes each key's name from its field, so that the two cannot differ.
macro_rules! keys {
    ($($table:ident.$field:ident, $kind:ident($($limit:expr),*), $about:literal;)+) => {
        &[$(Key {
            name: concat!(stringify!($table), ".", stringify!($field)),
            about: $about,
            slot: |settings| $kind(&mut settings.$table.$field, $($limit),*),
        }),+]
    };
}

const WIDTH_KMS: Allowed = Within(0.01, 1e4);
const TEMPERATURE_K: Allowed = Within(1e3, 1e7);

const KEYS: &[Key] = keys! {
    sphere.seed, Count(0, i64::MAX as u64), "Seed of the patches";
    sphere.views, Count(1, 1000), "Independent draws of the patches, which give the errors";
    sphere.rays, Count(8, 10_000_000), "Rays in each view";
    sphere.patch_deg, Optional(Within(0.01, 180.0)),
        "Height of a patch; 3 in 1D and 0.5 in 2D if left out. In 3D the box sets it";
    sphere.map_rstar, Number(Within(0.1, 100.0)), "Radius at which the box keeps its lateral size";
    sphere.memory_gb, Number(Positive), "Memory for the snapshots; a longer window is thinned out";
    sphere.inclination_deg, Number(Within(0.0, 180.0)), "Angle between the observer and the pole";
    sphere.helium, Optional(Within(0.0, 100.0)),
        "Helium atoms for each hydrogen atom; the run's star.helium if left out";
    sphere.smoothing, Number(Within(0.0, 1.0)),
        "Reach of the mean wind's radial average, as a share of the height above the star";
    sphere.fit_from_rstar, Number(Within(1.0, 1e6)), "Radius from which the β law is fitted";
    sphere.outer_rstar, Number(Above(1.0, 1e6)), "Radius at which the wind ends";
    sphere.beta, Optional(Within(0.0, 20.0)), "Exponent of the β law; fitted if left out";
    sphere.v_inf_kms, Optional(Within(1.0, 1e5)),
        "Terminal speed; if left out, the β law meets the mean wind in the last cell";
    sphere.outer_clumping, Optional(Within(1.0, 1e6)),
        "Clumping factor beyond the box; that of the last cell if left out";

    uv.line, Line(), "A doublet by name, which gives uv.rest_angstrom and uv.doublet_kms";
    uv.rest_angstrom, Optional(Positive), "Wavelength of the line, for the wavelength column";
    uv.kappa0, Number(Within(0.0, 1e9)), "Line strength κ0";
    uv.doublet_kms, Optional(Within(0.0, 1e5)),
        "Distance of the red component; 0 is a singlet, and the default without uv.line";
    uv.doublet_ratio, Number(Within(0.0, 100.0)), "Strength of the red component over the blue one";
    uv.doppler_kms, Number(WIDTH_KMS), "Doppler width";
    uv.step_kms, Number(WIDTH_KMS), "Distance between rows";

    halpha.temperature_k, Optional(TEMPERATURE_K), "Temperature of the gas; 0.75 T_eff if left out";
    halpha.radiation_k, Optional(TEMPERATURE_K),
        "Radiation temperature of the continuum; 0.77 T_eff if left out";
    halpha.doppler_kms, Optional(WIDTH_KMS), "Doppler width; hydrogen's thermal speed if left out";
    halpha.step_kms, Number(WIDTH_KMS), "Distance between rows";

    xray.rest_angstrom, Optional(Positive), "Wavelength of the line, for the wavelength column";
    xray.opacity_cm2g, Number(Within(0.0, 1e9)), "Continuum opacity κ of the cool wind";
    xray.onset_rstar, Number(Within(1.0, 1e6)), "Radius from which the wind emits X-rays";
    xray.q, Number(Within(-10.0, 10.0)), "The hot gas's share falls as r to the power −q";
    xray.porosity_rstar, Number(Within(0.0, 1e3)), "Porosity length of the porous wind";
    xray.doppler_kms, Number(WIDTH_KMS), "Doppler width";
    xray.step_kms, Number(WIDTH_KMS), "Distance between rows";

    orbit.radius_rstar, Number(Above(1.0, 1e6)), "Radius of the neutron star's orbit";
    orbit.mass_msun, Number(Above(0.0, 1e4)), "Mass of the neutron star";
    orbit.samples, Count(1, 1_000_000), "Rows over one orbit";
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SettingValue {
    Number(f64),
    Whole(u64),
    Word(&'static str),
}

impl Slot<'_> {
    fn read(self, setting: &Setting) -> Result<(), String> {
        match self {
            Number(field, allowed) => *field = setting.number(allowed)?,
            Optional(field, allowed) => *field = Some(setting.number(allowed)?),
            Count(field, least, most) => *field = setting.whole(least, most)?,
            Line(field) => {
                // A name with a space needs quotes in a shell, so other spellings are taken too.
                let spelled = |gap: &str| {
                    let names = NAMED_LINES.map(|line| line.name.replace(' ', gap));
                    setting.choice(&names.each_ref().map(String::as_str))
                };
                let other = ["", "_", "-"].into_iter().find_map(|gap| spelled(gap).ok());
                *field = Some(NAMED_LINES[other.map_or_else(|| spelled(" "), Ok)?]);
            }
        }
        Ok(())
    }

    fn value(&self) -> Option<SettingValue> {
        match self {
            Number(field, _) => Some(SettingValue::Number(**field)),
            Optional(field, _) => field.map(SettingValue::Number),
            Count(field, ..) => Some(SettingValue::Whole(**field)),
            Line(field) => field.map(|line| SettingValue::Word(line.name)),
        }
    }

    /// The value, and what else it may be.
    fn describe(&self) -> String {
        match self {
            Number(field, allowed) => format!(" = {field} ({allowed})"),
            Optional(_, allowed) => format!(" ({allowed})"),
            Count(field, least, most) => format!(" = {field} (from {least} to {most})"),
            Line(_) => format!(" ({})", NAMED_LINES.map(|line| line.name).join(", ")),
        }
    }
}

impl Settings {
    /// The defaults, changed by each `table.key=value` in turn. The error has a line for each fault.
    pub fn from_sets(sets: &[String]) -> Result<Self, Vec<String>> {
        let names: Vec<_> = KEYS.iter().map(|key| key.name).collect();
        let mut settings = Self::default();
        let mut apply = |set: &str| {
            let setting = Setting::parse(set, &names, "ldi-observe --list-settings")?;
            (KEYS[setting.key].slot)(&mut settings).read(&setting)
        };
        let faults: Vec<_> = sets.iter().filter_map(|set| apply(set).err()).collect();
        if faults.is_empty() { Ok(settings) } else { Err(faults) }
    }

    /// Each `table.key` that has a value.
    pub fn values(mut self) -> impl Iterator<Item = (&'static str, SettingValue)> {
        KEYS.iter().filter_map(move |key| Some((key.name, (key.slot)(&mut self).value()?)))
    }

    /// Two lines for each key: its default and range, and what it means.
    pub fn listing() -> String {
        let mut defaults = Self::default();
        let entry = |key: &Key| {
            format!("{}{}\n    {}", key.name, (key.slot)(&mut defaults).describe(), key.about)
        };
        KEYS.iter().map(entry).collect::<Vec<_>>().join("\n")
    }
}

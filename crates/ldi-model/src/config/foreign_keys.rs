//! Messages for parameters of catalogues and atmosphere codes that ldi lacks, or calls by another name.
//!
//! The nearest spelling would mislead for these: `vsini_kms` is two letters from `v_inf_kms`.

use super::errors::excerpt;
use super::setting::without_unit;

/// The spellings, in lower case and without separators or a unit, and what to do instead.
const FOREIGN_KEYS: &[(&[&str], &str)] = &[
    (
        &["vsini", "vesini", "vrotsini"],
        "v sin i only broadens a spectrum, so give it to ldi-observe as broadening.vsini_kms. To \
         rotate the wind itself, give the equatorial speed as star.rotation_kms",
    ),
    (&["vrot", "veq", "ve"], "the equatorial speed is star.rotation_kms"),
    (&["vinfty", "vterm", "vterminal"], "the terminal speed is star.v_inf_kms"),
    (&["vmac", "macroturbulence"], "the macroturbulent speed is star.v_macro_kms"),
    (
        &["vmic", "vmicro", "vturb", "microturbulence"],
        "the model has no microturbulence; the observed macroturbulence is star.v_macro_kms",
    ),
    (&["vesc", "vescape"], "the escape speed follows from the star's mass, radius and Γe"),
    (
        &["vrad", "rv", "inclination", "distance"],
        "the wind does not depend on the observer; `ldi-observe --help` has the observer's settings",
    ),
    (&["beta"], "the exponent of the velocity law is a result of the run, which ldi-analyze fits"),
    (
        &["fcl", "clumping", "fvel", "fic", "fvol"],
        "the clumping is a result of the run, which ldi-analyze measures",
    ),
    (&["logl", "loglum", "logluminosity"], "give L/L☉ itself, as star.luminosity_lsun"),
    (&["logmdot"], "give Ṁ itself, in M☉/yr, as star.mdot_msun_yr"),
    (&["logteff", "logt"], "give T_eff itself, in K, as star.teff_k"),
    (&["z", "feh", "logz"], "give Z/Z☉ itself, as star.metallicity"),
];

/// The whole message for an unknown key that names one of these parameters.
pub(super) fn explain_foreign_key(name: &str) -> Option<String> {
    let field = name.rsplit('.').next()?.to_lowercase();
    let spelling = without_unit(&field).replace(['_', '-', ' '], "");
    let (_, cure) = FOREIGN_KEYS.iter().find(|(spellings, _)| spellings.contains(&&*spelling))?;
    Some(format!("unknown key {}: {cure}", excerpt(name)))
}

//! Slips: numbers that were probably meant in another unit or convention, such as log L for L.
//!
//! A valid model with a slip gets a warning. If the model is refused, the error names the slip as the
//! likely cause. No number is ever converted.

use std::ops::RangeInclusive;

use super::number::{brief, number_text};
use crate::units::{MSUN_PER_YEAR, SOLAR_GM, SOLAR_LUMINOSITY, SOLAR_RADIUS};

/// The Sun's mass fraction of metals, and its 12 + log(O/H) (Asplund et al. 2009, rounded).
const SOLAR_METALS: f64 = 0.014;
const SOLAR_OXYGEN: f64 = 8.69;
/// Newton's constant, in cgs.
const GRAVITATION: f64 = 6.674e-8;

/// The key, the suspect values, what they may be, and the value that the key then needs.
type Slip = (&'static str, RangeInclusive<f64>, &'static str, fn(f64) -> f64);

#[rustfmt::skip]
const SLIPS: &[Slip] = &[
    ("star.luminosity_lsun", 1.0..=8.0, "log L", power),
    ("star.luminosity_lsun", 35.0..=42.0, "log L in erg/s", |x| power(x) / SOLAR_LUMINOSITY),
    ("star.luminosity_lsun", 1e28..=1e34, "in W", |x| 1e7 * x / SOLAR_LUMINOSITY),
    ("star.luminosity_lsun", 1e35..=1e42, "in erg/s", |x| x / SOLAR_LUMINOSITY),
    ("star.mass_msun", 1e30..=9e32, "in kg", |x| 1e3 * x * GRAVITATION / SOLAR_GM),
    ("star.mass_msun", 1e33..=1e36, "in g", |x| x * GRAVITATION / SOLAR_GM),
    ("star.radius_rsun", 5e5..=5e8, "in km", |x| 1e5 * x / SOLAR_RADIUS),
    ("star.radius_rsun", 5e8..=1e11, "in m", |x| 1e2 * x / SOLAR_RADIUS),
    ("star.radius_rsun", 1e11..=1e14, "in cm", |x| x / SOLAR_RADIUS),
    ("star.teff_k", 3.7..=5.3, "log T_eff", power),
    ("star.teff_k", 5.3..=200.0, "in kK", |x| 1e3 * x),
    ("star.log_g", -1.0..=2.6, "for g in m/s²", |x| x + 2.0),
    ("star.log_g", 10.0..=1e6, "g itself, in cm/s²", f64::log10),
    ("star.eddington_factor", 1.5..=99.0, "in per cent", per_cent),
    ("star.sound_speed_kms", 1e3..=1e5, "in m/s", |x| x / 1e3),
    ("star.sound_speed_kms", 1e5..=1e7, "in cm/s", |x| x / 1e5),
    ("star.helium", -2.0..=-0.01, "log(He/H)", power),
    ("star.helium", 0.24..=0.3, "the mass fraction Y", |y| y / (4.0 * (1.0 - y))),
    ("star.helium", 10.7..=11.5, "12 + log(He/H)", |x| power(x - 12.0)),
    ("star.helium", 2.0..=100.0, "in per cent", per_cent),
    ("star.metallicity", -4.0..=0.0, "log(Z/Z☉)", power),
    ("star.metallicity", 1e-4..=0.04, "the mass fraction Z", |z| z / SOLAR_METALS),
    ("star.metallicity", 6.5..=9.3, "12 + log(O/H)", |x| power(x - SOLAR_OXYGEN)),
    ("star.metallicity", 5.0..=300.0, "in per cent of the Sun's", per_cent),
    ("star.mdot_msun_yr", -14.0..=-3.0, "log Ṁ", power),
    ("star.mdot_msun_yr", 1e-3..=100.0, "in 1e-6 M☉/yr", |x| 1e-6 * x),
    ("star.mdot_msun_yr", 1e13..=1e23, "in g/s", |x| x / MSUN_PER_YEAR),
    ("star.v_inf_kms", 0.1..=6.0, "in 1000 km/s", |x| 1e3 * x),
    ("star.v_inf_kms", -6e3..=-50.0, "a blueshift", f64::abs),
    ("star.v_inf_kms", 5e4..=6e6, "in m/s", |x| x / 1e3),
    ("star.v_inf_kms", 6e6..=1e9, "in cm/s", |x| x / 1e5),
    ("lines.alpha", 10.0..=99.0, "in per cent", per_cent),
    ("boundary.base_density_gcm3", -19.0..=-3.0, "log ρ", power),
    ("boundary.amplitude", 2.0..=100.0, "in per cent", per_cent),
    ("boundary.period_ks", 2e3..=1e6, "in s", |x| x / 1e3),
];

fn power(exponent: f64) -> f64 {
    10f64.powf(exponent)
}

fn per_cent(value: f64) -> f64 {
    value / 100.0
}

/// If `value` looks like a slip for `key`, returns a hint: what was probably meant, and what to write.
pub(super) fn slip(key: &str, value: f64) -> Option<String> {
    let (.., meant, convert) =
        SLIPS.iter().find(|slip| slip.0 == key && slip.1.contains(&value))?;
    Some(format!("if {key} = {} is {meant}, write {}", number_text(value), brief(convert(value))))
}

//! Derives a star's L, M and R from any sufficient subset of L, M, R, T_eff and log g.

use super::checks::Conflict;
use super::number::{brief, rounded};
use super::tables::Star;

const LUMINOSITY: &str = "star.luminosity_lsun";
const MASS: &str = "star.mass_msun";
const RADIUS: &str = "star.radius_rsun";
const TEFF: &str = "star.teff_k";
const LOG_G: &str = "star.log_g";

/// Catalogues round their values, so redundant ones may disagree by this much, in dex.
const ROUNDING_DEX: f64 = 0.05;
const COOLEST_K: f64 = 5000.0;

/// Fills in L, M and R where they are not given, from L = 4πR²σT_eff⁴ and g = GM/R². Returns each such
/// key with the words that say what it followed from.
pub(super) fn complete(
    star: &mut Star,
    is_given: impl Fn(&str) -> bool,
) -> Result<Vec<(&'static str, &'static str)>, Conflict> {
    let (has_teff, has_log_g) = (star.teff_k > 0.0, star.log_g > 0.0);
    let mut derived = Vec::new();
    if !has_teff && !has_log_g {
        return Ok(derived);
    }
    if has_teff && star.teff_k < COOLEST_K {
        let message =
            format!("{TEFF} = {} is no hot star; give it in K, such as 36000", star.teff_k);
        return Err(Conflict { keys: &[TEFF], message });
    }
    let missing = |what: &str, cure: &str| Conflict {
        keys: &[LUMINOSITY, MASS, RADIUS, TEFF, LOG_G],
        message: format!("the star's {what} does not follow from what is given; add {cure}"),
    };
    if !is_given(RADIUS) {
        let (squared, source) = if has_teff && is_given(LUMINOSITY) {
            (star.luminosity_lsun / star.given_flux(), "star.luminosity_lsun and star.teff_k")
        } else if has_log_g && is_given(MASS) {
            (star.mass_msun / star.given_gravity(), "star.mass_msun and star.log_g")
        } else {
            let cure = format!("{RADIUS}, or {LUMINOSITY} with {TEFF}, or {MASS} with {LOG_G}");
            return Err(missing("radius", &cure));
        };
        star.radius_rsun = rounded(squared.sqrt(), 6);
        derived.push((RADIUS, source));
    }
    let area = star.radius_rsun.powi(2);
    let (luminosity, mass) = (area * star.given_flux(), area * star.given_gravity());
    match (is_given(LUMINOSITY), has_teff) {
        (false, false) => return Err(missing("luminosity", &format!("{TEFF} or {LUMINOSITY}"))),
        (false, true) => {
            star.luminosity_lsun = rounded(luminosity, 6);
            derived.push((LUMINOSITY, "star.teff_k and the radius"));
        }
        (true, true) => {
            agree(star, &[LUMINOSITY, TEFF, RADIUS], star.luminosity_lsun, star.teff_k, luminosity)?
        }
        (true, false) => {}
    }
    match (is_given(MASS), has_log_g) {
        (false, false) => return Err(missing("mass", &format!("{LOG_G} or {MASS}"))),
        (false, true) => {
            star.mass_msun = rounded(mass, 6);
            derived.push((MASS, "star.log_g and the radius"));
        }
        (true, true) => agree(star, &[MASS, LOG_G, RADIUS], star.mass_msun, star.log_g, mass)?,
        (true, false) => {}
    }
    Ok(derived)
}

/// Checks that `keys[0]`, given as `stated`, agrees with the value `implied` by the radius and by
/// `keys[1]`, which is `other`.
fn agree(
    star: &Star,
    keys: &'static [&'static str],
    stated: f64,
    other: f64,
    implied: f64,
) -> Result<(), Conflict> {
    if (stated / implied).log10().abs() <= ROUNDING_DEX {
        return Ok(());
    }
    let message = format!(
        "the star contradicts itself: {} = {other} and a radius of {} R☉ give {} = {}, but it is {}; \
         correct one, or leave one out (the preset `wind` sets none)",
        keys[1],
        brief(star.radius_rsun),
        keys[0],
        brief(implied),
        brief(stated),
    );
    Err(Conflict { keys, message })
}

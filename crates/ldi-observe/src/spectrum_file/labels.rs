//! What the names and units of columns say about a spectrum.

use ldi_spectra::{Medium, Unit};

/// The positions of the columns that are read.
#[derive(Debug, PartialEq)]
pub struct Layout {
    pub axis: usize,
    pub flux: usize,
    pub errors: Option<usize>,
}

impl Layout {
    /// Finds the columns by name, preferring a normalised flux. `None` unless there is an axis and a
    /// flux.
    pub fn named(names: &[String]) -> Option<Self> {
        let has = |column: usize, starts: &[&str]| {
            words(&names[column]).any(|word| starts.iter().any(|start| word.starts_with(start)))
        };
        let is = |column: usize, short: &[&str]| {
            words(&names[column]).next().is_some_and(|word| short.contains(&word.as_str()))
        };
        let is_error = |column| {
            has(column, &["err", "sig", "unc", "noise", "fluxerr", "stdev"]) || is(column, &["e"])
        };
        let values = || (0..names.len()).filter(|&column| !is_error(column));
        let axis = values()
            .find(|&c| has(c, &["wav", "awav", "lam"]) || is(c, &["w", "wl", "λ"]))
            .or_else(|| values().find(|&c| has(c, &["vel", "vrad"]) || is(c, &["v", "rv"])))?;
        let is_normalised = |column| has(column, &["norm", "nflux", "rectif"]);
        let plain = values().find(|&c| c != axis && (has(c, &["flux", "intens"]) || is(c, &["f"])));
        let flux = values().find(|&c| c != axis && is_normalised(c)).or(plain)?;
        // The errors of a flux in physical units do not belong to the normalised flux beside it.
        let has_two_fluxes = values().any(|c| c != axis && c != flux && has(c, &["flux"]));
        let fits = |column| !has_two_fluxes || is_normalised(column) == is_normalised(flux);
        let errors = (0..names.len()).find(|&c| is_error(c) && fits(c) && !has(c, &["wav", "lam"]));
        Some(Self { axis, flux, errors })
    }
}

/// The unit in a label such as `wavelength_nm`, `V (km/s)` or `Angstrom`.
pub fn unit_in(label: &str) -> Unit {
    let unit = |word: String| match word.as_str() {
        "a" | "aa" | "å" | "ang" | "angstrom" | "angstroms" | "ångström" => Some(Unit::Angstrom),
        "nm" | "nanometer" | "nanometers" | "nanometre" | "nanometres" => Some(Unit::Nanometre),
        "km" | "kms" => Some(Unit::Kms),
        _ => None,
    };
    let is_velocity = words(label).any(|word| word.starts_with("vel"));
    words(label).find_map(unit).unwrap_or(if is_velocity { Unit::Kms } else { Unit::Auto })
}

/// The medium in a label such as `wave_vac`. FITS marks air by `AWAV`, or by the UCD `obs.atmos`.
/// Its plain `WAVE` should mean vacuum, but is widely used for air too, and so says nothing.
pub fn medium_in(label: &str) -> Medium {
    let medium = |word: String| match word.as_str() {
        "air" | "awav" | "atmos" => Some(Medium::Air),
        "vac" | "vacuum" => Some(Medium::Vacuum),
        _ => None,
    };
    words(label).find_map(medium).unwrap_or_default()
}

fn words(label: &str) -> impl Iterator<Item = String> {
    label.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

#[test]
fn columns_are_found_by_their_names() {
    let layout = |names: &str| {
        let names: Vec<_> = names.split(' ').map(String::from).collect();
        Layout::named(&names).map(|Layout { axis, flux, errors }| (axis, flux, errors))
    };
    assert_eq!(layout("FLUX ERROR WAVE"), Some((2, 0, Some(1))));
    assert_eq!(layout("wave flux continuum"), Some((0, 1, None)));
    assert_eq!(layout("lambda flux flux_err norm_flux"), Some((0, 3, None)));
    assert_eq!(layout("lambda flux e_flux norm_flux norm_err"), Some((0, 3, Some(4))));
    assert_eq!(layout("v(km/s) normalized error"), Some((0, 1, Some(2))));
    assert_eq!(layout("zeta Pup"), None);
}

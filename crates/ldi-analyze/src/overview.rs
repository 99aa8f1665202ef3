//! The short table on standard output.

use ldi_model::units::KS;
use ldi_stats::{Figure, Missing, Report};

const SHOWN: [&str; 16] = [
    "mdot_msun_yr",
    "v_outer_kms",
    "clumping_at_1_1_rstar",
    "clumping_onset_rstar",
    "clumping_outer",
    "v_r_dispersion_kms",
    "v_y_dispersion_kms",
    "fwhm_lateral_rstar",
    "fwhm_radial_rstar",
    "fwhm_z_rstar",
    "sobolev_length_rstar",
    "clump_mass_g",
    "clump_mass_sobolev_g",
    "porosity_length_rstar",
    "lateral_contrast_base",
    "pattern_speed_base_kms",
];

pub fn text(report: &Report) -> String {
    let [from, to] = report.window_s.map(|time| (time / KS) as f32);
    let [inner, outer] = report.band_rstar.map(|radius| radius.unwrap_or_default());
    let (dimensions, count) = (report.dimensions, report.snapshots);
    let plural = if count == 1 { "" } else { "s" };
    let mut lines = vec![format!(
        "{dimensions}D, {count} snapshot{plural}, {from} to {to} ks, band {inner:.3} to {outer:.3} R*"
    )];
    let figures = SHOWN.iter().filter_map(|&key| report.figures.iter().find(|f| f.key == key));
    let figures = figures.filter(|figure| figure.value != Err(Missing::NoZAxis));
    lines.extend(figures.map(|figure| format!("  {:<24}{}", figure.key, measurement(figure))));
    if let Some(Err(reason)) = report.figures.first().map(|figure| figure.error) {
        lines.push(format!("no uncertainties: {reason}"));
    }
    lines.join("\n")
}

fn measurement(figure: &Figure) -> String {
    match (figure.value, figure.error) {
        (Ok(value), Ok(error)) => format!("{:<11}± {}", rounded(value, 4), rounded(error, 2)),
        (Ok(value), Err(_)) => rounded(value, 4),
        (Err(reason), _) => format!("none: {reason}"),
    }
}

/// To this many significant digits, with an exponent only where it helps.
fn rounded(number: f64, digits: usize) -> String {
    let exponent = number.abs().log10().floor();
    if number == 0.0 {
        "0".into()
    } else if (-4.0..5.0).contains(&exponent) {
        format!("{number:.*}", (digits as f64 - 1.0 - exponent).max(0.0) as usize)
    } else {
        format!("{number:.*e}", digits - 1)
    }
}

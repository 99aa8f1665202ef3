//! The tables of statistics in the report.

use anyhow::Result;

use super::rows::{statistic, table, typeset};
use crate::draw::text::escape;
use crate::input::Summary;

/// A heading, and under it keys of the summary with their names.
type Group = (&'static str, &'static [(&'static str, &'static str)]);

#[rustfmt::skip]
const GROUPS: [Group; 6] = [
    ("The wind", &[
        ("mdot_msun_yr", "mass-loss rate $Ṁ$"),
        ("v_outer_kms", "speed at the outer edge, by volume"),
        ("clumping_outer", "clumping factor $f$_{cl}"),
        ("clumping_peak", "largest $f$_{cl} at any radius"),
        ("clumping_at_1_1_rstar", "$f$_{cl} at 1.1 $R$_{∗}"),
        ("clumping_onset_rstar", "onset of clumping"),
        ("v_r_dispersion_kms", "dispersion of $v$_{r}, by volume"),
        ("v_r_dispersion_mass_weighted_kms", "dispersion of $v$_{r}, by mass"),
        ("v_y_dispersion_kms", "dispersion of $v$_{y}, by volume"),
        ("v_z_dispersion_kms", "dispersion of $v$_{z}, by volume"),
    ]),
    ("Hot gas", &[
        ("xray_luminosity_lbol", "$L$_{X}/$L$_{bol} above 0.5 keV, before absorption"),
        ("xray_onset_rstar", "radius that holds a tenth of it"),
        ("xray_median_rstar", "radius that holds half"),
        ("xray_temperature_k", "mean temperature of its sources"),
        ("shocks_per_parcel", "shocks beyond 1 MK for each parcel"),
        ("shock_slope", "power of $T$ by which they fall to 10 MK"),
        ("radiated_share", "share of the lines' work that is radiated"),
        ("energy_balance", "energy accounted for, over that work"),
    ]),
    ("The base", &[
        ("layer_requested_dispersion_kms", "stirred layer: requested dispersion, $v$_{macro}/2"),
        ("layer_radial_dispersion_kms", "stirred layer: radial dispersion, by volume"),
        ("layer_lateral_dispersion_kms", "stirred layer: lateral dispersion, by volume"),
        ("layer_top_rstar", "stirred layer: top"),
        ("base_mach", "Mach number of the first cell"),
        ("base_mach_scatter", "its scatter among cells"),
        ("seed_amplitude", "density fluctuation that reaches the wind"),
        ("seed_rstar", "radius where that is measured"),
    ]),
    ("Shells and clumps (a width of a few cells is set by the grid)", &[
        ("shell_variance_share", "share of the variance that is in shells"),
        ("width_without_shells_lateral_rstar", "width along $y$, without shells"),
        ("width_without_shells_lateral_cells", "the same in cells"),
        ("width_without_shells_z_rstar", "width along $z$, without shells"),
        ("width_without_shells_z_cells", "the same in cells"),
        ("width_without_shells_radial_rstar", "radial width, without shells"),
        ("width_without_shells_radial_cells", "the same in cells"),
        ("width_at_half_radial_rstar", "radial width, with shells"),
        ("width_at_half_radial_cells", "the same in cells"),
        ("clump_mass_without_fit_g", "clump mass from the widths"),
        ("median_wavelength_rstar", "median wavelength of the lateral power"),
        ("porosity_length_column_rstar", "porosity length from column densities"),
        ("sobolev_length_rstar", "lateral Sobolev length"),
        ("clump_mass_sobolev_g", "clump mass from the Sobolev length"),
    ]),
    ("From Gaussian fits", &[
        ("fwhm_radial_rstar", "correlation FWHM, radial"),
        ("fwhm_lateral_rstar", "correlation FWHM along $y$"),
        ("fwhm_z_rstar", "correlation FWHM along $z$"),
        ("porosity_length_rstar", "porosity length ($f$_{cl} − 1)$ℓ$"),
        ("clump_mass_g", "clump mass $ℓ$^{3}$ρ$_{cl}"),
    ]),
    // The other statistics of the band follow these, in the words of the table that defines them.
    (FURTHER, &[
        ("mdot_outer_msun_yr", "mass-loss rate in the last row"),
        ("clumping_outer_snapshots", "$f$_{cl} from the snapshots alone"),
        ("lateral_contrast_base", "lateral density contrast near the base"),
        ("pattern_speed_base_kms", "lateral pattern speed near the base"),
    ]),
];
const FURTHER: &str = "Further statistics";

pub fn section(stats: &Summary) -> Result<String> {
    let mut html = String::new();
    for (heading, names) in GROUPS {
        let rows =
            rows(stats, names) + &if heading == FURTHER { unlisted(stats)? } else { String::new() };
        if !rows.is_empty() {
            html += &format!("<h3>{heading}</h3>\n{}", table(&rows));
        }
    }
    Ok(format!("<div class=\"list\">{html}</div>\n"))
}

/// The HTML table rows for `names`, which pairs keys of the summary with their labels.
pub fn rows(stats: &Summary, names: &[(&str, &str)]) -> String {
    let names = names.iter().filter(|(key, _)| applies(stats, key));
    names.map(|(key, name)| statistic(stats, key, &(typeset(name) + doubt(stats, key)))).collect()
}

/// Leaves out what these statistics lack, laws without a fit, and the axes that the box lacks.
fn applies(stats: &Summary, key: &str) -> bool {
    let dimensions = stats.config.grid.dimensions();
    let stored = key
        .split_once('.')
        .map_or(stats.has(key), |(law, name)| stats.get(law).get(name).is_some());
    let lateral = ["lateral", "shell", "_y_", "wavelength"].iter().any(|word| key.contains(word));
    stored
        && (dimensions == 3 || !key.split('_').any(|word| word == "z"))
        && (dimensions > 1 || !lateral)
}

/// Flags a number that rests on a Gaussian which misses its correlation.
fn doubt(stats: &Summary, key: &str) -> &'static str {
    let bad = match key.strip_prefix("fwhm_").and_then(|key| key.strip_suffix("_rstar")) {
        Some(direction) => stats.fit_is_bad(direction),
        None if !["porosity_length_rstar", "clump_mass_g"].contains(&key) => false,
        None => stats.fit_is_bad("lateral") || stats.fit_is_bad("radial"),
    };
    if bad && stats.number(key).is_some() { " <b>(bad fit: do not quote it)</b>" } else { "" }
}

fn unlisted(stats: &Summary) -> Result<String> {
    let zones = stats.table("by_radius")?.table;
    let listed = |key: &str| GROUPS.iter().flat_map(|group| group.1).any(|name| name.0 == key);
    let keys = stats.get("uncertainty").as_object().into_iter().flat_map(|errors| errors.keys());
    let rows =
        keys.filter(|key| applies(stats, key) && !listed(key) && !key.contains('.')).map(|key| {
            let words = zones
                .column(key)
                .map(|column| column.description.clone())
                .filter(|words| !words.is_empty());
            statistic(stats, key, &escape(&words.unwrap_or_else(|| key.replace('_', " "))))
        });
    Ok(rows.collect())
}

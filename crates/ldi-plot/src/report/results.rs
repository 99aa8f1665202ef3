//! The table of results in the report.

use std::fmt::{Result, Write};

use crate::draw::font::Font;
use crate::draw::text::{Script, math};
use crate::input::Stats;
use crate::layout::numbers::{fixed, interval, power_of_ten, significant};
use crate::output::svg::escape;

/// The summary's keys that the table shows, and their names. The rest are listed below it.
const MAIN: [(&str, &str); 18] = [
    ("mdot_msun_yr", "mass-loss rate $Ṁ$"),
    ("v_outer_kms", "speed at the outer edge"),
    ("clumping_outer", "clumping factor $f$_{cl}"),
    ("clumping_peak", "largest $f$_{cl} at any radius"),
    ("clumping_at_1_1_rstar", "$f$_{cl} at 1.1 $R$_{∗}"),
    ("clumping_onset_rstar", "onset of clumping"),
    ("fwhm_radial_rstar", "correlation FWHM, radial"),
    ("fwhm_lateral_rstar", "correlation FWHM along $y$"),
    ("fwhm_z_rstar", "correlation FWHM along $z$"),
    ("sobolev_length_rstar", "lateral Sobolev length"),
    ("porosity_length_rstar", "porosity length"),
    ("v_r_dispersion_kms", "dispersion of $v$_{r}"),
    ("v_y_dispersion_kms", "dispersion of $v$_{y}"),
    ("v_z_dispersion_kms", "dispersion of $v$_{z}"),
    ("rho_mean_gcm3", "mean density ⟨$ρ$⟩"),
    ("rho_clump_gcm3", "clump density $ρ$_{cl}"),
    ("clump_mass_g", "clump mass $ℓ$^{3}$ρ$_{cl}"),
    ("clump_mass_sobolev_g", "clump mass, Sobolev estimate"),
];

/// A key's ending gives its unit.
const UNITS: [(&str, &str); 5] = [
    ("_msun_yr", "$M$_{☉} yr^{−1}"),
    ("_kms", "km s^{−1}"),
    ("_rstar", "$R$_{∗}"),
    ("_gcm3", "g cm^{−3}"),
    ("_g", "g"),
];

pub fn write(html: &mut String, stats: &Stats) -> Result {
    let times = interval(stats.window_ks.0, stats.window_ks.1, 3);
    let radii = interval(stats.band.0, stats.band.1, 4);
    writeln!(
        html,
        "<p>Means over {times} ks, with standard errors. Unless a radius is named, the \
         figures of clumps are for {radii} <i>R</i><sub>∗</sub>.</p>"
    )?;
    for warning in stats.summary["warnings"].as_array().into_iter().flatten() {
        writeln!(
            html,
            "<p class=\"warning\">{}</p>",
            escape(warning.as_str().unwrap_or_default())
        )?;
    }
    let applies = |key: &str| stats.config.grid.n_z > 1 || !key.contains("_z_");
    table(html, stats, MAIN.into_iter().filter(|(key, _)| applies(key)))?;
    let keys =
        stats.summary["uncertainty"].as_object().into_iter().flat_map(|errors| errors.keys());
    let others = keys.filter(|key| applies(key) && MAIN.iter().all(|(main, _)| main != key));
    *html += "<details>\n<summary>Further figures</summary>\n";
    table(html, stats, others.map(|key| (key.as_str(), "")))?;
    writeln!(html, "</details>")
}

fn table<'a>(
    html: &mut String,
    stats: &Stats,
    rows: impl Iterator<Item = (&'a str, &'a str)>,
) -> Result {
    *html += "<div class=\"table\"><table>\n";
    for (key, name) in rows {
        let value = match stats.number(key) {
            None => format!("<td class=\"none\">{}</td>", escape(&stats.reason(key))),
            Some(value) => {
                let number = with_error(value, stats.summary["uncertainty"][key].as_f64());
                let unit = UNITS.iter().find(|(ending, _)| key.ends_with(ending));
                // This key ends with a radius, but its value has no unit.
                let unit = unit.filter(|_| !key.starts_with("clumping_at")).map_or("", |u| u.1);
                format!("<td class=\"number\">{}</td>", typeset(&format!("{number} {unit}")))
            }
        };
        let (name, key) = (typeset(name), escape(key));
        let name = if name.is_empty() { name } else { format!("<td>{name}</td>") };
        writeln!(html, "<tr>{name}{value}<td><code>{key}</code></td></tr>")?;
    }
    writeln!(html, "</table></div>")
}

/// Markup for a value and its error, which keeps two digits.
fn with_error(value: f64, error: Option<f64>) -> String {
    let Some(error) = error.filter(|error| *error > 0.0) else { return significant(value, 4) };
    let magnitude = value.abs().max(error).log10().floor() as i32;
    let exponent = if (-3..=4).contains(&magnitude) { 0 } else { magnitude };
    let [value, error] = [value, error].map(|number| number / 10f64.powi(exponent));
    let decimals = (1.0 - error.log10().floor()).clamp(0.0, 8.0) as usize;
    let pair = format!("{} ± {}", fixed(value, decimals), fixed(error, decimals));
    if exponent == 0 { pair } else { format!("({pair}) × {}", power_of_ten(exponent)) }
}

fn typeset(markup: &str) -> String {
    let spans = math(markup).spans.into_iter().map(|span| {
        let text = escape(&span.text);
        let text = if span.font == Font::Italic { format!("<i>{text}</i>") } else { text };
        match span.script {
            Script::Normal => text,
            Script::Sub => format!("<sub>{text}</sub>"),
            Script::Super => format!("<sup>{text}</sup>"),
        }
    });
    spans.collect()
}

#[cfg(test)]
mod tests {
    use super::with_error;

    #[test]
    fn a_value_is_rounded_like_its_error() {
        assert_eq!(with_error(1.2812e-6, Some(2.34e-8)), "(1.281 ± 0.023) × 10^{−6}");
        assert_eq!(with_error(1171.4, Some(12.2)), "1171 ± 12");
        assert_eq!(with_error(0.011_23, Some(0.001_5)), "0.0112 ± 0.0015");
        assert_eq!(with_error(3.4, None), "3.400");
    }
}

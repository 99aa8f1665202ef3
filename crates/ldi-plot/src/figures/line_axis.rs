//! What the figures of spectral lines share: their abscissa, and their tables.

use anyhow::Result;

use crate::input::{Columns, Summary};
use crate::options::{FigureOptions, ProfileAxis};

pub const FLUX: &str = "flux/continuum";

/// The title and the values of a profile's abscissa. A line without a wavelength has velocities.
pub fn abscissa(
    table: &Columns,
    options: &FigureOptions,
    default: ProfileAxis,
) -> Result<(String, Vec<f64>)> {
    let names = ["observed_wavelength_angstrom", "wavelength_angstrom"];
    let wavelengths = names.into_iter().find_map(|name| table.table.column(name));
    match (options.profile_axis.unwrap_or(default), wavelengths) {
        (ProfileAxis::Wavelength, Some(column)) => {
            // Only the column's description records the medium.
            let medium = ["air", "vacuum"].into_iter().find(|m| column.description.contains(m));
            let medium = medium.map(|medium| format!(" in {medium}")).unwrap_or_default();
            Ok((format!("wavelength{medium} (Å)"), table.column(&column.name)?))
        }
        _ => Ok(("$V$ (km s^{−1})".into(), table.column("velocity_kms")?)),
    }
}

/// The names of the tables that `ldi-observe` wrote. Release 0.3.0 did not list them.
fn tables(obs: &Summary) -> impl Iterator<Item = &str> {
    obs.get("tables").as_array().into_iter().flatten().filter_map(|name| name.as_str())
}

/// The lines that have a table whose name ends in `ending`, each by the name of its own table.
pub fn lines_with<'a>(obs: &'a Summary, ending: &str) -> Vec<&'a str> {
    tables(obs).filter_map(|name| name.strip_suffix(ending)).collect()
}

/// `uv`, and the further UV lines.
pub fn uv_lines(obs: &Summary) -> Vec<&str> {
    let is_further =
        |name: &&str| name.starts_with("uv_") && obs.text(&format!("{name}.line")).is_some();
    ["uv"].into_iter().chain(tables(obs).filter(is_further)).collect()
}

/// A line's name for a reader.
pub fn line_title<'a>(obs: &'a Summary, line: &str) -> &'a str {
    let named = obs.text(&format!("{line}.line")).or(obs.text("settings.uv.line"));
    if line == "halpha" { "Hα" } else { named.unwrap_or("UV resonance line") }
}

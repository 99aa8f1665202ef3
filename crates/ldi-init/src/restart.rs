//! `--from`: a settled state, copied across a box of more cells.

use anyhow::Context;
use ldi_cli::{bad_input, note, warn};
use ldi_io::StateReader;
use ldi_model::config::Difference;
use ldi_model::units::KS;
use ldi_model::{Config, Wind};

use crate::solver_error::solver_error;

/// Keys that can move the rows. With cells_per_scale_height, so can the star's.
const RADIAL_GRID: [&str; 8] = [
    "star.",
    "grid.n_r",
    "grid.spacing_rstar",
    "grid.outer_rstar",
    "grid.cells_per_scale_height",
    "grid.grow_from_rstar",
    "grid.refinement",
    "grid.riding",
];
/// The tables of the physics under which the snapshot's wind has settled.
const PHYSICS: [&str; 5] = ["star.", "lines.", "gas.", "boundary.", "radiation."];

pub fn widen(config: &Config, snapshot: &StateReader) -> anyhow::Result<Wind> {
    let name = snapshot.path().display();
    let differences = config.differences(snapshot.config());
    let listed = |keys: &[&str]| {
        let chosen = differences.iter().filter(|d| keys.iter().any(|key| d.key.starts_with(key)));
        let lines = chosen.map(|Difference { key, ours, theirs, .. }| {
            format!("\n  {key} is {ours} here and {theirs} in the snapshot")
        });
        Some(lines.collect::<String>()).filter(|lines| !lines.is_empty())
    };
    if let Some(lines) = listed(&["star.mdot_", "star.v_inf_kms"]) {
        return Err(bad_input(format!(
            "{name}: the snapshot's lines were not found for these targets; use its values, or \
             leave out --from:{lines}"
        )));
    }
    let rows = |config: &Config| (config.star.radius_rsun, config.grid.geometry().radii().to_vec());
    if rows(config) != rows(snapshot.config()) {
        let lines = listed(&RADIAL_GRID).unwrap_or_default();
        return Err(bad_input(format!(
            "{name}: the radial grid must match; use the snapshot's values:{lines}"
        )));
    }
    if let Some(lines) = listed(&PHYSICS) {
        warn!(
            "{name} settled under other physics; the wind must settle again, and the smooth wind is still the snapshot's:{lines}"
        );
    }
    if let Some(warning) = snapshot.units_warning()? {
        warn!("{warning}");
    }
    if snapshot.config().gas.energy {
        note!("the temperatures of {name} are left behind, so the gas starts cold");
    }
    note!("starting from {name}, at {} ks of its run", (snapshot.time_s() / KS) as f32);
    ldi_solver::widen(config, &snapshot.read_all()?).map_err(solver_error).context(name.to_string())
}

//! The statistics of the whole wind.

use ldi_model::units::{KMS, MSUN_PER_YEAR};

use super::entry::{Entry, entry};
use super::estimate::Estimate;
use crate::layer::LayerMotion;
use crate::mesh::SLACK;
use crate::moments::{ONSET_CLUMPING, mass_loss_rate, volume_mass_loss_rate};
use crate::selection::{BAND, BASE_BAND};
use crate::value::{Missing, Value};

#[rustfmt::skip]
pub(crate) fn whole_entries(estimate: &Estimate) -> Vec<Entry> {
    let (selection, rows) = (estimate.selection, estimate.sums.rows());
    let (radii, last) = (selection.mesh.geometry.radii(), rows.len() - 1);
    let clumping: Vec<f64> = rows.iter().map(|row| row.rho.clumping()).collect();
    let first_wind_row = selection.first_wind_row;
    let peak = clumping[first_wind_row..].iter().copied().fold(1.0, f64::max);
    let base_contrast = estimate.region_rows(BASE_BAND).lateral_contrast();
    let sampled_clumping = estimate.region_rows(BAND).sampled_mean(|row| row.rho.clumping());
    let layer = selection.config.stirred_layer_rstar();
    let base_top = layer.map_or(selection.config.absorber_top_rstar(), |[_, top]| top);
    let entry_row = radii.iter().position(|&r| r > base_top).ok_or(Missing::OffGrid);
    let seed = entry_row.map(|row| rows[row].rho.deviation() / rows[row].rho.mean);
    let sound_speed = selection.config.star.sound_speed();
    let onset = onset(&radii[first_wind_row..], &clumping[first_wind_row..], entry_row.map_or(0, |row| row - first_wind_row));
    let mut entries = vec![
        entry("mdot_msun_yr", "Msun/yr", "mass-loss rate", Ok(volume_mass_loss_rate(selection, rows) / MSUN_PER_YEAR)),
        entry("mdot_outer_msun_yr", "Msun/yr", "mass-loss rate in the last row", Ok(mass_loss_rate(selection, rows, last) / MSUN_PER_YEAR)),
        entry("v_outer_kms", "km/s", "volume-weighted mean v_r in the last row", Ok(rows[last].v_r.mean / KMS)),
        entry("clumping_at_1_1_rstar", "1", "clumping factor at 1.1 R*", interpolate(radii, &clumping, 1.1)),
        entry("clumping_onset_rstar", "R*", "radius where clumping starts", onset),
        entry("clumping_peak", "1", "largest clumping factor", Ok(peak)),
        entry("lateral_contrast_base", "1", "lateral density contrast near the base", base_contrast),
        entry("pattern_speed_base_kms", "km/s", "lateral pattern speed near the base", estimate.pattern_speed_kms(BASE_BAND)),
        entry("clumping_outer_snapshots", "1", "clumping factor from the snapshots alone", Ok(sampled_clumping)),
        entry("seed_amplitude", "1", "relative rms of the density that enters the wind", seed),
        entry("seed_rstar", "R*", "radius where that rms is measured", entry_row.map(|row| radii[row])),
        entry("base_mach", "1", "mean Mach number of the first row", Ok(rows[0].v_r.mean / sound_speed)),
        entry("base_mach_scatter", "1", "rms scatter of the first row's Mach number", Ok(rows[0].v_r.deviation() / sound_speed)),
    ];
    if let Some(LayerMotion { radial, lateral, .. }) = LayerMotion::of(selection, rows) {
        let [radial, lateral] = [radial, lateral].map(|speed| speed.map(|speed| speed / KMS));
        entries.extend([
            entry("layer_radial_dispersion_kms", "km/s", "volume-weighted dispersion of v_r in the stirred layer", radial),
            entry("layer_lateral_dispersion_kms", "km/s", "volume-weighted lateral dispersion in the stirred layer", lateral),
            entry("layer_requested_dispersion_kms", "km/s", "dispersion that star.v_macro_kms asks for", Ok(selection.config.stirring_speed() / KMS)),
            entry("layer_top_rstar", "R*", "top of the stirred layer", Ok(base_top)),
        ]);
    }
    entries
}

fn interpolate(radii: &[f64], profile: &[f64], r_rstar: f64) -> Value {
    let above = radii.partition_point(|&r| r < r_rstar - SLACK);
    match radii.get(above) {
        Some(&r) if r <= r_rstar + SLACK => Ok(profile[above]),
        Some(&r) if above > 0 => {
            let share = (r - r_rstar) / (r - radii[above - 1]);
            Ok(profile[above] + share * (profile[above - 1] - profile[above]))
        }
        _ => Err(Missing::OffGrid),
    }
}

/// A strong perturbation clumps the base by itself. If f_cl falls below the threshold beyond
/// `entry_row`, the onset is where it rises again. Otherwise it is the first clumped row.
fn onset(radii: &[f64], clumping: &[f64], entry_row: usize) -> Value {
    let is_clumped = |row: &usize| clumping[*row] > ONSET_CLUMPING;
    let calm = (entry_row..radii.len()).find(|row| !is_clumped(row)).unwrap_or(0);
    let row = (calm..radii.len()).find(is_clumped).ok_or(Missing::NoOnset)?;
    let Some(below) = row.checked_sub(1) else { return Ok(radii[0]) };
    let overshoot = (clumping[row] - ONSET_CLUMPING) / (clumping[row] - clumping[below]);
    Ok(radii[row] - overshoot * (radii[row] - radii[below]))
}

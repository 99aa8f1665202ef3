//! The figures of the whole wind.

use ldi_model::config::Grid;
use ldi_model::units::{KMS, MSUN_PER_YEAR};

use super::{Entry, Estimate, entry};
use crate::moments::{mass_loss_rate, volume_mass_loss_rate};
use crate::selection::BASE_BAND;
use crate::value::{Missing, Value};

const ONSET_CLUMPING: f64 = 1.1;

#[rustfmt::skip]
pub(crate) fn whole_figures(estimate: &Estimate) -> Vec<Entry> {
    let (config, rows) = (estimate.config, &estimate.sums.rows);
    let last = rows.len() - 1;
    let clumping: Vec<f64> = rows.iter().map(|row| row.rho.clumping()).collect();
    let peak = clumping.iter().copied().fold(1.0, f64::max);
    let base_contrast = estimate.region_rows(BASE_BAND).lateral_contrast();
    vec![
        entry("mdot_msun_yr", "Msun/yr", "mass-loss rate", Ok(volume_mass_loss_rate(config, rows) / MSUN_PER_YEAR)),
        entry("mdot_outer_msun_yr", "Msun/yr", "mass-loss rate in the last row", Ok(mass_loss_rate(config, rows, last) / MSUN_PER_YEAR)),
        entry("v_outer_kms", "km/s", "mean v_r in the last row", Ok(rows[last].v_r.mean / KMS)),
        entry("clumping_at_1_1_rstar", "1", "clumping factor at 1.1 R*", interpolate(&config.grid, &clumping, 1.1)),
        entry("clumping_onset_rstar", "R*", "radius where clumping starts", onset(&config.grid, &clumping)),
        entry("clumping_peak", "1", "largest clumping factor", Ok(peak)),
        entry("lateral_contrast_base", "1", "lateral density contrast near the base", base_contrast),
        entry("pattern_speed_base_kms", "km/s", "lateral pattern speed near the base", estimate.pattern_speed_kms(BASE_BAND)),
    ]
}

fn interpolate(grid: &Grid, profile: &[f64], r_rstar: f64) -> Value {
    let last = profile.len() - 1;
    let position = (r_rstar - grid.r_rstar(0)) / grid.spacing_rstar;
    if !(-1e-6..=last as f64 + 1e-6).contains(&position) {
        return Err(Missing::OffGrid);
    }
    let below = position as usize;
    let (inner, outer) = (profile[below], profile[(below + 1).min(last)]);
    Ok(inner + (position - below as f64) * (outer - inner))
}

fn onset(grid: &Grid, clumping: &[f64]) -> Value {
    let row = clumping.iter().position(|&value| value > ONSET_CLUMPING).ok_or(Missing::NoOnset)?;
    let overshoot = match row {
        0 => 0.0,
        _ => (clumping[row] - ONSET_CLUMPING) / (clumping[row] - clumping[row - 1]),
    };
    Ok(grid.r_rstar(row) - overshoot * grid.spacing_rstar)
}

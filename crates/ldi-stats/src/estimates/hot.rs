//! The statistics of a wind with `gas.energy`.

use ldi_model::{HeatIntegrals, HeatSum};

use super::entry::{Entry, entry};
use super::estimate::Estimate;
use crate::moments::volume_mass_loss_rate;
use crate::value::{Missing, Value};

#[rustfmt::skip]
pub(crate) fn hot_entries(estimate: &Estimate) -> Vec<Entry> {
    let (config, hot) = (&estimate.selection.config, &estimate.sums.hot);
    if !config.gas.energy {
        return Vec::new();
    }
    let temperature = hot.xray_shares(HeatSum::XraysByTemperature).map(|shares| {
        10f64.powf(shares.iter().enumerate().map(|(bin, share)| share * HeatIntegrals::log_temperature(bin)).sum())
    });
    let [above_1_mk, above_10_mk] = [6.0, 7.0].map(|log_t| shocks_above(estimate, log_t));
    let slope = above_1_mk.and_then(|many| match above_10_mk? {
        few if few > 0.0 => Ok((few / many).log10()),
        _ => Err(Missing::NoXrays),
    });
    let radiated = hot.total(HeatSum::Radiated).and_then(|light| Ok(light / hot.total(HeatSum::Work)?));
    vec![
        entry("xray_luminosity_lbol", "1", "intrinsic X-rays above 0.5 keV over the star's luminosity", hot.xrays_lbol(config)),
        entry("xray_onset_rstar", "R*", "radius that holds a tenth of the X-rays", radius_holding(estimate, 0.1)),
        entry("xray_median_rstar", "R*", "radius that holds half of the X-rays", radius_holding(estimate, 0.5)),
        entry("xray_temperature_k", "K", "geometric mean temperature of the X-rays' sources", temperature),
        entry("shocks_per_parcel", "1", "shocks beyond 1 MK for each parcel of the wind", above_1_mk),
        entry("shock_slope", "1", "power of T by which that count falls from 1 to 10 MK", slope),
        entry("radiated_share", "1", "share of the line force's work that the gas radiates", radiated),
        entry("energy_balance", "1", "energy radiated, carried out and stored, over that work", hot.balance()),
    ]
}

/// How often a parcel of gas is shocked beyond each temperature bin.
pub(crate) fn shocks_per_parcel(estimate: &Estimate) -> Result<Vec<f64>, Missing> {
    let Estimate { selection, sums, .. } = estimate;
    sums.hot.shocks_per_parcel(&selection.config, volume_mass_loss_rate(selection, sums.rows()))
}

/// How often a parcel of gas is shocked above `log_t`, which must be a border between two bins.
fn shocks_above(estimate: &Estimate, log_t: f64) -> Value {
    let counts = shocks_per_parcel(estimate)?;
    let above =
        (0..counts.len()).filter(|&bin| HeatIntegrals::log_temperature(bin) < log_t).count();
    Ok((counts[above - 1] * counts[above]).sqrt())
}

fn radius_holding(estimate: &Estimate, share: f64) -> Value {
    let row = estimate.sums.hot.xrays_inside()?.partition_point(|&inside| inside < share);
    Ok(estimate.selection.mesh.r_rstar(row))
}

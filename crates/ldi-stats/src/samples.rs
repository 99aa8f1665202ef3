//! The few numbers that are followed through time, and how they vary over the window.

use ldi_model::Config;

use crate::layer::stirring_memory_s;
use crate::moments::{Moments, RowMoments, mass_loss_rate, mean, volume_mass_loss_rate};
use crate::selection::{BAND, Selection};
use crate::series::Series;
use crate::value::{Missing, Value};

/// One snapshot, or the exact mean between two, in cgs.
pub(crate) struct Sample {
    pub time_s: f64,
    pub mdot_outer: f64,
    pub mdot_volume: f64,
    v_outer: f64,
    clumping: f64,
    lateral_dispersion: f64,
}

impl Sample {
    pub fn new(selection: &Selection, rows: &[RowMoments], time_s: f64) -> Self {
        let (mesh, band) = (&selection.mesh, selection.regions[BAND].clone());
        let mut density = Moments::default();
        band.clone().for_each(|row| density.merge(&rows[row].rho.weighted(mesh.widths[row])));
        let last = rows.len() - 1;
        Self {
            time_s,
            mdot_outer: mass_loss_rate(selection, rows, last),
            mdot_volume: volume_mass_loss_rate(selection, rows),
            v_outer: rows[last].v_r.mean,
            clumping: density.clumping(),
            lateral_dispersion: mesh.mean(band, |row| rows[row].v_y.deviation()),
        }
    }
}

/// A significant trend in one quantity.
#[derive(Clone)]
pub(crate) struct Drift {
    quantity: &'static str,
    /// Over the window, as a share of the quantity's scale.
    pub change: f64,
    /// Whether the quantity measures the structure, which wanders far more than the mean flow.
    pub is_of_structure: bool,
}

/// Such as "the mass-loss rate changes by +12%, the clumping changes by +40%".
pub(crate) fn describe(drifts: &[Drift]) -> String {
    let phrase =
        |drift: &Drift| format!("{} changes by {:+.0}%", drift.quantity, 100.0 * drift.change);
    drifts.iter().map(phrase).collect::<Vec<_>>().join(", ")
}

/// How the wind varies over the window.
pub(crate) struct Variation {
    pub correlation_time_s: Value,
    pub drifts: Result<Vec<Drift>, Missing>,
}

impl Variation {
    pub fn new(config: &Config, samples: &[Sample]) -> Self {
        let times: Vec<f64> = samples.iter().map(|sample| sample.time_s).collect();
        // A short window hides the stirring's slow waves, and so shows too short a correlation time.
        let least_memory_s = stirring_memory_s(config).unwrap_or_default();
        let follow = |quantity, is_of_structure, pick: fn(&Sample) -> f64, smallest_scale: f64| {
            let values: Vec<f64> = samples.iter().map(pick).collect();
            let scale = mean(values.iter().map(|value| value.abs())).max(smallest_scale);
            let series = Series::resample(&times, &values, scale)?;
            let drift = series.drift(least_memory_s).map(|change| Drift {
                quantity,
                change,
                is_of_structure,
            });
            Some((series.correlation_time().max(least_memory_s), drift))
        };
        let sound_speed = config.star.sound_speed();
        let all: Option<Vec<_>> = [
            follow("the mass-loss rate", false, |at| at.mdot_volume, f64::MIN_POSITIVE),
            follow("the outer speed", false, |at| at.v_outer, sound_speed),
            follow("the clumping", true, |at| at.clumping, 1.0),
            follow("the lateral dispersion", true, |at| at.lateral_dispersion, 0.1 * sound_speed),
        ]
        .into_iter()
        .collect();
        let all = all.as_deref().ok_or(Missing::FewSnapshots);
        Self {
            correlation_time_s: all.map(|all| all.iter().map(|one| one.0).fold(0.0, f64::max)),
            drifts: all.map(|all| all.iter().filter_map(|one| one.1.clone()).collect()),
        }
    }
}

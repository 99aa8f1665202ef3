//! The wind averaged over the lateral directions and a window of time.

use anyhow::Result;
use ldi_model::units::{KMS, KS};
use ldi_stats::MeanWind;

use super::run::Run;
use super::summary::Summary;

/// One value for each row of the grid, in cgs.
pub struct Means {
    pub rho: Vec<f64>,
    pub v_r: Vec<f64>,
    /// Without the noise that a finite window leaves, which would show in every map as stripes.
    pub smoothed_rho: Vec<f64>,
    pub window_ks: (f64, f64),
}

impl Means {
    /// From ⟨ρ⟩, ⟨ρ²⟩, ⟨ρv_r⟩ and ⟨v_r⟩ in each row.
    fn new(radii: &[f64], rows: &[[f64; 4]], window_ks: (f64, f64)) -> Self {
        let [rho, squared, flux, v_r] =
            [0, 1, 2, 3].map(|n| rows.iter().map(|row| row[n]).collect::<Vec<_>>());
        let smoothed = MeanWind::new(radii, &rho, &squared, &flux, MeanWind::DEFAULT_SMOOTHING);
        Self { rho, v_r, smoothed_rho: smoothed.rho, window_ks }
    }

    pub fn stored(stats: &Summary) -> Result<Self> {
        let (table, radii) = (stats.table("profiles")?, stats.geometry.radii());
        let stored = table.column("r_rstar")?;
        if stored.len() != radii.len()
            || !stored.iter().zip(radii).all(|(a, b)| (a - b).abs() < 1e-6 * b)
        {
            return Err(table.fault("its rows are not those of the grid"));
        }
        let (rho, clumping) = (table.column("rho_mean_gcm3")?, table.column("clumping")?);
        let (weighted, v_r) =
            (table.column("v_r_mass_weighted_kms")?, table.column("v_r_mean_kms")?);
        let row = |i: usize| {
            [rho[i], clumping[i] * rho[i].powi(2), rho[i] * weighted[i] * KMS, v_r[i] * KMS]
        };
        Ok(Self::new(radii, &(0..radii.len()).map(row).collect::<Vec<_>>(), stats.window_ks))
    }

    /// Over the default window of `ldi-analyze`, by the trapezoid rule.
    pub fn of_snapshots(run: &Run) -> Result<Self> {
        let (times, last) = (&run.times_ks, run.times_ks.len() - 1);
        let start = ldi_stats::default_window_start(run.config(), times[last] * KS) / KS;
        let first = times.partition_point(|time| *time < start * (1.0 - 1e-9)).min(last);
        run.warn_of_gaps(first, last);
        let mut sums = vec![[0.0; 4]; run.shape()[0]];
        for snapshot in first..=last {
            let span =
                times[(snapshot + 1).min(last)] - times[snapshot.saturating_sub(1).max(first)];
            let weight =
                if first == last { 1.0 } else { span / (2.0 * (times[last] - times[first])) };
            let means = run
                .lateral_means(snapshot, &(0..sums.len()), |rho, v| [rho, rho * rho, rho * v, v])?;
            for (sum, mean) in sums.as_flattened_mut().iter_mut().zip(means.as_flattened()) {
                *sum += weight * mean;
            }
        }
        Ok(Self::new(run.geometry.radii(), &sums, (times[first], times[last])))
    }
}

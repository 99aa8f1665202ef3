//! A region described as FASTWIND would: dense clumps in thin gas.
//!
//! The relations between its parameters are those of the subroutine `CLUMPING` in FASTWIND's
//! `nlte.f90`. How each is measured in a simulated wind is our choice; see `docs/clumping-laws.md`.

use super::estimate::Estimate;
use crate::moments::ONSET_CLUMPING;
use crate::value::{Missing, Value};

pub(super) struct TwoComponents {
    /// The density between the clumps, over the mean.
    pub f_ic: Value,
    /// The clumps' share of the volume: (1 − f_ic)²/(f_cl − 2 f_ic + f_ic²).
    pub f_vol: Value,
    /// Their share of velocity space: δv/(δv + Δv), for spans δv within a rise Δv of the mean speed.
    pub f_vel: Value,
    /// The porosity length, in R*.
    pub h_rstar: Value,
}

impl TwoComponents {
    pub fn new(estimate: &Estimate, region: usize) -> Self {
        let (sums, mesh) = (&estimate.sums.regions[region], &estimate.selection.mesh);
        let f_cl = estimate.region_rows(region).clumping();
        let f_ic = match sums.interclump_density {
            _ if f_cl < ONSET_CLUMPING => Err(Missing::NoOnset),
            thin if thin.is_empty() || thin.mean >= 1.0 => Err(Missing::Smooth),
            thin => Ok(thin.mean),
        };
        let f_vol = f_ic.map(|f_ic| (1.0 - f_ic).powi(2) / (f_cl - 2.0 * f_ic + f_ic * f_ic));

        let f_vel = f_ic.and(estimate.laws.beta).and_then(|law| {
            let (rows, faces) = (&estimate.selection.regions[region], mesh.geometry.faces());
            let rise = law.speed(faces[rows.end]) - law.speed(faces[rows.start].max(1.0));
            let span = sums.velocity_span.mean;
            if rise > 0.0 { Ok(span / (span + rise)) } else { Err(Missing::NoAcceleration) }
        });

        // For thin clumps FASTWIND's (1 + f_ic τ)/(1 + τ), with τ = gχh, is then 1/√(1 + χH).
        let h_rstar = f_ic.and_then(|f_ic| {
            let g = 1.0 - (1.0 - f_vol?) * f_ic;
            Ok(estimate.column_porosity_rstar(region) / (2.0 * g * (1.0 - f_ic)))
        });
        Self { f_ic, f_vol, f_vel, h_rstar }
    }
}

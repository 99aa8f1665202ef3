//! CMFGEN's law for the volume filling factor: 1/f_cl = f∞ + (1 − f∞) exp(−v/v_cl).

use crate::mean_wind::MeanWind;
use crate::minimum::minimum;
use crate::value::Missing;

/// v_cl is sought within this factor of the speed at the grid's edge.
const SEARCH_FACTOR: f64 = 1e3;
/// With less clumping than this, no v_cl fits better than another.
const WEAKEST_CLUMPING: f64 = 1.001;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cmfgen {
    pub f_inf: f64,
    /// In cm/s.
    pub v_cl: f64,
    /// Of 1/f_cl about the law.
    pub rms: f64,
}

impl Cmfgen {
    /// By least squares in 1/f_cl, with weights Δr/r, and with f∞ fixed at 1/`f_cl`.
    pub fn fit(mean: &MeanWind, f_cl: f64) -> Result<Self, Missing> {
        if f_cl < WEAKEST_CLUMPING {
            return Err(Missing::Smooth);
        }
        let rows = || 0..mean.radii.len();
        let total: f64 = rows().map(|row| mean.fit_weight(row)).sum();
        let with_speed = |log_speed: f64| {
            let law = Self { f_inf: 1.0 / f_cl, v_cl: log_speed.exp(), rms: 0.0 };
            let miss = |row: usize| 1.0 / mean.clumping[row] - 1.0 / law.clumping(mean.v[row]);
            let squares: f64 = rows().map(|row| mean.fit_weight(row) * miss(row).powi(2)).sum();
            Self { rms: (squares / total).sqrt(), ..law }
        };
        let edge = mean.v[mean.v.len() - 1];
        let range = [(edge / SEARCH_FACTOR).ln(), (edge * SEARCH_FACTOR).ln()];
        Ok(with_speed(minimum(range, |log_speed| with_speed(log_speed).rms)))
    }

    /// f_cl where the mean wind has the speed `v`, in cm/s. Infalling gas is smooth.
    pub fn clumping(&self, v: f64) -> f64 {
        1.0 / (self.f_inf + (1.0 - self.f_inf) * (-v.max(0.0) / self.v_cl).exp())
    }
}

//! The correlation time and the drift of one quantity that is followed in time.

use crate::moments::mean;

pub(crate) const FEWEST_POINTS: usize = 8;
/// Bounds the cost of the autocorrelation, which is quadratic.
const MOST_POINTS: usize = 4096;
/// With fewer points, half a series is too short to give its scatter.
const POINTS_TO_HALVE: usize = 32;
/// Variations below this share of the scale are rounding or a last trace of settling.
const CONSTANT_BELOW: f64 = 1e-4;
const DRIFT_IN_ERRORS: f64 = 4.0;
const DRIFT_OF_SCALE: f64 = 0.01;

/// Evenly spaced values, in units of the quantity's natural scale.
pub(crate) struct Series {
    step: f64,
    values: Vec<f64>,
}

impl Series {
    /// Resamples a series evenly, by nearest neighbour. The step is the spacing that covers most of
    /// the time, so that bursts of snapshots do not count. Interpolation would smooth the series and
    /// lengthen its correlation time.
    pub fn resample(times: &[f64], values: &[f64], scale: f64) -> Option<Self> {
        let span = times.last()? - times[0];
        let mut gaps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        gaps.sort_by(f64::total_cmp);
        let mut covered = 0.0;
        let typical = gaps.into_iter().find(|gap| {
            covered += gap;
            covered >= 0.5 * span
        })?;
        let points = ((span / typical).round() as usize + 1).min(MOST_POINTS);
        let step = span / (points - 1) as f64;
        let nearest = |point: usize| {
            let time = times[0] + point as f64 * step;
            let after = times.partition_point(|&other| other < time).clamp(1, times.len() - 1);
            let before_is_nearer = time - times[after - 1] < times[after] - time;
            values[after - usize::from(before_is_nearer)] / scale
        };
        (points >= FEWEST_POINTS).then(|| Self { step, values: (0..points).map(nearest).collect() })
    }

    /// τ = ∫₀^∞ C(t) dt, so that the mean over a time T has the variance 2τσ²/T.
    pub fn correlation_time(&self) -> f64 {
        let mean = mean(self.values.iter().copied());
        let residuals: Vec<f64> = self.values.iter().map(|value| value - mean).collect();
        self.step * scatter(&residuals).1
    }

    /// The change of a fitted line over the whole series, if it is both significant and large. The
    /// scatter about the line is taken to be correlated for at least `least_memory_s`.
    pub fn drift(&self, least_memory_s: f64) -> Option<f64> {
        let points = self.values.len();
        let change = line(&self.values).0 * (points - 1) as f64;
        // A transient at the start would pass for scatter and so hide itself.
        let settled = if points >= POINTS_TO_HALVE { points / 2 } else { 0 };
        let (deviation, time) = scatter(&line(&self.values[settled..]).1);
        let time = time.max(least_memory_s / self.step);
        let error = deviation * (12.0 * 2.0 * time / (points - 2) as f64).sqrt();
        (change.abs() > (DRIFT_IN_ERRORS * error).max(DRIFT_OF_SCALE)).then_some(change)
    }
}

/// The least-squares slope per point, and the residuals.
fn line(values: &[f64]) -> (f64, Vec<f64>) {
    let offset = |point: usize| point as f64 - 0.5 * (values.len() - 1) as f64;
    let points = || values.iter().enumerate().map(|(point, &value)| (offset(point), value));
    let slope = mean(points().map(|(x, y)| x * y)) / mean(points().map(|(x, _)| x * x));
    let level = mean(values.iter().copied());
    (slope, points().map(|(x, y)| y - level - slope * x).collect())
}

/// The deviation of residuals, and their autocorrelation summed up to its first zero, in points.
fn scatter(residuals: &[f64]) -> (f64, f64) {
    let covariance = |lag: usize| {
        let products = residuals.iter().zip(&residuals[lag..]).map(|(a, b)| a * b);
        products.sum::<f64>() / residuals.len() as f64
    };
    let variance = covariance(0);
    if !variance.is_finite() || variance.sqrt() < CONSTANT_BELOW {
        return (variance.sqrt(), 0.5);
    }
    let positive = (1..residuals.len()).map(covariance).take_while(|&value| value > 0.0);
    (variance.sqrt(), 0.5 + positive.sum::<f64>() / variance)
}

//! Blocks of time that are nearly independent, and the standard errors that they give.

use crate::value::{Missing, Value, finite};

pub(crate) const FEWEST_BLOCKS: usize = 4;
const MOST_BLOCKS: usize = 10;
/// Blocks this many correlation times long make the error about a tenth too small at worst.
const LENGTH_IN_CORRELATION_TIMES: f64 = 5.0;
/// The block length if the errors are corrected for correlation between blocks. Shorter blocks are
/// more numerous, which makes the error less noisy.
const CORRECTED_LENGTH_IN_CORRELATION_TIMES: f64 = 2.5;

#[derive(Clone, Debug)]
pub(crate) struct Blocks {
    /// The block of each part of the window: a snapshot, or a stretch between time integrals.
    pub of_part: Vec<usize>,
    /// Each block's share of the window.
    pub weights: Vec<f64>,
    /// Why there is only one block, if so.
    undivided: Option<Missing>,
    pub warning: Option<String>,
    /// The factor on the jackknife's variance.
    correction: f64,
}

impl Blocks {
    /// Divides the window into blocks. A stirred wind's run is only some twenty correlation times
    /// long, so neighbouring blocks share its slow waves. With `is_corrected`, the errors allow for
    /// this correlation.
    pub fn new(
        part_weights: &[f64],
        span_s: f64,
        correlation_time_s: Value,
        is_corrected: bool,
    ) -> Self {
        let length = match is_corrected {
            true => CORRECTED_LENGTH_IN_CORRELATION_TIMES,
            false => LENGTH_IN_CORRELATION_TIMES,
        };
        let lengths = correlation_time_s.and_then(|time| match span_s / time {
            lengths if lengths >= FEWEST_BLOCKS as f64 => Ok(lengths),
            _ => Err(Missing::ShortWindow),
        });
        let fitting = lengths.map(|lengths| (lengths / length) as usize);
        let count = fitting.map_or(1, |count| count.clamp(FEWEST_BLOCKS, MOST_BLOCKS));

        let (mut of_part, mut weights) = (Vec::new(), Vec::new());
        let (mut elapsed, mut open) = (0.0, None);
        for weight in part_weights {
            // A gap can leave a slot without a part, and such a slot is no block.
            let slot = (((elapsed + 0.5 * weight) * count as f64) as usize).min(count - 1);
            if open.replace(slot) != Some(slot) {
                weights.push(0.0);
            }
            let block = weights.len() - 1;
            weights[block] += weight;
            of_part.push(block);
            elapsed += weight;
        }
        let warning =
            lengths.ok().filter(|_| fitting.is_ok_and(|fit| fit < count)).map(|lengths| {
                format!(
                    "the window is only {lengths:.0} correlation times long, so the uncertainties \
                 are rough{}: use a longer one",
                    if is_corrected { "" } else { " and too small" }
                )
            });
        let undivided = lengths.err().or((weights.len() < FEWEST_BLOCKS).then_some(Missing::Gaps));
        let correction = match lengths {
            Ok(lengths) if is_corrected => shortness_correction(lengths, weights.len() as f64),
            _ => 1.0,
        };
        Self { of_part, weights, undivided, warning, correction }
    }

    /// The number of estimates that [`Self::standard_error`] needs.
    pub fn jackknife_count(&self) -> usize {
        if self.undivided.is_some() { 0 } else { self.weights.len() }
    }

    /// The delete-a-group jackknife for n blocks of unequal weights w: σ² = Σ (1/w − 1)(θ₋ − θ)²/n,
    /// where θ is the estimate from the whole window, and θ₋ the one without a block.
    pub fn standard_error(&self, whole: Value, without: impl Iterator<Item = Value>) -> Value {
        let whole = whole?;
        if let Some(reason) = self.undivided {
            return Err(reason);
        }
        let mut sum = 0.0;
        for (estimate, weight) in without.zip(&self.weights) {
            let estimate = estimate.map_err(|_| Missing::RestsOnOneBlock)?;
            sum += (1.0 / weight - 1.0) * (estimate - whole).powi(2);
        }
        finite((self.correction * sum / self.weights.len() as f64).sqrt())
    }
}

/// The factor that corrects the variance for short blocks: the true variance of the mean over a window
/// of `lengths` correlation times, divided by the expected estimate from `blocks` blocks.
///
/// For an autocorrelation exp(−t/τ), the mean over xτ has the variance V(x) = 2σ² (x − 1 + e^−x)/x².
/// The means of n blocks scatter about their own mean, so they estimate (V(x/n) − V(x))/(n − 1).
fn shortness_correction(lengths: f64, blocks: f64) -> f64 {
    let variance = |x: f64| (x + (-x).exp_m1()) / (x * x);
    variance(lengths) * (blocks - 1.0) / (variance(lengths / blocks) - variance(lengths))
}

//! The factor by which an analysis with a spherical wind misjudges the mass-loss rate.

use crate::estimate::{Estimate, Missing, Value, finite};

const RANGE: [f64; 2] = [0.01, 100.0];
/// This many bisections leave a bracket 4% wide, within which linear interpolation is accurate to
/// 0.05%.
const BISECTIONS: usize = 4;
/// A measure is saturated if doubling the density changes it by less than this fraction.
const LEAST_RESPONSE: f64 = 0.005;

/// A factor on the density, and the measure that it gives.
type Trial = (f64, f64);

/// Solves `measure(m)` = `target` for the factor m on the density. The measure must grow with m. The
/// error of m is propagated from the error of the target.
pub fn mdot_factor(target: Estimate, measure: impl Fn(f64) -> f64) -> Estimate {
    let solve = || {
        let (goal, trial) = (target.value?, |factor| Ok((factor, finite(measure(factor))?)));
        let (mut low, mut high) = bracket(goal, &trial)?;
        for _ in 0..BISECTIONS {
            let middle = trial((low.0 * high.0).sqrt())?;
            *(if middle.1 < goal { &mut low } else { &mut high }) = middle;
        }
        let slope = (high.1 - low.1) / (high.0 / low.0).ln();
        let factor = if slope > 0.0 { low.0 * ((goal - low.1) / slope).exp() } else { low.0 };
        require_response(goal, trial(2.0 * factor)?.1)?;
        let error: Value = target.error.and_then(|error| finite(factor * error / slope));
        Ok(Estimate { value: Ok(factor), error })
    };
    solve().unwrap_or_else(Estimate::missing)
}

/// Doubles or halves the density, from the true one, until the measure has passed `goal`.
fn bracket(
    goal: f64,
    trial: &impl Fn(f64) -> Result<Trial, Missing>,
) -> Result<(Trial, Trial), Missing> {
    let start = trial(1.0)?;
    let (upward, mut last) = (start.1 < goal, start);
    while RANGE[0] < last.0 && last.0 < RANGE[1] {
        let next = trial((last.0 * if upward { 2.0 } else { 0.5 }).clamp(RANGE[0], RANGE[1]))?;
        if (next.1 < goal) != upward {
            return Ok(if upward { (last, next) } else { (next, last) });
        }
        last = next;
    }
    require_response(start.1, trial(2.0)?.1)?;
    Err(Missing::OutOfRange)
}

fn require_response(measure: f64, doubled: f64) -> Result<(), Missing> {
    let responds = (doubled - measure).abs() > LEAST_RESPONSE * measure.abs();
    if responds { Ok(()) } else { Err(Missing::Saturated) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exactly(value: f64) -> Estimate {
        Estimate { value: Ok(value), error: Ok(0.01 * value) }
    }

    #[test]
    fn a_square_law_is_solved_over_the_whole_range_with_half_the_relative_error() {
        for factor in [0.0101, 0.3, 1.0, 2.0, 7.7, 99.0] {
            let found = mdot_factor(exactly(factor * factor), |m| m * m);
            assert!((found.value.unwrap() / factor - 1.0).abs() < 1e-3, "{factor}: {found:?}");
            assert!((found.error.unwrap() / factor - 0.005).abs() < 3e-4, "{factor}: {found:?}");
        }
    }

    #[test]
    fn a_factor_out_of_range_or_on_a_plateau_is_null() {
        for goal in [0.009, 101.0] {
            assert_eq!(mdot_factor(exactly(goal), |m| m).value, Err(Missing::OutOfRange));
        }
        let saturating = |m: f64| 1.0 - (-8.0 * m).exp();
        for goal in [saturating(1.0), 1.1] {
            assert_eq!(mdot_factor(exactly(goal), saturating).value, Err(Missing::Saturated));
        }
        assert_eq!(mdot_factor(exactly(0.0), |_| 0.0).value, Err(Missing::Saturated));
    }
}

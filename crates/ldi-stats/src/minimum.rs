//! The lowest point of a misfit that may have several minima.

/// Returns the argument that minimises `misfit`. It scans the whole range, and then refines the best
/// point to 1e-7 of the range.
pub(crate) fn minimum([mut low, mut high]: [f64; 2], misfit: impl Fn(f64) -> f64) -> f64 {
    for steps in [64].into_iter().chain([8; 10]) {
        let step = (high - low) / f64::from(steps);
        let trials = (0..=steps).map(|index| low + f64::from(index) * step);
        let best = trials.map(|trial| (misfit(trial), trial)).min_by(|a, b| a.0.total_cmp(&b.0));
        let centre = best.map_or(low, |(_, trial)| trial);
        (low, high) = (centre - step, centre + step);
    }
    0.5 * (low + high)
}

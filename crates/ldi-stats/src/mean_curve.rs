//! The weighted mean of curves.

/// The curves start at the same point and may differ in length.
#[derive(Clone, Debug, Default)]
pub(crate) struct MeanCurve {
    /// The weighted sum and the weight at each point.
    points: Vec<(f64, f64)>,
}

impl MeanCurve {
    pub fn add(&mut self, curve: &[f64], weight: f64) {
        self.accumulate(curve.iter().map(|value| (weight * value, weight)));
    }

    pub fn merge(&mut self, other: &Self) {
        self.accumulate(other.points.iter().copied());
    }

    fn accumulate(&mut self, points: impl ExactSizeIterator<Item = (f64, f64)>) {
        self.points.resize(self.points.len().max(points.len()), (0.0, 0.0));
        for (ours, (sum, weight)) in self.points.iter_mut().zip(points) {
            *ours = (ours.0 + sum, ours.1 + weight);
        }
    }

    pub fn mean(&self) -> Vec<f64> {
        self.points.iter().map(|(sum, weight)| sum / weight).collect()
    }
}

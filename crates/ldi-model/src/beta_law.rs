//! The least-squares fit of the velocity law v = v∞ (1 − R*/r)^β.

/// A β law, with radii in R* and speeds in any one unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BetaFit {
    /// The exponent β.
    pub beta: f64,
    /// The terminal speed v∞.
    pub v_inf: f64,
}

impl BetaFit {
    /// The straight line through ln v against ln(1 − R*/r), from points `[r, v, weight]`. Both
    /// parameters are NaN if a speed is not positive, or there are fewer than two radii.
    pub fn least_squares(points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let logarithms = |[r, v, weight]: [f64; 3]| [(1.0 - r.recip()).ln(), v.ln(), weight];
        let points: Vec<_> = points.into_iter().map(logarithms).collect();
        let total: f64 = points.iter().map(|[.., weight]| weight).sum();
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&[x, y, weight]| weight * of(x, y)).sum::<f64>() / total
        };
        let (x0, y0) = (mean(&|x, _| x), mean(&|_, y| y));
        let beta = mean(&|x, y| (x - x0) * (y - y0)) / mean(&|x, _| (x - x0).powi(2));
        Self { beta, v_inf: (y0 - beta * x0).exp() }
    }

    /// v at a radius.
    pub fn speed(&self, r_rstar: f64) -> f64 {
        self.v_inf * (1.0 - r_rstar.recip()).powf(self.beta)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exact_law_is_recovered_and_a_point_without_weight_is_ignored() {
        let law = BetaFit { beta: 0.8, v_inf: 2000.0 };
        let points = [1.2, 1.5, 3.0].map(|r| [r, law.speed(r), r]);
        let fit = BetaFit::least_squares(points.into_iter().chain([[2.0, 1.0, 0.0]]));
        assert!((fit.beta - 0.8).abs() < 1e-12 && (fit.v_inf - 2000.0).abs() < 1e-9, "{fit:?}");
    }
}

//! The monotone parabolas of Colella & Woodward (1984), "CW" below.

use ldi_simd::Vector;

/// The minmod limiter: `value`, kept between zero and whichever bound is nearer to zero; zero if the
/// signs differ.
#[inline(always)]
fn limit<V: Vector>(value: V, lesser: V, greater: V) -> V {
    let zero = V::splat(0.0);
    value.min(lesser.max(zero)).max(greater.min(zero))
}

/// Half the limited change across a cell (CW 1.8), from the differences to its two neighbours and
/// their weights, which are 1/4 on a uniform grid.
#[inline(always)]
pub(crate) fn half_slope<V: Vector>(below: V, above: V, weights: (V, V)) -> V {
    limit(below * weights.0 + above * weights.1, below.min(above), below.max(above))
}

/// The weights of `half_slope` for cells of unequal width (CW 1.7).
#[inline(always)]
pub(crate) fn slope_weights<V: Vector>(before: V, width: V, after: V) -> (V, V) {
    let (lower, upper) = (before + width, width + after);
    let scale = width * V::splat(0.5) / ((lower + after) * lower * upper);
    ((upper + after) * upper * scale, (lower + before) * lower * scale)
}

/// Finds the value at a cell's upper face, less the cell's mean, for cells of unequal width (CW 1.6).
#[derive(Clone, Copy)]
pub(crate) struct FaceWeights<V> {
    of_difference: V,
    of_own: V,
    of_next: V,
}

impl<V: Vector> FaceWeights<V> {
    /// From the widths of the two cells on each side of the face.
    #[inline(always)]
    pub fn new([before, own, next, after]: [V; 4]) -> Self {
        let (lower, upper) = (own + before, next + after);
        let (pair, all) = (own + next, lower + upper);
        let (own_heavy, next_heavy) = (pair + own, pair + next);
        let denominator = all * own_heavy * next_heavy;
        let inverse = V::splat(1.0) / (pair * denominator);
        let (lower, upper) = (lower * next_heavy, upper * own_heavy);
        let of_difference = own * (next + next).mul_add(lower - upper, denominator) * inverse;
        let scale = (pair + pair) * inverse;
        Self { of_difference, of_own: next * upper * scale, of_next: own * lower * scale }
    }

    /// From the difference of the two cells' means, and their half slopes.
    #[inline(always)]
    pub fn offset(self, difference: V, own_slope: V, next_slope: V) -> V {
        self.of_difference.mul_add(difference, self.of_own * own_slope - self.of_next * next_slope)
    }
}

/// A cell's parabola, as departures from its mean: they keep their precision where the mean is large.
#[derive(Clone, Copy)]
pub(crate) struct Parabola<V> {
    /// The mean less the value at the lower face.
    lower: V,
    /// The value at the upper face less the mean.
    upper: V,
}

impl<V: Vector> Parabola<V> {
    /// Flattens, then moves any extremum out of the cell (CW 1.10).
    #[inline(always)]
    pub fn monotone(lower: V, upper: V, unflattened: V) -> Self {
        let (lower, upper) = (lower * unflattened, upper * unflattened);
        let (twice_lower, twice_upper) = (lower + lower, upper + upper);
        Self {
            lower: limit(lower, twice_upper, twice_upper),
            upper: limit(upper, twice_lower, twice_lower),
        }
    }

    /// The cell's mean less the mean over its lowest `fraction` (CW 1.12).
    #[inline(always)]
    pub fn fall(self, fraction: V) -> V {
        (V::splat(1.0) - fraction) * fraction.mul_add(self.upper - self.lower, self.lower)
    }

    /// The mean over a part of the cell less the cell's own mean.
    #[inline(always)]
    pub fn within(self, part: Part<V>) -> V {
        part.of_upper.mul_add(self.upper, part.of_lower * self.lower)
    }

    /// The mean over the cell's highest `fraction` less its own mean.
    #[inline(always)]
    pub fn rise(self, fraction: V) -> V {
        (V::splat(1.0) - fraction) * fraction.negated_mul_add(self.upper - self.lower, self.upper)
    }
}

/// The stretch between two fractions of a cell, as the weights of a parabola's two departures.
#[derive(Clone, Copy)]
pub(crate) struct Part<V> {
    of_lower: V,
    of_upper: V,
}

impl<V: Vector> Part<V> {
    #[inline(always)]
    pub fn new(from: V, to: V) -> Self {
        let sum = from + to;
        let of_upper = from.negated_mul_add(to, sum.mul_add(sum, V::splat(0.0) - sum));
        Self { of_lower: sum - V::splat(1.0) - of_upper, of_upper }
    }
}

/// The shock detector of CW's appendix: how much to flatten a cell's parabola, from the pressures two
/// cells to each side and the velocities of the adjacent cells.
#[inline(always)]
pub(crate) fn shock_flattening<V: Vector>(
    pressure: [V; 4],
    velocity_below: V,
    velocity_above: V,
) -> V {
    let [far_below, below, above, far_above] = pressure;
    let zero = V::splat(0.0);
    let jump = (above - below).abs();
    let steepness = jump / (far_above - far_below).abs().max(V::splat(1e-30));
    let amount = steepness.mul_add(V::splat(5.0), V::splat(-3.75)).max(zero).min(V::splat(0.5));
    let if_strong = (below.min(above) * V::splat(0.33)).if_below(jump, amount, zero);
    velocity_above.if_below(velocity_below, if_strong, zero)
}

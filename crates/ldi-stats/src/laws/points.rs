//! The mean wind's f_cl against its speed, and the least-squares fit of a law to it.

use std::ops::Range;

use crate::mean_wind::MeanWind;

/// The mean wind is smooth, so a search needs no more rows than this.
const SEARCHED_ROWS: usize = 200;
/// A search halves its steps this often.
const HALVINGS: usize = 14;
/// The search takes at most this many moves with one step size.
const MOST_MOVES: usize = 50;

pub(super) struct Point {
    /// v̄, in cm/s.
    pub v: f64,
    pub f_cl: f64,
    /// Δr/r.
    pub weight: f64,
}

pub(super) struct Points(Vec<Point>);

impl Points {
    /// `rows` must not be empty.
    pub fn new(mean: &MeanWind, rows: Range<usize>) -> Self {
        let point =
            |row| Point { v: mean.v[row], f_cl: mean.clumping[row], weight: mean.fit_weight(row) };
        Self(rows.map(point).collect())
    }

    /// v̄ in the last fitted row.
    pub fn edge_speed(&self) -> f64 {
        self.0[self.0.len() - 1].v
    }

    /// The largest f_cl of any point. No fitted law may exceed it beyond the grid.
    pub fn largest_clumping(&self) -> f64 {
        self.0.iter().map(|point| point.f_cl).fold(1.0, f64::max)
    }

    /// The weighted rms of `miss` over all fitted rows.
    pub fn rms(&self, miss: impl Fn(&Point) -> f64) -> f64 {
        rms(self.0.iter(), miss)
    }

    /// An even sample of the points, with the last.
    pub fn searched(&self) -> impl Iterator<Item = &Point> {
        self.0.iter().rev().step_by(self.0.len().div_ceil(SEARCHED_ROWS))
    }

    /// The rms of ln f_cl about a law of the speed, over that sample. The logarithm gives the weakly
    /// clumped inner wind, where Hα forms, as much say as the outer.
    pub fn log_misfit(&self, law: impl Fn(f64) -> f64) -> f64 {
        rms(self.searched(), |point| (law(point.v) / point.f_cl).ln())
    }

    /// The parameters within `bounds` for which `law(parameters)` has the least
    /// [`log_misfit`](Self::log_misfit), by the
    /// pattern search of Hooke & Jeeves (1961, doi:10.1145/321062.321069).
    pub fn fit<const N: usize, Law: Fn(f64) -> f64>(
        &self,
        start: [f64; N],
        bounds: [[f64; 2]; N],
        law: impl Fn([f64; N]) -> Law,
    ) -> [f64; N] {
        let trial = |at: [f64; N]| {
            let at = std::array::from_fn(|axis| at[axis].min(bounds[axis][1]).max(bounds[axis][0]));
            (self.log_misfit(law(at)), at)
        };
        let better = |a: (f64, [f64; N]), b: (f64, [f64; N])| if b.0 < a.0 { b } else { a };
        let mut best = trial(start);
        for halving in 0..HALVINGS {
            let explore = |from| {
                let moves = (0..N).flat_map(|axis| [(axis, 0.1), (axis, -0.1)]);
                moves.fold(from, |from: (f64, [f64; N]), (axis, share)| {
                    let (mut at, [low, high]) = (from.1, bounds[axis]);
                    at[axis] += share * (high - low) / f64::from(1 << halving);
                    better(from, trial(at))
                })
            };
            let mut next = explore(best);
            for _ in 0..MOST_MOVES {
                if next.0.is_nan() || next.0 >= best.0 {
                    break;
                }
                let ahead = std::array::from_fn(|axis| 2.0 * next.1[axis] - best.1[axis]);
                best = next;
                next = better(explore(best), explore(trial(ahead)));
            }
        }
        best.1
    }
}

fn rms<'a>(points: impl Iterator<Item = &'a Point>, miss: impl Fn(&Point) -> f64) -> f64 {
    let (squares, weights) = points.fold((0.0, 0.0), |(squares, weights), point| {
        (squares + point.weight * miss(point).powi(2), weights + point.weight)
    });
    (squares / weights).sqrt()
}

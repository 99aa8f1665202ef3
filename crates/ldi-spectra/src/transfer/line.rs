//! The input and the output of both kernels. All velocities share one unit.

use std::ops::Range;

/// φ has fallen to 1e-11 this many Doppler widths from its centre.
const REACH: f64 = 5.0;

/// A spectral line's velocity grid and shape. In this crate, a point of that grid is called a row.
#[derive(Clone, Debug)]
pub struct Line {
    /// Row k lies at (`first` + k)·`step`.
    pub first: i64,
    pub rows: usize,
    pub step: f64,
    pub doppler: f64,
    pub doublet: Option<Doublet>,
}

/// The second component of a doublet.
#[derive(Clone, Copy, Debug)]
pub struct Doublet {
    pub shift: f64,
    /// Its strength over the first component's.
    pub ratio: f64,
}

/// A piece of a ray.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// The line-of-sight velocity u at the segment's two ends.
    pub velocity: [f64; 2],
    /// The velocity-integrated opacity K at the segment's two ends, times the segment's length.
    pub strength: [f64; 2],
    /// The source function of each component, over the star's intensity.
    pub source: [f64; 2],
}

/// The absorbed and emitted light at each point of the velocity grid, in units of the star's
/// intensity.
#[derive(Clone, Debug, PartialEq)]
pub struct Light {
    /// 1 − e^−τ. Unlike e^−τ, this loses no precision in an optically thin line.
    pub absorbed: Vec<f64>,
    pub emitted: Vec<f64>,
}

impl Light {
    pub fn dark(rows: usize) -> Self {
        Self { absorbed: vec![0.0; rows], emitted: vec![0.0; rows] }
    }

    /// Adds `other`, with a weight for its absorbed and one for its emitted light.
    pub fn add(&mut self, other: &Self, [absorbed, emitted]: [f64; 2]) {
        self.absorbed.iter_mut().zip(&other.absorbed).for_each(|(sum, x)| *sum += absorbed * x);
        self.emitted.iter_mut().zip(&other.emitted).for_each(|(sum, x)| *sum += emitted * x);
    }
}

impl Line {
    #[inline(always)]
    pub fn velocity(&self, row: usize) -> f64 {
        (self.first + row as i64) as f64 * self.step
    }

    /// The points of the velocity grid at which gas with velocities from `u0` to `u1` can absorb or
    /// emit.
    #[inline(always)]
    pub(super) fn reach(&self, [u0, u1]: [f64; 2]) -> Range<usize> {
        let (margin, per_step) = (REACH * self.doppler, self.step.recip());
        // The cast rounds down, and turns what lies below the first row into 0.
        let row_after = |v: f64| ((v * per_step - (self.first - 1) as f64) as usize).min(self.rows);
        let (low, high) = if u0 < u1 { (u0, u1) } else { (u1, u0) };
        row_after(low - margin)..row_after(high + margin)
    }
}

//! The riding grid: each row is as wide as the mean wind travels in one step.
//!
//! The mean flow then moves the gas by exactly one row, where the remap does not smear it.

use crate::config::Grid;

/// The radius, in R*, at which the mean speed is given and a row is as wide as a lateral cell.
pub(crate) const REFERENCE_RADIUS: f64 = 2.0;
/// A row's width is the p-norm of the widths that the base and the wind need, with this p. That smooths
/// the corner between the two.
const CORNER: i32 = 16;
/// Knots lie this far apart in ln(r − 1 + `KNOT_OFFSET`), up to some 2e4 R*.
const KNOT_STEP: f64 = 0.02;
const KNOT_OFFSET: f64 = 0.01;
const KNOTS: usize = 730;

/// The mean speed at r over that at the reference radius.
pub fn relative_speed(r: f64, beta: f64) -> f64 {
    ((1.0 - r.recip()) / (1.0 - REFERENCE_RADIUS.recip())).powf(beta)
}

/// The radius as a smooth function of the position x, in cells before refinement, from R* at 0.
/// It solves dr/dx = width(r), and is cubic between knots.
pub(crate) struct RidingRows {
    knots: Vec<Knot>,
}

#[derive(Clone, Copy)]
struct Knot {
    position: f64,
    radius: f64,
    width: f64,
}

impl RidingRows {
    pub fn of(grid: &Grid) -> Self {
        let spacing = grid.spacing_rstar;
        let base = if grid.base_cell_rstar > 0.0 { grid.base_cell_rstar / spacing } else { 1.0 };
        let width = |r: f64| {
            let powers =
                [base.min(1.0), relative_speed(r, grid.riding_beta)].map(|w| w.powi(CORNER));
            let growth = if grid.grow_from_rstar > 0.0 { r / grid.grow_from_rstar } else { 1.0 };
            spacing * (powers[0] + powers[1]).powf(f64::from(CORNER).recip()) * growth.max(1.0)
        };
        let mut knots = vec![Knot { position: 0.0, radius: 1.0, width: width(1.0) }];
        for index in 1..KNOTS {
            let last = knots[index - 1];
            let radius = 1.0 + KNOT_OFFSET * (KNOT_STEP * index as f64).exp_m1();
            let (midway, width) = (width((last.radius + radius) / 2.0), width(radius));
            let simpson = (last.width.recip() + 4.0 / midway + width.recip()) / 6.0;
            let position = last.position + (radius - last.radius) * simpson;
            knots.push(Knot { position, radius, width });
        }
        Self { knots }
    }

    pub fn surface_width(&self) -> f64 {
        self.knots[0].width
    }

    pub fn radius(&self, x: f64) -> f64 {
        self.interpolate(x, |knot| [knot.position, knot.radius, knot.width])
    }

    pub fn position(&self, r: f64) -> f64 {
        self.interpolate(r, |knot| [knot.radius, knot.position, knot.width.recip()])
    }

    /// Hermite's cubic through the knots' (argument, value, slope), and a line beyond the last.
    fn interpolate(&self, at: f64, point: impl Fn(&Knot) -> [f64; 3]) -> f64 {
        let above = self.knots.partition_point(|knot| point(knot)[0] <= at).max(1);
        let [start, value, slope] = point(&self.knots[above - 1]);
        let Some([end, end_value, end_slope]) = self.knots.get(above).map(&point) else {
            return value + (at - start) * slope;
        };
        let (t, secant) = ((at - start) / (end - start), (end_value - value) / (end - start));
        let bend = (1.0 - t) * ((1.0 - t) * (slope - secant) - t * (end_slope - secant));
        value + (at - start) * (secant + bend)
    }
}

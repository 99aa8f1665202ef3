//! How the radial cells grow from the base outward.

use crate::config::Grid;

/// From the base outward, a cell is at most this much wider than the one below it.
const MOST_GROWTH: f64 = 1.02;

/// The radius as a smooth function of the position x, in cells before refinement, from R* at 0.
///
/// Its slope grows exponentially from `surface_width` to `spacing`, stays there, and then grows as
/// r. Refinement samples the same function, so grids nest and the scheme keeps its order.
pub(crate) struct Stretching {
    spacing: f64,
    pub surface_width: f64,
    /// The cells over which the width grows to `spacing`, and the logarithm of each one's growth.
    pub base_cells: f64,
    rate: f64,
    base_top: f64,
    /// The position and radius from which the width grows as r.
    pub growth_start: f64,
    growth_radius: f64,
}

impl Stretching {
    pub fn of(grid: &Grid) -> Self {
        let spacing = grid.spacing_rstar;
        let is_stretched = grid.base_cell_rstar > 0.0 && grid.base_cell_rstar < spacing;
        let surface_width = if is_stretched { grid.base_cell_rstar / MOST_GROWTH } else { spacing };
        let growth = (spacing / surface_width).ln();
        let base_cells = (growth / MOST_GROWTH.ln()).ceil();
        let rate = if is_stretched { growth / base_cells } else { 1.0 };
        let base_top = 1.0 + (spacing - surface_width) / rate;
        let growth_radius = match grid.grow_from_rstar > 0.0 {
            true => grid.grow_from_rstar.max(base_top),
            false => f64::INFINITY,
        };
        let growth_start = base_cells + (growth_radius - base_top) / spacing;
        Self { spacing, surface_width, base_cells, rate, base_top, growth_start, growth_radius }
    }

    pub fn radius(&self, x: f64) -> f64 {
        if x < self.base_cells {
            1.0 + self.surface_width / self.rate * (self.rate * x).exp_m1()
        } else if x <= self.growth_start {
            self.base_top + (x - self.base_cells) * self.spacing
        } else {
            self.growth_radius * ((x - self.growth_start) * self.spacing / self.growth_radius).exp()
        }
    }

    pub fn position(&self, r: f64) -> f64 {
        if r < self.base_top {
            ((r - 1.0) * self.rate / self.surface_width).ln_1p() / self.rate
        } else if r <= self.growth_radius {
            self.base_cells + (r - self.base_top) / self.spacing
        } else {
            self.growth_start + (r / self.growth_radius).ln() * self.growth_radius / self.spacing
        }
    }
}

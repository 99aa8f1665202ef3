//! The radii and widths of the grid's rows.

use crate::slab::Slab;

#[derive(Clone, Debug)]
pub enum Rows {
    /// Every row is one cell wide. An infinite radius makes a plane box without gravity.
    Uniform { first_radius: f64 },
    /// For each row of the whole grid. Widths must change smoothly for second order.
    Stretched { radii: Vec<f64>, widths: Vec<f64> },
}

impl Rows {
    /// 1/r for each of a slab's rows, ghosts included.
    pub(crate) fn inverse_radii(&self, slab: &Slab) -> Vec<f32> {
        with_ghosts(slab, |row| match self {
            Self::Uniform { first_radius } => (first_radius + row as f64).recip(),
            Self::Stretched { radii, .. } => radii[row].recip(),
        })
    }

    /// The width of each of a slab's rows, ghosts included; empty on a uniform grid.
    pub(crate) fn widths(&self, slab: &Slab) -> Vec<f32> {
        match self {
            Self::Uniform { .. } => Vec::new(),
            Self::Stretched { widths, .. } => with_ghosts(slab, |row| widths[row]),
        }
    }
}

/// Ghosts beyond the grid take the edge row's value, and so its acceleration and its width.
fn with_ghosts(slab: &Slab, value: impl Fn(usize) -> f64) -> Vec<f32> {
    let places = slab.rows.start..slab.rows.end + 2 * slab.ghosts();
    places
        .map(|place| value(place.saturating_sub(slab.ghosts()).min(slab.shape[0] - 1)) as f32)
        .collect()
}

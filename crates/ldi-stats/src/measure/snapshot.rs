//! A snapshot with all that it is measured against.

use ldi_model::Wind;

use crate::moments::RowMoments;
use crate::selection::Selection;

pub(crate) struct Snapshot<'a> {
    pub selection: &'a Selection,
    pub wind: &'a Wind,
    /// Its share of the window.
    pub weight: f64,
    /// The moments of this snapshot alone.
    pub own_rows: &'a [RowMoments],
    /// The moments of the window's snapshots. They normalise the correlations, which are then 1 at
    /// lag 0.
    pub sampled_rows: &'a [RowMoments],
    /// ⟨ρ⟩ of each row, from the time integrals if there are any.
    pub rho_mean: &'a [f64],
    /// The mean wind's ρ̄ in each row, unless the grid has only one.
    pub rho_bar: Option<&'a [f64]>,
}

impl Snapshot<'_> {
    /// The weight of one of its rows in a region's mean.
    pub fn row_weight(&self, row: usize) -> f64 {
        self.weight * self.selection.mesh.widths[row]
    }
}

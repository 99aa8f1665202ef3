//! The rows of the grid that one process holds, and the gas in them.

use std::ops::Range;

/// How far one sweep reaches: four cells in the Lagrangian step and three in the remap.
pub(crate) const GHOST_CELLS: usize = 7;
/// How many rows the gas may rise in one step on the riding grid.
pub(crate) const RIDING_REACH: usize = 3;
/// How far a radial sweep reaches on the riding grid.
pub(crate) const RIDING_GHOST_CELLS: usize = GHOST_CELLS + RIDING_REACH - 1;
/// The number of pieces that a moved cell is cut into on the riding grid. Piece k lands k − 1 rows
/// above the cell's own row.
pub(crate) const PIECES: usize = RIDING_REACH + 2;

/// A range of rows of an (r, y, z) grid. Its arrays are row-major, with ghost rows at both ends.
#[derive(Clone, Debug)]
pub struct Slab {
    pub shape: [usize; 3],
    pub rows: Range<usize>,
    /// Whether the gas may cross several rows in a step. The rows must then be `Rows::Stretched`.
    pub riding: bool,
}

impl Slab {
    /// The ghost rows at each end.
    pub fn ghosts(&self) -> usize {
        if self.riding { RIDING_GHOST_CELLS } else { GHOST_CELLS }
    }

    pub fn row_len(&self) -> usize {
        self.shape[1] * self.shape[2]
    }

    /// Where the slab's own cells lie in an array.
    pub fn interior(&self) -> Range<usize> {
        self.cells(self.rows.clone())
    }

    /// Where some rows, counted over the whole grid, lie in an array.
    pub fn cells(&self, rows: Range<usize>) -> Range<usize> {
        let start = |row: usize| (row + self.ghosts() - self.rows.start) * self.row_len();
        start(rows.start)..start(rows.end)
    }

    /// Some rows, counted over the whole grid, of an array that has one value for each row and
    /// ghost row. It is empty if the array is.
    pub(crate) fn of_rows<'a>(&self, values: &'a [f32], rows: &Range<usize>) -> &'a [f32] {
        let first = rows.start + self.ghosts() - self.rows.start;
        values.get(first..first + rows.len()).unwrap_or_default()
    }

    /// The velocity components that exist: v_z does so only in 3D.
    pub fn components(&self) -> usize {
        if self.shape[2] > 1 { 3 } else { 2 }
    }

    pub(crate) fn zeros(&self) -> Vec<f32> {
        vec![0.0; (self.rows.len() + 2 * self.ghosts()) * self.row_len()]
    }

    /// Zeros for each component that exists.
    pub(crate) fn zero_vector(&self) -> [Vec<f32>; 3] {
        std::array::from_fn(|axis| if axis < self.components() { self.zeros() } else { Vec::new() })
    }
}

/// The gas on a slab. `velocity[2]` is empty unless the grid is 3D.
#[derive(Clone, Debug)]
pub struct State {
    pub density: Vec<f32>,
    pub velocity: [Vec<f32>; 3],
    /// The density times θ − 1, and θ − 1 in the cell's hot part. Empty if the gas is isothermal.
    pub heat: [Vec<f32>; 2],
}

impl State {
    pub(crate) fn zeros(slab: &Slab) -> Self {
        Self { density: slab.zeros(), velocity: slab.zero_vector(), heat: Default::default() }
    }
}

//! The data of one sweep, and of one thread's share of it.

use std::ops::Range;

use crate::motion::Motion;
use crate::passes::{FIELDS, HEAT};
use crate::slab::Slab;
use crate::tile::Tile;

/// What all the tasks of a sweep read.
pub(crate) struct Sweep<'a> {
    pub slab: &'a Slab,
    pub axis: usize,
    pub motion: Motion,
    pub density_floor: f32,
    /// In the order of `Tile::fields`. Those that do not exist are empty.
    pub fields: [&'a [f32]; FIELDS],
    pub gamma: &'a [f32],
    /// For each row, ghosts included.
    pub inverse_radius: &'a [f32],
    /// The width of each row, ghosts included; empty where the cells along the sweep are equal.
    pub widths: &'a [f32],
}

pub(crate) struct Task<'a> {
    pub sweep: &'a Sweep<'a>,
    /// Counted over the whole grid.
    pub rows: Range<usize>,
    /// The fields, and then the work.
    pub results: [&'a mut [f32]; FIELDS + 1],
    pub tile: &'a mut Tile,
}

impl Sweep<'_> {
    pub fn is_hot(&self) -> bool {
        !self.fields[HEAT].is_empty()
    }
}

impl Task<'_> {
    /// The cell at which the results start.
    pub fn origin(&self) -> usize {
        self.sweep.slab.cells(self.rows.clone()).start
    }
}

//! The working copy of a region of the grid, small enough to stay in cache through a sweep.
//!
//! A tile is flat, and a cell's neighbour along the sweep lies `stride` places on. So the same
//! loops serve a strip of 16 columns, a run of rows laid end to end, and a 1D wind, and none of
//! them wastes lanes. Each pass leaves one more cell invalid at each end, which the ghost cells allow for.

use std::iter::StepBy;
use std::ops::Range;

use ldi_simd::{CACHE_LINE, Hint, Vector};

use crate::passes::{Array, FIELDS, Pass};
use crate::slab::PIECES;

const WRAP: usize = 2048;
/// Room for a vector that starts before the first cell or ends after the last.
const MARGIN: usize = 16;
pub(crate) const TILE_CELLS: usize = WRAP - MARGIN;

/// One quantity on a tile. Indices wrap round, so no access needs a bounds check.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Line([f32; WRAP + MARGIN]);

impl Line {
    pub fn cells(&self) -> &[f32] {
        &self.0[MARGIN..]
    }

    pub fn cells_mut(&mut self) -> &mut [f32] {
        &mut self.0[MARGIN..]
    }

    #[inline(always)]
    pub fn at<V: Vector>(&self, cell: usize) -> V {
        V::load(&self.0[cell.wrapping_add(MARGIN) % WRAP..])
    }

    #[inline(always)]
    pub fn set<V: Vector>(&mut self, cell: usize, value: V) {
        value.store(&mut self.0[cell.wrapping_add(MARGIN) % WRAP..]);
    }

    /// Copies the first `len` of `values` to `cell` and on. Up to a vector's worth beyond them may be overwritten.
    #[inline(always)]
    pub fn put<V: Vector>(&mut self, cell: usize, values: &[f32], len: usize) {
        match values.get(..len.next_multiple_of(V::LANES)) {
            Some(values) => {
                for (index, values) in values.chunks_exact(V::LANES).enumerate() {
                    self.set(cell + index * V::LANES, V::load(values));
                }
            }
            None => self.cells_mut()[cell..][..len].copy_from_slice(&values[..len]),
        }
    }

    /// Sets `len` cells from `cell` on. Up to a vector's worth beyond them may be overwritten.
    #[inline(always)]
    pub fn fill<V: Vector>(&mut self, cell: usize, len: usize, value: V) {
        for cell in (cell..cell + len).step_by(V::LANES) {
            self.set(cell, value);
        }
    }
}

pub(crate) struct Tile {
    /// Indexed by the constants in `passes`.
    pub fields: [Line; FIELDS],
    /// Hot gas's pressure.
    pub pressure: Line,
    /// For hot gas, ρΓ, and then the work that Γ has done, in the unit of the heat.
    pub work: Line,
    /// Γ along the sweep; then the whole acceleration times the step.
    pub kick: Line,
    pub inverse_radius: Line,
    /// On a stretched grid, or with hot gas, the widths of the fixed cells.
    pub fixed_width: Line,
    /// The density before the step.
    pub old_density: Line,
    pub flattening: Line,
    /// How far each cell's upper face moves.
    pub travel: Line,
    pub width: Line,
    /// What each cell hands to its lower and its upper face: first the traced states for the
    /// Riemann problems, and then what flows out in the remap.
    pub lower: [Line; FIELDS],
    pub upper: [Line; FIELDS],
    /// Reach these lines, and those that borrow `upper`, by their [names](crate::scratch::Scratch).
    pub spare: [Line; FIELDS],
    /// On the riding grid, each field in the pieces of a moved cell.
    pub pieces: [[Line; PIECES]; FIELDS],
}

impl Tile {
    pub fn new() -> Box<Self> {
        let line = Line([1.0; WRAP + MARGIN]);
        Box::new(Self {
            fields: [line; FIELDS],
            pressure: line,
            work: line,
            kick: line,
            inverse_radius: line,
            fixed_width: line,
            old_density: line,
            flattening: line,
            travel: line,
            width: line,
            lower: [line; FIELDS],
            upper: [line; FIELDS],
            spare: [line; FIELDS],
            pieces: [[line; PIECES]; FIELDS],
        })
    }
}

/// The part of a tile that is in use.
#[derive(Clone, Copy)]
pub(crate) struct Extent<'a> {
    pub len: usize,
    pub stride: usize,
    pub next: &'a NextTile,
}

/// Where the next tile will read and write, for prefetching.
pub(crate) struct NextTile {
    pub inputs: [Upcoming; FIELDS],
    pub gamma: Upcoming,
    pub outputs: [Upcoming; FIELDS],
}

/// Cache lines that lie `step` values apart.
#[derive(Clone, Copy)]
pub(crate) struct Upcoming {
    pub start: Hint,
    pub step: usize,
}

impl Extent<'_> {
    /// The places of the vectors that a pass covers, each between those of its lower and upper neighbours.
    #[inline(always)]
    pub fn vectors<V: Vector>(self, pass: Pass) -> Stencils {
        let [below, above] = pass.margins;
        let first = below * self.stride / V::LANES * V::LANES;
        let cells = (first..self.len - above * self.stride).step_by(V::LANES);
        let Upcoming { start, step } = match pass.prefetch {
            Array::Input(field) => self.next.inputs[field],
            Array::Gamma => self.next.gamma,
            Array::Output(field) => self.next.outputs[field],
        };
        let upcoming = Upcoming { start, step: step * V::LANES / CACHE_LINE };
        Stencils { cells, stride: self.stride, upcoming }
    }
}

pub(crate) struct Stencils {
    cells: StepBy<Range<usize>>,
    stride: usize,
    upcoming: Upcoming,
}

impl Iterator for Stencils {
    type Item = (usize, usize, usize);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let cell = self.cells.next()?;
        self.upcoming.start.fetch();
        self.upcoming.start = self.upcoming.start.plus(self.upcoming.step);
        Some((cell.wrapping_sub(self.stride), cell, cell + self.stride))
    }
}

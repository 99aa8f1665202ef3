//! One task's share of a sweep: cuts its rows into tiles, advances them, and writes them back.

use std::ops::Range;

use ldi_simd::{Job, Simd, Vector};

use crate::hydro::Crossing;
use crate::lagrange::{Motion, advance};
use crate::remap::remap;
use crate::slab::{GHOST_ROWS, Slab};
use crate::tile::{Extent, Line, TILE_CELLS, Tile};

/// Columns in a strip: one cache line.
const STRIP: usize = 16;

/// What all the tasks of a sweep read.
pub(crate) struct Sweep<'a> {
    pub slab: &'a Slab,
    pub axis: usize,
    pub motion: Motion,
    pub density_floor: f32,
    /// In the order of `Tile::fields`.
    pub fields: [&'a [f32]; 4],
    pub push: &'a [f32],
    pub inverse_radius: &'a [f32],
}

pub(crate) struct Task<'a> {
    pub sweep: &'a Sweep<'a>,
    /// Counted over the whole grid.
    pub rows: Range<usize>,
    pub results: [&'a mut [f32]; 4],
    pub tile: &'a mut Tile,
}

/// Some parallel lines of cells along the sweep, in an array seen as (outer, along, inner).
struct Piece {
    outer: Range<usize>,
    along: Range<usize>,
    inner: Range<usize>,
    along_len: usize,
    inner_len: usize,
}

impl Job for Task<'_> {
    type Output = Crossing;

    #[inline(always)]
    fn run<S: Simd>(mut self) -> Crossing {
        let slab = self.sweep.slab;
        let [_, n_y, n_z] = slab.shape;
        let first = self.rows.start + GHOST_ROWS - slab.rows.start;
        let rows = first..first + self.rows.len();
        let (outer, along, along_len, inner_len) = match self.sweep.axis {
            0 => (0..1, rows, slab.rows.len() + 2 * GHOST_ROWS, n_y * n_z),
            1 => (rows, 0..n_y, n_y, n_z),
            _ => (rows.start * n_y..rows.end * n_y, 0..n_z, n_z, 1),
        };
        let mut crossing = Crossing::default();
        // The last strip takes the columns that are left over.
        let strips = (inner_len / STRIP).max(1);
        for strip in 0..strips {
            let inner =
                strip * STRIP..if strip + 1 == strips { inner_len } else { (strip + 1) * STRIP };
            let room = TILE_CELLS / inner.len();
            let length = along.len().div_ceil(along.len().div_ceil(room - 2 * GHOST_ROWS));
            for along in runs(along.clone(), length) {
                for outer in runs(outer.clone(), room / (length + 2 * GHOST_ROWS)) {
                    let piece = Piece {
                        outer,
                        along: along.clone(),
                        inner: inner.clone(),
                        along_len,
                        inner_len,
                    };
                    match slab.components() {
                        2 => self.sweep_piece::<S::Vector, 3>(&piece),
                        _ => self.sweep_piece::<S::Vector, 4>(&piece),
                    }
                    if self.sweep.axis == 0 {
                        self.count_crossing(&piece, &mut crossing);
                    }
                }
            }
        }
        crossing
    }
}

fn runs(range: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(length).map(move |start| start..range.end.min(start + length))
}

impl Task<'_> {
    #[inline(always)]
    fn sweep_piece<V: Vector, const N: usize>(&mut self, piece: &Piece) {
        let (sweep, tile) = (self.sweep, &mut *self.tile);
        for (line, field) in tile.fields[..N].iter_mut().zip(sweep.fields) {
            piece.read::<V>(field, line);
        }
        piece.read::<V>(sweep.push, &mut tile.kick);
        piece.read::<V>(sweep.inverse_radius, &mut tile.inverse_radius);
        let extent =
            Extent { len: piece.outer.len() * piece.padded_len(), stride: piece.inner.len() };
        advance::<V, N>(tile, extent, sweep.motion);
        remap::<V, N>(tile, extent, sweep.density_floor);
        let origin = sweep.slab.cells(self.rows.clone()).start;
        for (line, result) in tile.fields[..N].iter().zip(&mut self.results) {
            piece.write::<V>(line, result, origin);
        }
    }

    /// Adds the mass that a radial piece passed through the ends of the whole grid.
    fn count_crossing(&self, piece: &Piece, crossing: &mut Crossing) {
        let (slab, width) = (self.sweep.slab, piece.inner.len());
        let through = |row_above: usize| -> f64 {
            let up = &self.tile.upper[0].cells()[(row_above - 1) * width..][..width];
            let down = &self.tile.lower[0].cells()[row_above * width..][..width];
            up.iter().zip(down).map(|(&up, &down)| f64::from(up - down)).sum()
        };
        let grid_row = |along: usize| along + slab.rows.start - GHOST_ROWS;
        if grid_row(piece.along.start) == 0 {
            crossing.entered += through(GHOST_ROWS);
        }
        if grid_row(piece.along.end) == slab.shape[0] {
            crossing.left += through(GHOST_ROWS + piece.along.len());
        }
    }
}

impl Piece {
    /// The cells that one `outer` takes in the tile.
    fn padded_len(&self) -> usize {
        (self.along.len() + 2 * GHOST_ROWS) * self.inner.len()
    }

    fn cell(&self, outer: usize, along: usize) -> usize {
        (outer * self.along_len + along) * self.inner_len + self.inner.start
    }

    /// Copies with ghost cells, wrapping round a lateral axis. The radial one has its own.
    #[inline(always)]
    fn read<V: Vector>(&self, field: &[f32], line: &mut Line) {
        let width = self.inner.len();
        let first = (self.along.start + GHOST_ROWS * (self.along_len - 1)) % self.along_len;
        let mut to = 0;
        for outer in self.outer.clone() {
            let (mut along, mut left) = (first, self.along.len() + 2 * GHOST_ROWS);
            while left > 0 {
                let count = left.min(self.along_len - along);
                let from = &field[self.cell(outer, along)..];
                copy_rows::<V>(
                    from,
                    self.inner_len,
                    &mut line.cells_mut()[to..],
                    width,
                    count,
                    width,
                );
                (along, left, to) = (0, left - count, to + count * width);
            }
        }
    }

    /// Copies the piece's own cells to `field`, which starts at cell `origin`.
    #[inline(always)]
    fn write<V: Vector>(&self, line: &Line, field: &mut [f32], origin: usize) {
        let width = self.inner.len();
        for (index, outer) in self.outer.clone().enumerate() {
            let from = &line.cells()[index * self.padded_len() + GHOST_ROWS * width..];
            let to = &mut field[self.cell(outer, self.along.start) - origin..];
            copy_rows::<V>(from, width, to, self.inner_len, self.along.len(), width);
        }
    }
}

#[inline(always)]
fn copy_rows<V: Vector>(
    from: &[f32],
    from_stride: usize,
    to: &mut [f32],
    to_stride: usize,
    rows: usize,
    width: usize,
) {
    if from_stride == to_stride {
        return to[..rows * width].copy_from_slice(&from[..rows * width]);
    }
    // A strip is at least STRIP wide here, and too short to pay for a call of memcpy.
    for row in 0..rows {
        let (from, to) = (&from[row * from_stride..][..width], &mut to[row * to_stride..][..width]);
        for start in (0..STRIP).step_by(V::LANES) {
            V::load(&from[start..]).store(&mut to[start..]);
            if width > STRIP {
                let start = start + width - STRIP;
                V::load(&from[start..]).store(&mut to[start..]);
            }
        }
    }
}

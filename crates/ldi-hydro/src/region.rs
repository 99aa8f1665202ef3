//! The part of the grid that goes into one tile, and the copies between the two.

use std::ops::Range;

use ldi_simd::{CACHE_LINE, Hint, Vector};

use crate::tile::{Line, TILE_CELLS, Upcoming};

/// Columns in a strip.
const STRIP: usize = CACHE_LINE;

/// Some parallel lines of cells along the sweep, in an array seen as (outer, along, inner).
pub(crate) struct Region {
    pub outer: Range<usize>,
    pub along: Range<usize>,
    pub inner: Range<usize>,
    pub along_len: usize,
    pub inner_len: usize,
    /// The cells that a tile has beyond each end of `along`.
    pub ghosts: usize,
}

fn runs(range: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(length).map(move |start| start..range.end.min(start + length))
}

impl Region {
    /// Cuts a region that has every `inner` into ones that fit a tile.
    pub fn cut(&self) -> impl Iterator<Item = Self> {
        // The last strip takes the columns that are left over.
        let strips = (self.inner_len / STRIP).max(1);
        let end = move |strip: usize| if strip == strips { self.inner_len } else { strip * STRIP };
        (0..strips).flat_map(move |strip| {
            let inner = end(strip)..end(strip + 1);
            let (room, len) = (TILE_CELLS / inner.len(), self.along.len());
            let length = len.div_ceil(len.div_ceil(room - 2 * self.ghosts));
            // Passes skip the ghosts at a tile's two ends, but not those between its outers.
            let outers = if inner.len() < STRIP { room / (length + 2 * self.ghosts) } else { 1 };
            runs(self.outer.clone(), outers).flat_map(move |outer| {
                let inner = inner.clone();
                runs(self.along.clone(), length).map(move |along| Self {
                    outer: outer.clone(),
                    along,
                    inner: inner.clone(),
                    ..*self
                })
            })
        })
    }

    /// The cells that one `outer` takes in the tile.
    pub fn padded_len(&self) -> usize {
        (self.along.len() + 2 * self.ghosts) * self.inner.len()
    }

    fn cell(&self, outer: usize, along: usize) -> usize {
        (outer * self.along_len + along) * self.inner_len + self.inner.start
    }

    /// Where the region lies in `field`, which starts at cell `origin`, with `ghosts` more rows below.
    pub fn upcoming(&self, field: &[f32], origin: usize, ghosts: usize) -> Upcoming {
        let first = self.cell(self.outer.start, self.along.start.saturating_sub(ghosts)) - origin;
        // A strip straddles two cache lines, and the one before it has brought the first.
        let (skip, step) = match self.inner.len() < self.inner_len {
            true => (self.inner.len() - 1, self.inner_len),
            false => (0, CACHE_LINE),
        };
        Upcoming { start: Hint::start_of(field).plus(first + skip), step }
    }

    /// Copies the region into a tile, with ghost cells. A lateral axis wraps round periodically; the
    /// radial axis has ghost rows of its own.
    #[inline(always)]
    pub fn read<V: Vector>(&self, field: &[f32], line: &mut Line) {
        let width = self.inner.len();
        let first = (self.along.start + self.ghosts * (self.along_len - 1)) % self.along_len;
        let mut to = 0;
        for outer in self.outer.clone() {
            let (mut along, mut left) = (first, self.along.len() + 2 * self.ghosts);
            while left > 0 {
                let count = left.min(self.along_len - along);
                let from = &field[self.cell(outer, along)..];
                if width == self.inner_len {
                    line.put::<V>(to, from, count * width);
                } else {
                    let to = &mut line.cells_mut()[to..];
                    copy_strip::<V>((from, self.inner_len), (to, width), count, width);
                }
                (along, left, to) = (0, left - count, to + count * width);
            }
        }
    }

    /// Gives each cell the value for its place along the sweep, as the radial sweep needs.
    #[inline(always)]
    pub fn spread_along<V: Vector>(&self, values: &[f32], line: &mut Line) {
        let (width, len) = (self.inner.len(), self.along.len() + 2 * self.ghosts);
        let values = &values[self.along.start - self.ghosts..];
        if width == 1 {
            return line.put::<V>(0, values, len);
        }
        for (row, &value) in values[..len].iter().enumerate() {
            line.fill(row * width, width, V::splat(value));
        }
    }

    /// Gives each cell the value for its `outer`, of which `per_value` in a row share one.
    #[inline(always)]
    pub fn spread_outer<V: Vector>(&self, values: &[f32], per_value: usize, line: &mut Line) {
        let mut outer = self.outer.start;
        for &value in &values[outer / per_value..self.outer.end.div_ceil(per_value)] {
            let end = (outer + 1).next_multiple_of(per_value).min(self.outer.end);
            let start = (outer - self.outer.start) * self.padded_len();
            line.fill(start, (end - outer) * self.padded_len(), V::splat(value));
            outer = end;
        }
    }

    /// Copies the region's own cells to `field`, which starts at cell `origin`.
    #[inline(always)]
    pub fn write<V: Vector>(&self, line: &Line, field: &mut [f32], origin: usize) {
        let (width, count) = (self.inner.len(), self.along.len());
        for (index, outer) in self.outer.clone().enumerate() {
            let from = &line.cells()[index * self.padded_len() + self.ghosts * width..];
            let to = &mut field[self.cell(outer, self.along.start) - origin..];
            if width < self.inner_len {
                copy_strip::<V>((from, width), (to, self.inner_len), count, width);
            } else if (STRIP..=2 * STRIP).contains(&(count * width)) {
                copy_strip::<V>((from, 0), (to, 0), 1, count * width);
            } else {
                to[..count * width].copy_from_slice(&from[..count * width]);
            }
        }
    }
}

/// Copies rows of one to two cache lines, which are too short to pay for a call of memcpy. Each
/// array comes with its stride.
#[inline(always)]
fn copy_strip<V: Vector>(
    from: (&[f32], usize),
    to: (&mut [f32], usize),
    rows: usize,
    width: usize,
) {
    for row in 0..rows {
        let (from, to) = (&from.0[row * from.1..][..width], &mut to.0[row * to.1..][..width]);
        for start in (0..STRIP).step_by(V::LANES) {
            V::load(&from[start..]).store(&mut to[start..]);
            if width > STRIP {
                let start = start + width - STRIP;
                V::load(&from[start..]).store(&mut to[start..]);
            }
        }
    }
}

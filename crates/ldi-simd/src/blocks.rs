//! Shares the rows of several arrays among threads, without allocating.

use std::ops::Range;

/// Arrays that hold the same rows, and can be cut between two of them.
pub trait RowArrays: Send + Sized {
    /// The first `len` values of each array, and the rest.
    fn split_at(self, len: usize) -> (Self, Self);
}

/// An empty array stays empty in both parts.
impl<const N: usize> RowArrays for [&mut [f32]; N] {
    fn split_at(mut self, len: usize) -> (Self, Self) {
        let upper = self.each_mut().map(|field| field.split_off_mut(len..).unwrap_or_default());
        (self, upper)
    }
}

/// Some rows of row-major arrays.
pub struct RowBlocks<F> {
    pub rows: Range<usize>,
    pub row_len: usize,
    pub fields: F,
}

impl<F: RowArrays> RowBlocks<F> {
    /// Runs `task` on near-equal blocks of at most `most_rows` rows, and merges the results.
    pub fn map_reduce<R: Send>(
        self,
        most_rows: usize,
        task: &(impl Fn(Range<usize>, F) -> R + Sync),
        merge: &(impl Fn(R, R) -> R + Sync),
    ) -> R {
        let Self { rows, row_len, fields } = self;
        let blocks = rows.len().div_ceil(most_rows);
        if blocks <= 1 {
            return task(rows, fields);
        }
        let middle = rows.start + rows.len() * (blocks / 2) / blocks;
        let (fields, upper) = fields.split_at((middle - rows.start) * row_len);
        let lower = RowBlocks { rows: rows.start..middle, row_len, fields };
        let upper = RowBlocks { rows: middle..rows.end, row_len, fields: upper };
        let (lower, upper) = rayon::join(
            || lower.map_reduce(most_rows, task, merge),
            || upper.map_reduce(most_rows, task, merge),
        );
        merge(lower, upper)
    }
}

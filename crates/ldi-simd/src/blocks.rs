//! Shares the rows of several arrays among threads, without allocating.

use std::ops::Range;

/// The same rows of `N` row-major arrays. An empty array stays empty in every block.
pub struct RowBlocks<'a, const N: usize> {
    pub rows: Range<usize>,
    pub row_len: usize,
    pub fields: [&'a mut [f32]; N],
}

impl<const N: usize> RowBlocks<'_, N> {
    /// Runs `task` on near-equal blocks of at most `most_rows` rows, and merges the results.
    pub fn map_reduce<R: Send>(
        self,
        most_rows: usize,
        task: &(impl Fn(Range<usize>, [&mut [f32]; N]) -> R + Sync),
        merge: &(impl Fn(R, R) -> R + Sync),
    ) -> R {
        let Self { rows, row_len, mut fields } = self;
        let blocks = rows.len().div_ceil(most_rows);
        if blocks <= 1 {
            return task(rows, fields);
        }
        let middle = rows.start + rows.len() * (blocks / 2) / blocks;
        let upper = fields.each_mut().map(|field| {
            field.split_off_mut((middle - rows.start) * row_len..).unwrap_or_default()
        });
        let lower = RowBlocks { rows: rows.start..middle, row_len, fields };
        let upper = RowBlocks { rows: middle..rows.end, row_len, fields: upper };
        let (lower, upper) = rayon::join(
            || lower.map_reduce(most_rows, task, merge),
            || upper.map_reduce(most_rows, task, merge),
        );
        merge(lower, upper)
    }
}

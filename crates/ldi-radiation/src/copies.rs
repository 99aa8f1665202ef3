//! Copies between the layouts of the cells and of the rays.

use crate::kernel::MOST_RAYS;

/// Copies `count` groups of `width` values between two arrays, each given with its stride.
#[inline(always)]
pub(crate) fn copy_groups(
    width: usize,
    count: usize,
    from: (&[f32], usize),
    to: (&mut [f32], usize),
) {
    #[inline(always)]
    fn copy<const WIDTH: usize>(count: usize, from: (&[f32], usize), to: (&mut [f32], usize)) {
        for group in 0..count {
            to.0[group * to.1..][..WIDTH].copy_from_slice(&from.0[group * from.1..][..WIDTH]);
        }
    }
    match width {
        _ if from.1 == width && to.1 == width => {
            to.0[..count * width].copy_from_slice(&from.0[..count * width])
        }
        1 => copy::<1>(count, from, to),
        2 => copy::<2>(count, from, to),
        3 => copy::<3>(count, from, to),
        _ => copy::<MOST_RAYS>(count, from, to),
    }
}

/// Gives every cell its row's value.
#[inline(always)]
pub(crate) fn spread(by_row: &[f32], row_len: usize, cells: &mut [f32]) {
    if row_len == 1 {
        return cells.copy_from_slice(by_row);
    }
    for (cells, &value) in cells.chunks_exact_mut(row_len).zip(by_row) {
        cells.fill(value);
    }
}

//! Copies between the layouts of the cells and of the rays.

use ldi_simd::Vector;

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
        // Unrolled four times, with one bounds check.
        for group in (0..count / 4 * 4).step_by(4) {
            let source = &from.0[group * from.1..][..3 * from.1 + WIDTH];
            let target = &mut to.0[group * to.1..][..3 * to.1 + WIDTH];
            for row in 0..4 {
                target[row * to.1..][..WIDTH].copy_from_slice(&source[row * from.1..][..WIDTH]);
            }
        }
        for group in count / 4 * 4..count {
            to.0[group * to.1..][..WIDTH].copy_from_slice(&from.0[group * from.1..][..WIDTH]);
        }
    }
    // The compiler can drop the checks only if it knows that the products do not overflow.
    let (from, to) = ((from.0, from.1 as u32 as usize), (to.0, to.1 as u32 as usize));
    match width {
        _ if from.1 == width && to.1 == width => {
            to.0[..count * width].copy_from_slice(&from.0[..count * width])
        }
        1 => copy::<1>(count, from, to),
        2 => copy::<2>(count, from, to),
        3 => copy::<3>(count, from, to),
        4 => copy::<4>(count, from, to),
        8 => copy::<8>(count, from, to),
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

/// Copies `from`, starting at `first` and wrapping round.
#[inline(always)]
pub(crate) fn rotate<V: Vector>(from: &[f32], first: usize, to: &mut [f32]) {
    let (wrapped, ahead) = from.split_at(first);
    copy_run::<V>(ahead, to);
    copy_run::<V>(wrapped, &mut to[ahead.len()..]);
}

/// Copies a run that is too short to pay for a call of memcpy.
#[inline(always)]
fn copy_run<V: Vector>(from: &[f32], to: &mut [f32]) {
    let (len, to) = (from.len(), &mut to[..from.len()]);
    // The last piece overlaps the one before it.
    if len >= V::LANES {
        let mut start = 0;
        while let Some((from, to)) =
            from.get(start..start + V::LANES).zip(to.get_mut(start..start + V::LANES))
        {
            V::load(from).store(to);
            start += V::LANES;
        }
        V::load(&from[len - V::LANES..]).store(&mut to[len - V::LANES..]);
    } else if len >= 4 {
        for start in (0..V::LANES).step_by(4) {
            let start = start.min(len - 4);
            to[start..][..4].copy_from_slice(&from[start..][..4]);
        }
    } else if len > 0 {
        for start in [0, len / 2, len - 1] {
            to[start] = from[start];
        }
    }
}

//! Each ray's total and least opacity, which decide how it is traced.

use crate::kernel::{Bundle, MOST_RAYS};

/// Rows are summed apart by their number modulo this, so that no sum waits for the last.
const SUMS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Column {
    /// The opacity of all the nodes, which bounds τ.
    pub total: f32,
    /// That of the thinnest node.
    pub thinnest: f32,
}

/// A ray's column does not depend on the bundle's width. Those beyond the last ray mean nothing.
pub(super) fn columns(bundle: &Bundle) -> [Column; MOST_RAYS] {
    let (rays, opacity) = (bundle.surface_velocity.len(), &*bundle.opacity);
    // A node counts for half of each of its two segments.
    match bundle.lengths {
        None => sum_rows(opacity, rays, |_| [1.0; MOST_RAYS]),
        Some(lengths) => sum_rows(opacity, rays, |place| {
            let [arriving, leaving] = [place, place + rays].map(|at| &lengths[at..][..MOST_RAYS]);
            std::array::from_fn(|ray| 0.5 * (arriving[ray] + leaving[ray]))
        }),
    }
}

#[inline(always)]
fn sum_rows(
    opacity: &[f32],
    rays: usize,
    weights: impl Fn(usize) -> [f32; MOST_RAYS],
) -> [Column; MOST_RAYS] {
    // `f32::min` looks out for NaN, which is slower.
    let lesser = |one: f32, other: f32| if one < other { one } else { other };
    let (mut sums, mut first) = ([[0.0; MOST_RAYS]; SUMS], 0);
    let mut least = [f32::INFINITY; MOST_RAYS];
    while let Some(rows) = opacity.get(first..first + SUMS * rays + MOST_RAYS) {
        for (row, sums) in sums.iter_mut().enumerate() {
            let (values, weights) = (&rows[row * rays..][..MOST_RAYS], weights(first + row * rays));
            *sums = std::array::from_fn(|ray| sums[ray] + values[ray] * weights[ray]);
            least = std::array::from_fn(|ray| lesser(least[ray], values[ray] * weights[ray]));
        }
        first += SUMS * rays;
    }
    for (place, value) in opacity.iter().enumerate().skip(first) {
        let (ray, value) = (place % rays, value * weights(place)[0]);
        sums[place / rays % SUMS][ray] += value;
        least[ray] = lesser(least[ray], value);
    }
    std::array::from_fn(|ray| Column {
        total: sums.iter().map(|sums| sums[ray]).sum(),
        thinnest: least[ray],
    })
}

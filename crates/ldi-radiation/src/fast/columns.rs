//! Each ray's total and least opacity, which decide how it is traced.
//!
//! Neither depends on the bundle's width. Lanes beyond the last ray mean nothing.

use std::ops::Range;

use crate::kernel::{Bundle, MOST_RAYS};

/// Rows are folded apart by their number modulo this, so that no step waits for the last.
const STRANDS: usize = 4;

/// The opacity of all of a ray's nodes, which bounds its τ.
pub(super) fn columns(bundle: &Bundle) -> [f32; MOST_RAYS] {
    fold(bundle, 0..bundle.opacity.len(), 0.0, |sum, opacity| sum + opacity)
}

/// A ray's least opacity among some whole rows of nodes.
pub(super) fn thinnest(bundle: &Bundle, nodes: Range<usize>) -> [f32; MOST_RAYS] {
    // `f32::min` looks out for NaN, which is slower.
    fold(bundle, nodes, f32::INFINITY, |one, other| if one < other { one } else { other })
}

#[inline(always)]
fn fold(
    bundle: &Bundle,
    nodes: Range<usize>,
    start: f32,
    join: impl Fn(f32, f32) -> f32,
) -> [f32; MOST_RAYS] {
    let (rays, opacity) = (bundle.surface_velocity.len(), &bundle.opacity[nodes.clone()]);
    // A node counts for half of each of its two segments.
    match bundle.lengths.map(|all| &all[nodes.start..]) {
        None => fold_rows(opacity, rays, start, join, |_| [1.0; MOST_RAYS]),
        Some(lengths) => fold_rows(opacity, rays, start, join, |place| {
            let [arriving, leaving] = [place, place + rays].map(|at| &lengths[at..][..MOST_RAYS]);
            std::array::from_fn(|ray| 0.5 * (arriving[ray] + leaving[ray]))
        }),
    }
}

#[inline(always)]
fn fold_rows(
    opacity: &[f32],
    rays: usize,
    start: f32,
    join: impl Fn(f32, f32) -> f32,
    weights: impl Fn(usize) -> [f32; MOST_RAYS],
) -> [f32; MOST_RAYS] {
    let (mut strands, mut first) = ([[start; MOST_RAYS]; STRANDS], 0);
    while let Some(rows) = opacity.get(first..first + STRANDS * rays + MOST_RAYS) {
        for (row, strand) in strands.iter_mut().enumerate() {
            let (values, weights) = (&rows[row * rays..][..MOST_RAYS], weights(first + row * rays));
            *strand = std::array::from_fn(|ray| join(strand[ray], values[ray] * weights[ray]));
        }
        first += STRANDS * rays;
    }
    for (place, value) in opacity.iter().enumerate().skip(first) {
        let folded = &mut strands[place / rays % STRANDS][place % rays];
        *folded = join(*folded, value * weights(place)[0]);
    }
    std::array::from_fn(|ray| strands.iter().map(|strand| strand[ray]).fold(start, &join))
}

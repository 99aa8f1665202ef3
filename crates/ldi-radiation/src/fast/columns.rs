//! Each ray's total opacity, which bounds its τ and so decides how it is traced.

use ldi_simd::{Simd, Vectorized};

use crate::kernel::{Bundle, MOST_RAYS};

/// Rows go into this many partial sums in turn, which hides the latency of the additions.
const STRANDS: usize = 4;

/// Sums each ray's opacity. The result does not depend on the number of rays in the bundle. Entries
/// beyond the last ray are meaningless.
pub(super) struct Columns<'a>(pub &'a Bundle<'a>);

impl Vectorized for Columns<'_> {
    type Output = [f32; MOST_RAYS];

    #[inline(always)]
    fn run<S: Simd>(self) -> Self::Output {
        match self.0.surface_velocity.len() {
            ..=4 => in_lanes::<4>(self.0),
            _ => in_lanes::<MOST_RAYS>(self.0),
        }
    }
}

#[inline(always)]
fn in_lanes<const LANES: usize>(bundle: &Bundle) -> [f32; MOST_RAYS] {
    let (rays, opacity) = (bundle.surface_velocity.len(), &*bundle.opacity);
    let (mut strands, mut first) = ([[0.0; LANES]; STRANDS], 0);
    while let Some(rows) = opacity.get(first..first + STRANDS * rays + LANES) {
        for (row, strand) in strands.iter_mut().enumerate() {
            let (values, weights) =
                (&rows[row * rays..][..LANES], weights::<LANES>(bundle, first + row * rays));
            for ray in 0..LANES {
                strand[ray] += values[ray] * weights[ray];
            }
        }
        first += STRANDS * rays;
    }
    for (place, value) in opacity.iter().enumerate().skip(first) {
        strands[place / rays % STRANDS][place % rays] += value * weights::<1>(bundle, place)[0];
    }
    std::array::from_fn(|ray| strands.iter().map(|strand| strand[ray % LANES]).sum())
}

/// The trapezoid weights of the nodes from `place` on: half the length of each adjacent segment.
#[inline(always)]
fn weights<const LANES: usize>(bundle: &Bundle, place: usize) -> [f32; LANES] {
    let mut weights = [1.0; LANES];
    if let Some(lengths) = bundle.lengths {
        let leaving = &lengths[place + bundle.surface_velocity.len()..][..LANES];
        for ((weight, arriving), leaving) in
            weights.iter_mut().zip(&lengths[place..][..LANES]).zip(leaving)
        {
            *weight = 0.5 * (arriving + leaving);
        }
    }
    weights
}

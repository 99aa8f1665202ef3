//! The parabolas in cells that have moved, and so are of unequal width. Both remaps start from them.

use ldi_simd::Vector;

use crate::parabola::{FaceWeights, Parabola, half_slope, slope_weights};
use crate::passes::Pass;
use crate::scratch::Scratch::{MovedFace, MovedSlope};
use crate::tile::{Extent, Tile};

/// A field's mean and parabola in a moved cell, once `find_faces` has run.
#[inline(always)]
pub(crate) fn moved_parabola<V: Vector>(
    tile: &Tile,
    index: usize,
    [below, cell]: [usize; 2],
) -> (V, Parabola<V>) {
    let (field, faces) = (&tile.fields[index], &tile[MovedFace(index)]);
    let mean = field.at::<V>(cell);
    let lower = mean - field.at(below) - faces.at(below);
    (mean, Parabola::monotone(lower, faces.at(cell), V::splat(1.0) - tile.flattening.at(cell)))
}

/// The slopes of the fields `FIRST..END` (Colella & Woodward 1984, equation 1.7).
#[inline(always)]
pub(crate) fn find_slopes<V: Vector, const FIRST: usize, const END: usize>(
    tile: &mut Tile,
    extent: Extent,
    pass: Pass,
) {
    for (below, cell, above) in extent.vectors::<V>(pass) {
        let weights =
            slope_weights::<V>(tile.width.at(below), tile.width.at(cell), tile.width.at(above));
        for index in FIRST..END {
            let (field, mean) = (&tile.fields[index], tile.fields[index].at::<V>(cell));
            let slope = half_slope(mean - field.at(below), field.at::<V>(above) - mean, weights);
            tile[MovedSlope(index)].set(cell, slope);
        }
    }
}

/// Their values at each cell's upper face, less the cell's mean (Colella & Woodward 1984, equation 1.6).
#[inline(always)]
pub(crate) fn find_faces<V: Vector, const FIRST: usize, const END: usize>(
    tile: &mut Tile,
    extent: Extent,
    pass: Pass,
) {
    for (below, cell, above) in extent.vectors::<V>(pass) {
        let widths = &tile.width;
        let weights = FaceWeights::<V>::new([
            widths.at(below),
            widths.at(cell),
            widths.at(above),
            widths.at(above + extent.stride),
        ]);
        for index in FIRST..END {
            let (field, slopes) = (&tile.fields[index], &tile[MovedSlope(index)]);
            let difference = field.at::<V>(above) - field.at(cell);
            let offset = weights.offset(difference, slopes.at(cell), slopes.at(above));
            tile[MovedFace(index)].set(cell, offset);
        }
    }
}

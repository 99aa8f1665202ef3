//! The second half of a sweep, the conservative remap of Colella & Woodward (1984): gas that has moved
//! past a face of the fixed grid joins the next cell.

use ldi_simd::Vector;

use crate::moved_cells::{find_faces, find_slopes, moved_parabola};
use crate::passes::{DENSITY, FLOW, Pass, VELOCITY};
use crate::pieces;
use crate::tile::{Extent, Tile};

/// Finds what the moved cells hand on of the first `N` fields.
#[inline(always)]
pub(crate) fn divide<V: Vector, const N: usize, const RIDING: bool>(
    tile: &mut Tile,
    extent: Extent,
) {
    find_slopes::<V, DENSITY, N>(tile, extent, FLOW.slopes);
    find_faces::<V, DENSITY, N>(tile, extent, FLOW.faces);
    if RIDING {
        pieces::cut::<V, N>(tile, extent);
    } else {
        find_outflows::<V, DENSITY, N>(tile, extent, FLOW.divide);
    }
}

/// The mass that the last remap passed upward through a cell's lower face.
pub(crate) fn mass_through(tile: &Tile, cell: usize, stride: usize, riding: bool) -> f32 {
    match riding {
        true => pieces::mass_through(tile, cell, stride),
        false => tile.upper[DENSITY].cells()[cell - stride] - tile.lower[DENSITY].cells()[cell],
    }
}

/// How much of the first field, a density, leaves each cell through each face, and the values of
/// the others that go with it.
#[inline(always)]
pub(crate) fn find_outflows<V: Vector, const FIRST: usize, const END: usize>(
    tile: &mut Tile,
    extent: Extent,
    pass: Pass,
) {
    let (zero, one) = (V::splat(0.0), V::splat(1.0));
    for (below, cell, _) in extent.vectors::<V>(pass) {
        let width = tile.width.at::<V>(cell);
        let down = (zero - tile.travel.at(below)).max(zero).min(width);
        let up = tile.travel.at::<V>(cell).max(zero).min(width);
        let inverse_width = one / width;
        for index in FIRST..END {
            let (mean, parabola) = moved_parabola::<V>(tile, index, [below, cell]);
            let lower = mean - parabola.fall(down * inverse_width);
            let upper = mean + parabola.rise(up * inverse_width);
            tile.lower[index].set(cell, if index == FIRST { lower * down } else { lower });
            tile.upper[index].set(cell, if index == FIRST { upper * up } else { upper });
        }
    }
}

/// Sums what each fixed cell keeps and receives.
///
/// Velocities change by differences alone, so that a uniform one stays exactly as it is.
#[inline(always)]
pub(crate) fn collect<V: Vector, const N: usize, const STRETCHED: bool>(
    tile: &mut Tile,
    extent: Extent,
    density_floor: f32,
) {
    for (below, cell, above) in extent.vectors::<V>(FLOW.collect) {
        let (from_below, from_above) =
            (tile.upper[DENSITY].at::<V>(below), tile.lower[DENSITY].at::<V>(above));
        let (to_below, to_above) =
            (tile.lower[DENSITY].at::<V>(cell), tile.upper[DENSITY].at::<V>(cell));
        let gain = (from_below + from_above) - (to_below + to_above);
        let gain = if STRETCHED { gain / tile.fixed_width.at(cell) } else { gain };
        let density = V::splat(density_floor).max(tile.old_density.at::<V>(cell) + gain);
        tile.fields[DENSITY].set(cell, density);
        let mass = if STRETCHED { density * tile.fixed_width.at(cell) } else { density };
        let inverse_mass = V::splat(1.0) / mass;
        for index in VELOCITY..N {
            let (lower, upper) = (&tile.lower[index], &tile.upper[index]);
            let own = tile.fields[index].at::<V>(cell);
            let gained = from_below * (upper.at::<V>(below) - own)
                + from_above * (lower.at::<V>(above) - own);
            let lost =
                to_below * (lower.at::<V>(cell) - own) + to_above * (upper.at::<V>(cell) - own);
            tile.fields[index].set(cell, (gained - lost).mul_add(inverse_mass, own));
        }
    }
}

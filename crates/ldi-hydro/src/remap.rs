//! The second half of a sweep: what has moved past a face of the fixed grid joins the next cell.

use ldi_simd::Vector;

use crate::parabola::{Parabola, half_slope};
use crate::tile::{Extent, Tile};

/// Maps the first `N` fields back. It leaves in `lower[0]` and `upper[0]` the mass that each cell
/// lost through those faces.
#[inline(always)]
pub(crate) fn remap<V: Vector, const N: usize>(
    tile: &mut Tile,
    extent: Extent,
    density_floor: f32,
) {
    find_slopes::<V, N>(tile, extent);
    find_faces::<V, N>(tile, extent);
    find_outflows::<V, N>(tile, extent);
    collect::<V, N>(tile, extent, density_floor);
}

/// Colella & Woodward's equation 1.7, for cells of unequal width.
#[inline(always)]
fn find_slopes<V: Vector, const N: usize>(tile: &mut Tile, extent: Extent) {
    for (below, cell, above) in extent.vectors::<V>(5, 5, 5) {
        let (before, width, after) =
            (tile.width.at::<V>(below), tile.width.at::<V>(cell), tile.width.at::<V>(above));
        let (lower, upper) = (before + width, width + after);
        let scale = width * V::splat(0.5) / ((lower + after) * lower * upper);
        let weights = ((upper + after) * upper * scale, (lower + before) * lower * scale);
        for (field, slope) in tile.fields[..N].iter().zip(&mut tile.upper) {
            let mean = field.at::<V>(cell);
            slope.set(
                cell,
                half_slope(mean - field.at(below), field.at::<V>(above) - mean, weights),
            );
        }
    }
}

/// Their equation 1.6: the value at each cell's upper face, less the cell's mean.
#[inline(always)]
fn find_faces<V: Vector, const N: usize>(tile: &mut Tile, extent: Extent) {
    for (below, cell, above) in extent.vectors::<V>(6, 5, 6) {
        let (own, next) = (tile.width.at::<V>(cell), tile.width.at::<V>(above));
        let (lower, upper) =
            (own + tile.width.at(below), next + tile.width.at(above + extent.stride));
        let (pair, all) = (own + next, lower + upper);
        let (own_heavy, next_heavy) = (pair + own, pair + next);
        let denominator = all * own_heavy * next_heavy;
        let inverse = V::splat(1.0) / (pair * denominator);
        let (lower, upper) = (lower * next_heavy, upper * own_heavy);
        let of_difference = own * (next + next).mul_add(lower - upper, denominator) * inverse;
        let scale = (pair + pair) * inverse;
        let (of_own, of_next) = (next * upper * scale, own * lower * scale);
        for index in 0..N {
            let (field, slopes) = (&tile.fields[index], &tile.upper[index]);
            let difference = field.at::<V>(above) - field.at(cell);
            let bend = of_own * slopes.at(cell) - of_next * slopes.at(above);
            tile.spare[index].set(cell, of_difference.mul_add(difference, bend));
        }
    }
}

/// The mass that leaves each cell through each face, and the velocities that go with it.
#[inline(always)]
fn find_outflows<V: Vector, const N: usize>(tile: &mut Tile, extent: Extent) {
    let (zero, one) = (V::splat(0.0), V::splat(1.0));
    for (below, cell, _) in extent.vectors::<V>(7, 6, 6) {
        let width = tile.width.at::<V>(cell);
        let down = (zero - tile.travel.at(below)).max(zero).min(width);
        let up = tile.travel.at::<V>(cell).max(zero).min(width);
        let inverse_width = one / width;
        let unflattened = one - tile.flattening.at(cell);
        for index in 0..N {
            let (field, faces) = (&tile.fields[index], &tile.spare[index]);
            let mean = field.at::<V>(cell);
            let lower = mean - field.at(below) - faces.at(below);
            let parabola = Parabola::monotone(lower, faces.at(cell), unflattened);
            let lower = mean - parabola.fall(down * inverse_width);
            let upper = mean + parabola.rise(up * inverse_width);
            tile.lower[index].set(cell, if index == 0 { lower * down } else { lower });
            tile.upper[index].set(cell, if index == 0 { upper * up } else { upper });
        }
    }
}

/// Velocities change by differences alone, so that a uniform one stays exactly as it is.
#[inline(always)]
fn collect<V: Vector, const N: usize>(tile: &mut Tile, extent: Extent, density_floor: f32) {
    for (below, cell, above) in extent.vectors::<V>(8, 7, 7) {
        let (from_below, from_above) = (tile.upper[0].at::<V>(below), tile.lower[0].at::<V>(above));
        let (to_below, to_above) = (tile.lower[0].at::<V>(cell), tile.upper[0].at::<V>(cell));
        let gain = (from_below + from_above) - (to_below + to_above);
        let mass = V::splat(density_floor).max(tile.mass.at::<V>(cell) + gain);
        tile.fields[0].set(cell, mass);
        let inverse_mass = V::splat(1.0) / mass;
        for index in 1..N {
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

//! The remap of the riding grid, where gas rises by several rows: each moved cell is cut at the
//! fixed faces, and a new cell is the sum of the pieces that land in it.
//!
//! Differencing the fluxes would lose precision: when a dense cell leaves whole and a void arrives, the
//! fluxes cancel in f32.

use ldi_simd::Vector;

use crate::moved_cells::moved_parabola;
use crate::parabola::Part;
use crate::passes::{DENSITY, FLOW, VELOCITY};
use crate::slab::{PIECES, RIDING_REACH};
use crate::tile::{Extent, Tile};

/// Where the pieces lie in a moved cell, and how long they are.
#[inline(always)]
pub(crate) fn parts<V: Vector>(
    tile: &Tile,
    [below, cell]: [usize; 2],
    stride: usize,
) -> ([Part<V>; PIECES], [V; PIECES]) {
    let (zero, one, width) = (V::splat(0.0), V::splat(1.0), tile.width.at::<V>(cell));
    let inverse_width = one / width;
    // The fixed faces, as fractions of the moved cell.
    let mut cuts = [one; PIECES + 1];
    (cuts[0], cuts[1]) =
        (zero, ((zero - tile.travel.at(below)) * inverse_width).max(zero).min(one));
    let mut beyond = tile.travel.at::<V>(cell);
    for face in 2..PIECES {
        cuts[face] = beyond.negated_mul_add(inverse_width, one).min(one).max(cuts[1]);
        beyond = beyond - tile.fixed_width.at(cell + (face - 1) * stride);
    }
    let (mut parts, mut lengths) = ([Part::new(zero, one); PIECES], [zero; PIECES]);
    for piece in 0..PIECES {
        parts[piece] = Part::new(cuts[piece], cuts[piece + 1]);
        lengths[piece] = (cuts[piece + 1] - cuts[piece]) * width;
    }
    (parts, lengths)
}

/// Finds each piece's mass and velocities.
#[inline(always)]
pub(crate) fn cut<V: Vector, const N: usize>(tile: &mut Tile, extent: Extent) {
    let zero = V::splat(0.0);
    for (below, cell, _) in extent.vectors::<V>(FLOW.divide) {
        let inverse_width = V::splat(1.0) / tile.width.at(cell);
        let (parts, mut masses) = parts::<V>(tile, [below, cell], extent.stride);
        let (density, parabola) = moved_parabola::<V>(tile, DENSITY, [below, cell]);
        for piece in 0..PIECES {
            masses[piece] = (density + parabola.within(parts[piece])).max(zero) * masses[piece];
            tile.pieces[DENSITY][piece].set(cell, masses[piece]);
        }
        let inverse_mass = inverse_width / density;
        for index in VELOCITY..N {
            let (mean, parabola) = moved_parabola::<V>(tile, index, [below, cell]);
            // The parabola gives means by volume, but the pieces' momenta must add up to the cell's.
            let (mut departures, mut excess) = ([zero; PIECES], zero);
            for piece in 0..PIECES {
                departures[piece] = parabola.within(parts[piece]);
                excess = masses[piece].mul_add(departures[piece], excess);
            }
            let centre = excess.negated_mul_add(inverse_mass, mean);
            for (line, departure) in tile.pieces[index].iter_mut().zip(departures) {
                line.set(cell, centre + departure);
            }
        }
    }
}

/// Sums the pieces that land in each fixed cell.
///
/// Velocities change by differences alone, so that a uniform one stays exactly as it is.
#[inline(always)]
pub(crate) fn assemble<V: Vector, const N: usize>(
    tile: &mut Tile,
    extent: Extent,
    density_floor: f32,
) {
    for (_, cell, above) in extent.vectors::<V>(FLOW.assemble) {
        let source = |piece: usize| above.wrapping_sub(piece * extent.stride);
        let (mut masses, mut mass) = ([V::splat(0.0); PIECES], V::splat(0.0));
        for (piece, own) in masses.iter_mut().enumerate() {
            *own = tile.pieces[DENSITY][piece].at(source(piece));
            mass = mass + *own;
        }
        let fixed = tile.fixed_width.at::<V>(cell);
        let density = V::splat(density_floor).max(mass / fixed);
        tile.fields[DENSITY].set(cell, density);
        let inverse_mass = V::splat(1.0) / (density * fixed);
        for index in VELOCITY..N {
            let (own, mut gained) = (tile.fields[index].at::<V>(cell), V::splat(0.0));
            for (piece, mass) in masses.iter().enumerate() {
                gained =
                    mass.mul_add(tile.pieces[index][piece].at::<V>(source(piece)) - own, gained);
            }
            tile.fields[index].set(cell, gained.mul_add(inverse_mass, own));
        }
    }
}

/// The mass that went upward through a cell's lower face.
pub(crate) fn mass_through(tile: &Tile, cell: usize, stride: usize) -> f32 {
    let masses = &tile.pieces[DENSITY];
    let from = |rows_below: usize| -> f32 {
        masses[rows_below + 1..].iter().map(|line| line.cells()[cell - rows_below * stride]).sum()
    };
    (1..=RIDING_REACH).map(from).sum::<f32>() - masses[0].cells()[cell]
}

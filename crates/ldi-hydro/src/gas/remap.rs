//! Remaps hot gas onto the fixed grid: the heat as a density, and the peak weighted by the heat.
//!
//! A remap that conserves momentum destroys kinetic energy. The lost energy must become heat, or shocks
//! would be a third too cool. So this remap runs while the tile still has the moved cells' velocities,
//! and leaves its results in `Remapped`.

use ldi_simd::Vector;

use super::HOTTEST;
use crate::moved_cells::{find_faces, find_slopes, moved_parabola};
use crate::passes::{DENSITY, HEAT, PEAK, THERMAL, VELOCITY};
use crate::pieces;
use crate::remap::find_outflows;
use crate::scratch::Scratch::Remapped;
use crate::slab::PIECES;
use crate::tile::{Extent, Tile};

const TINY: f32 = 1e-30;

#[inline(always)]
pub(crate) fn remap_heat<V: Vector, const N: usize, const RIDING: bool>(
    tile: &mut Tile,
    extent: Extent,
    density_floor: f32,
) {
    find_slopes::<V, HEAT, { PEAK + 1 }>(tile, extent, THERMAL.slopes);
    find_faces::<V, HEAT, { PEAK + 1 }>(tile, extent, THERMAL.faces);
    if RIDING {
        cut::<V>(tile, extent);
        assemble::<V, N>(tile, extent, density_floor);
    } else {
        find_outflows::<V, HEAT, { PEAK + 1 }>(tile, extent, THERMAL.divide);
        collect::<V, N>(tile, extent, density_floor);
    }
}

/// What a new cell has received, as totals over its width.
struct Received<V> {
    mass: V,
    heat: V,
    /// The heat-weighted mean of the peak.
    peak: V,
    /// Twice the kinetic energy that is lost.
    dissipated: V,
}

#[inline(always)]
fn store<V: Vector>(tile: &mut Tile, cell: usize, received: Received<V>) {
    let Received { mass, heat, peak, dissipated } = received;
    let hottest = V::splat(HOTTEST);
    let total = V::splat(0.0).max(dissipated.mul_add(V::splat(1.0 / 3.0), heat));
    let total = (hottest * mass).min(total);
    let (mean, old_share) = (total / mass, V::splat(1.0).min(heat / total.max(V::splat(TINY))));
    let per_width = total / tile.fixed_width.at(cell);
    tile[Remapped(HEAT)].set(cell, per_width);
    tile[Remapped(PEAK)].set(cell, hottest.min(mean.max((peak - mean).mul_add(old_share, mean))));
}

/// On the fixed grid, from what passes the two faces.
#[inline(always)]
fn collect<V: Vector, const N: usize>(tile: &mut Tile, extent: Extent, density_floor: f32) {
    for (below, cell, above) in extent.vectors::<V>(THERMAL.collect) {
        let (fixed, cells) = (tile.fixed_width.at::<V>(cell), [below, cell, above]);
        let (masses, heats) =
            (at_faces::<V>(tile, DENSITY, cells), at_faces::<V>(tile, HEAT, cells));
        let mass = tile.old_density.at::<V>(cell).mul_add(fixed, net(masses));
        let mass = (V::splat(density_floor) * fixed).max(mass);
        let (mut gross, mut bulk) = (V::splat(0.0), V::splat(0.0));
        for index in VELOCITY..N {
            let (own, mut momenta) = (tile.fields[index].at::<V>(cell), masses);
            let mut energies = at_faces::<V>(tile, index, cells);
            for (momentum, energy) in momenta.iter_mut().zip(&mut energies) {
                *momentum = *momentum * (*energy - own);
                *energy = *momentum * (*energy - own);
            }
            gross = gross + net(energies);
            bulk = (net(momenta) / mass).mul_add(net(momenta), bulk);
        }
        let heat = tile.fields[HEAT].at::<V>(cell).mul_add(tile.width.at(cell), net(heats));
        let heat = V::splat(TINY).max(heat);

        let (line, mut carried) = (&tile.fields[PEAK], at_faces::<V>(tile, PEAK, cells));
        let (lower, own, upper) = (line.at::<V>(below), line.at::<V>(cell), line.at::<V>(above));
        for (peak, heat) in carried.iter_mut().zip(heats) {
            *peak = heat * (*peak - own);
        }
        let (least, most) = (lower.min(own).min(upper), lower.max(own).max(upper));
        let peak = (own + net(carried) / heat).max(least).min(most);
        store(tile, cell, Received { mass, heat, peak, dissipated: gross - bulk });
    }
}

/// What enters a cell from below and from above, and what leaves it downward and upward.
#[inline(always)]
fn at_faces<V: Vector>(tile: &Tile, index: usize, [below, cell, above]: [usize; 3]) -> [V; 4] {
    let (lower, upper) = (&tile.lower[index], &tile.upper[index]);
    [upper.at(below), lower.at(above), lower.at(cell), upper.at(cell)]
}

#[inline(always)]
fn net<V: Vector>([from_below, from_above, to_below, to_above]: [V; 4]) -> V {
    (from_below + from_above) - (to_below + to_above)
}

/// On the riding grid, finds each piece's heat and peak.
#[inline(always)]
fn cut<V: Vector>(tile: &mut Tile, extent: Extent) {
    for (below, cell, _) in extent.vectors::<V>(THERMAL.divide) {
        let (parts, lengths) = pieces::parts::<V>(tile, [below, cell], extent.stride);
        let (heat, of_heat) = moved_parabola::<V>(tile, HEAT, [below, cell]);
        let (peak, of_peak) = moved_parabola::<V>(tile, PEAK, [below, cell]);
        for piece in 0..PIECES {
            let density = (heat + of_heat.within(parts[piece])).max(V::splat(0.0));
            tile.pieces[HEAT][piece].set(cell, density * lengths[piece]);
            tile.pieces[PEAK][piece].set(cell, peak + of_peak.within(parts[piece]));
        }
    }
}

#[inline(always)]
fn assemble<V: Vector, const N: usize>(tile: &mut Tile, extent: Extent, density_floor: f32) {
    let zero = V::splat(0.0);
    for (_, cell, above) in extent.vectors::<V>(THERMAL.assemble) {
        let (mut mass, mut heat, mut weighted, mut gross) = (zero, zero, zero, zero);
        let mut momenta = [zero; N];
        for piece in 0..PIECES {
            let source = above.wrapping_sub(piece * extent.stride);
            let own_mass = tile.pieces[DENSITY][piece].at::<V>(source);
            let own_heat = tile.pieces[HEAT][piece].at::<V>(source);
            (mass, heat) = (mass + own_mass, heat + own_heat);
            weighted = own_heat.mul_add(tile.pieces[PEAK][piece].at(source), weighted);
            for (index, momentum) in momenta.iter_mut().enumerate().skip(VELOCITY) {
                let velocity = tile.pieces[index][piece].at::<V>(source);
                let here = velocity - tile.fields[index].at(cell);
                // Cutting a cell into pieces of several speeds made kinetic energy, which is owed.
                let there = velocity - tile.fields[index].at(source);
                *momentum = own_mass.mul_add(here, *momentum);
                gross = (own_mass * (here - there)).mul_add(here + there, gross);
            }
        }
        let mass = (V::splat(density_floor) * tile.fixed_width.at(cell)).max(mass);
        let inverse_mass = V::splat(1.0) / mass;
        for &momentum in &momenta[VELOCITY..] {
            gross = (momentum * inverse_mass).negated_mul_add(momentum, gross);
        }
        let peak = weighted / heat.max(V::splat(TINY));
        store(tile, cell, Received { mass, heat, peak, dissipated: gross });
    }
}

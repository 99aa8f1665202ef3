//! The Lagrangian half of a sweep, after Colella & Woodward (1984): faces move with the gas, and each
//! cell keeps its mass.

use ldi_simd::Vector;

use crate::gas::Gas;
use crate::motion::{Motion, Moved};
use crate::parabola::{FaceWeights, Parabola, half_slope, shock_flattening, slope_weights};
use crate::passes::{self, DENSITY, FIRST_ACROSS, VELOCITY};
use crate::scratch::Scratch::{FaceSpeed, Impulse, Shock, TracedFace, TracedSlope};
use crate::tile::{Extent, Line, Tile};

/// The least share of its width that a cell keeps in a step.
const NARROWEST_CELL: f32 = 0.1;

/// Moves the first `N` fields of a tile through one step.
#[inline(always)]
pub(crate) fn advance<V: Vector, G: Gas, const N: usize, const STRETCHED: bool>(
    tile: &mut Tile,
    extent: Extent,
    motion: Motion,
) {
    G::prepare::<V>(tile, extent);
    accelerate::<V, G, N>(tile, extent, motion);
    find_slopes::<V, G, STRETCHED>(tile, extent);
    if STRETCHED {
        find_faces::<V, G>(tile, extent);
    }
    find_face_states::<V, G, STRETCHED>(tile, extent, motion.dt);
    solve_riemann_problems::<V, G>(tile, extent, motion);
    move_cells::<V, G, N, STRETCHED>(tile, extent, motion);
}

/// The density, the velocity or the pressure.
#[inline(always)]
fn traced<G: Gas>(tile: &Tile, index: usize) -> &Line {
    if index <= VELOCITY { &tile.fields[index] } else { G::pressure(tile) }
}

/// Computes each cell's acceleration. Radially it is (Γ − 1)g + (2θ + v_y² + v_z²)/r, evaluated where
/// the cell will be in half a step. Laterally it is Γg.
#[inline(always)]
fn accelerate<V: Vector, G: Gas, const N: usize>(tile: &mut Tile, extent: Extent, motion: Motion) {
    let (one, dt, gravity) = (V::splat(1.0), V::splat(motion.dt), V::splat(motion.gravity));
    for (_, cell, _) in extent.vectors::<V>(passes::ACCELERATIONS) {
        let (gamma, inverse_radius) = (tile.kick.at::<V>(cell), tile.inverse_radius.at::<V>(cell));
        let acceleration = if motion.radial {
            let shift =
                tile.fields[VELOCITY].at::<V>(cell) * V::splat(-0.5 * motion.dt) * inverse_radius;
            let midway = shift.mul_add(inverse_radius, inverse_radius);
            // By then v_y and v_z have fallen as 1/r.
            let slowing = (shift + one) * (shift + one);
            let mut outward = V::splat(2.0) * G::temperature(tile, cell);
            for field in &tile.fields[FIRST_ACROSS..N] {
                outward = (field.at::<V>(cell) * slowing).mul_add(field.at(cell), outward);
            }
            ((gamma - one) * gravity).mul_add(midway, outward) * midway
        } else {
            gamma * gravity * inverse_radius * inverse_radius
        };
        tile.kick.set(cell, acceleration * dt);
    }
}

#[inline(always)]
fn find_slopes<V: Vector, G: Gas, const STRETCHED: bool>(tile: &mut Tile, extent: Extent) {
    let quarter = V::splat(0.25);
    for (below, cell, above) in extent.vectors::<V>(passes::TRACED_SLOPES) {
        let widths = &tile.fixed_width;
        let weights = match STRETCHED {
            true => slope_weights(widths.at(below), widths.at(cell), widths.at(above)),
            false => (quarter, quarter),
        };
        for index in 0..G::TRACED {
            let field = traced::<G>(tile, index);
            let mean = field.at::<V>(cell);
            let (lower, upper) = (mean - field.at(below), field.at::<V>(above) - mean);
            tile[TracedSlope(index)].set(cell, half_slope(lower, upper, weights));
        }
        let (far_below, far_above) = (below.wrapping_sub(extent.stride), above + extent.stride);
        let (p, velocity) = (G::pressure(tile), &tile.fields[VELOCITY]);
        let around = [p.at(far_below), p.at(below), p.at(above), p.at(far_above)];
        let flattening = shock_flattening::<V>(around, velocity.at(below), velocity.at(above));
        tile[Shock { traced: G::TRACED }].set(cell, flattening);
    }
}

/// Where cells are unequal, finds the value at each upper face, less the cell's mean.
#[inline(always)]
fn find_faces<V: Vector, G: Gas>(tile: &mut Tile, extent: Extent) {
    for (below, cell, above) in extent.vectors::<V>(passes::TRACED_FACES) {
        let widths = &tile.fixed_width;
        let weights = FaceWeights::<V>::new([
            widths.at(below),
            widths.at(cell),
            widths.at(above),
            widths.at(above + extent.stride),
        ]);
        for index in 0..G::TRACED {
            let (field, slopes) = (traced::<G>(tile, index), &tile[TracedSlope(index)]);
            let difference = field.at::<V>(above) - field.at(cell);
            let offset = weights.offset(difference, slopes.at(cell), slopes.at(above));
            tile[TracedFace { traced: G::TRACED, index }].set(cell, offset);
        }
    }
}

/// The left and right states of the Riemann problems: the means over the gas from which sound reaches
/// each face within the step.
#[inline(always)]
fn find_face_states<V: Vector, G: Gas, const STRETCHED: bool>(
    tile: &mut Tile,
    extent: Extent,
    dt: f32,
) {
    let (half, third, reach) = (V::splat(0.5), V::splat(1.0 / 3.0), V::splat(dt));
    for (below, cell, above) in extent.vectors::<V>(passes::FACE_STATES) {
        let shocks = &tile[Shock { traced: G::TRACED }];
        let flattening = shocks.at::<V>(below).max(shocks.at(cell)).max(shocks.at(above));
        tile.flattening.set(cell, flattening);
        let reach = if STRETCHED { reach / tile.fixed_width.at(cell) } else { reach };
        let reach = G::sound_reach(tile, cell, reach);
        for index in 0..G::TRACED {
            let (field, slopes) = (traced::<G>(tile, index), &tile[TracedSlope(index)]);
            let (mean, slope) = (field.at::<V>(cell), slopes.at::<V>(cell));
            let (from_below, to_above) = (mean - field.at(below), field.at::<V>(above) - mean);
            let (lower, upper) = match STRETCHED {
                true => {
                    let faces = &tile[TracedFace { traced: G::TRACED, index }];
                    (from_below - faces.at(below), faces.at(cell))
                }
                false => (
                    (slope - slopes.at(below)).mul_add(third, from_below * half),
                    (slope - slopes.at(above)).mul_add(third, to_above * half),
                ),
            };
            let parabola = Parabola::monotone(lower, upper, V::splat(1.0) - flattening);
            let centre =
                if index == VELOCITY { tile.kick.at::<V>(cell).mul_add(half, mean) } else { mean };
            tile.lower[index].set(cell, centre - parabola.fall(reach));
            tile.upper[index].set(cell, centre + parabola.rise(reach));
        }
    }
}

/// Finds how far each upper face travels, its impulse, and for hot gas its velocity.
#[inline(always)]
fn solve_riemann_problems<V: Vector, G: Gas>(tile: &mut Tile, extent: Extent, motion: Motion) {
    let dt = V::splat(motion.dt);
    for (_, cell, above) in extent.vectors::<V>(passes::RIEMANN_PROBLEMS) {
        let (u, pressure) = G::solve::<V>(tile, cell, above);
        tile.travel.set(cell, (u - V::splat(motion.grid_speed)) * dt);
        tile[Impulse].set(cell, pressure * dt);
        if G::TRACED > 2 {
            tile[FaceSpeed].set(cell, u);
        }
    }
}

#[inline(always)]
fn move_cells<V: Vector, G: Gas, const N: usize, const STRETCHED: bool>(
    tile: &mut Tile,
    extent: Extent,
    motion: Motion,
) {
    let one = V::splat(1.0);
    for (below, cell, _) in extent.vectors::<V>(passes::MOVES) {
        let (lower, upper) = (tile.travel.at::<V>(below), tile.travel.at::<V>(cell));
        let (density, fixed) = (
            tile.fields[DENSITY].at::<V>(cell),
            if STRETCHED { tile.fixed_width.at(cell) } else { one },
        );
        let mass = density * fixed;
        let width = (V::splat(NARROWEST_CELL) * fixed).max(fixed + (upper - lower));
        let impulse = tile[Impulse].at::<V>(below) - tile[Impulse].at(cell);
        let change = impulse / mass + tile.kick.at(cell);
        let velocity = change.mul_add(V::splat(0.5), tile.fields[VELOCITY].at(cell));
        let moved = Moved { mass, density: mass / width, width_before: fixed, width, velocity };
        G::do_work(tile, [below, cell], moved, motion);
        tile.old_density.set(cell, density);
        tile.width.set(cell, width);
        tile.fields[DENSITY].set(cell, moved.density);
        tile.fields[VELOCITY].set(cell, tile.fields[VELOCITY].at::<V>(cell) + change);
        if motion.radial {
            // The source term −v_r v_y/r says that a parcel keeps its r·v_y.
            let growth = (lower + upper) * V::splat(0.5) * tile.inverse_radius.at(cell);
            let loss = growth * (growth - one);
            for field in &mut tile.fields[FIRST_ACROSS..N] {
                field.set(cell, field.at::<V>(cell).mul_add(loss, field.at(cell)));
            }
        }
    }
}

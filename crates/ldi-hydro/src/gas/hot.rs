//! The Lagrangian step of gas with γ = 5/3, which starlight keeps from falling below θ = 1.

use ldi_simd::Vector;

use super::Gas;
use crate::motion::{Motion, Moved};
use crate::passes::{DENSITY, HEAT, PEAK, PRESSURES, VELOCITY};
use crate::scratch::Scratch::{FaceSpeed, Impulse};
use crate::tile::{Extent, Line, Tile};

/// A traced density or pressure is at least this share of its cell's.
const LEAST_TRACED: f32 = 0.01;
/// The pressure is traced after the density and the velocity.
const TRACED_PRESSURE: usize = 2;

pub(crate) struct Hot;

/// From `prepare` to `do_work`, the tile's array for the heat holds θ − 1 instead.
impl Gas for Hot {
    const TRACED: usize = 3;

    #[inline(always)]
    fn prepare<V: Vector>(tile: &mut Tile, extent: Extent) {
        for (_, cell, _) in extent.vectors::<V>(PRESSURES) {
            let (density, heat) =
                (tile.fields[DENSITY].at::<V>(cell), tile.fields[HEAT].at::<V>(cell));
            tile.pressure.set(cell, density + heat);
            tile.fields[HEAT].set(cell, heat / density);
            tile.work.set(cell, density * tile.kick.at(cell));
        }
    }

    #[inline(always)]
    fn pressure(tile: &Tile) -> &Line {
        &tile.pressure
    }

    #[inline(always)]
    fn temperature<V: Vector>(tile: &Tile, cell: usize) -> V {
        tile.fields[HEAT].at::<V>(cell) + V::splat(1.0)
    }

    #[inline(always)]
    fn sound_reach<V: Vector>(tile: &Tile, cell: usize, unit_reach: V) -> V {
        let speed = (Self::temperature::<V>(tile, cell) * V::splat(5.0 / 3.0)).sqrt();
        V::splat(1.0).min(speed * unit_reach)
    }

    /// The Riemann problem in the two-shock approximation.
    /// The mass flux W through each shock starts from W² = ρ(5P/3 + k²), which
    /// holds for weak and for strong ones, and is refined once by W² = ρ(4P* + P)/3.
    #[inline(always)]
    fn solve<V: Vector>(tile: &Tile, cell: usize, above: usize) -> (V, V) {
        let (zero, third) = (V::splat(0.0), V::splat(1.0 / 3.0));
        let [z_left, u_left, p_left] = side::<V>(tile, &tile.upper, cell);
        let [z_right, u_right, p_right] = side::<V>(tile, &tile.lower, above);
        let (closing, rise) = (u_left - u_right, p_right - p_left);
        let k = zero.max(closing) * V::splat(4.0 / 3.0) * z_left * z_right / (z_left + z_right);
        let left = z_left * p_left.mul_add(V::splat(5.0 / 3.0), k * k).sqrt();
        let right = z_right * p_right.mul_add(V::splat(5.0 / 3.0), k * k).sqrt();
        let guess = (left / (left + right)).mul_add(right.mul_add(closing, rise), p_left);

        let four = V::splat(4.0);
        let left = z_left * (p_left.max(guess).mul_add(four, p_left) * third).sqrt();
        let right = z_right * (p_right.max(guess).mul_add(four, p_right) * third).sqrt();
        let inverse = V::splat(1.0) / (left + right);
        let pressure = (left * inverse).mul_add(right.mul_add(closing, rise), p_left);
        ((left * closing - rise).mul_add(inverse, u_right), zero.max(pressure))
    }

    /// The faces' work is taken in the cell's own frame, where the kinetic energy of a wind at Mach
    /// 100 does not swamp the thermal one.
    #[inline(always)]
    fn do_work<V: Vector>(
        tile: &mut Tile,
        [below, cell]: [usize; 2],
        moved: Moved<V>,
        motion: Motion,
    ) {
        let (zero, one, five) = (V::splat(0.0), V::splat(1.0), V::splat(5.0));
        let (impulses, speeds) = (&tile[Impulse], &tile[FaceSpeed]);
        let work = impulses.at::<V>(cell) * (speeds.at::<V>(cell) - moved.velocity)
            - impulses.at::<V>(below) * (speeds.at::<V>(below) - moved.velocity);
        // The cell widens as r², which cools it too.
        let per_speed = if motion.radial { 4.0 / 3.0 * motion.dt } else { 0.0 };
        let inverse_radius = tile.inverse_radius.at::<V>(cell);
        let spreading = moved.velocity * V::splat(per_speed) * inverse_radius;
        let pull =
            V::splat(2.0 / 3.0 * motion.gravity * motion.dt) * inverse_radius * inverse_radius;
        tile.work.set(cell, tile.work.at::<V>(cell) * pull * moved.velocity);
        let before = tile.fields[HEAT].at::<V>(cell);
        let worked = before - work * V::splat(2.0 / 3.0) / moved.mass;
        let after = zero.max((before + one).negated_mul_add(spreading, worked));

        // The heat that the cell had keeps its temperature; a shock's new heat has the cell's.
        let adiabatic = five.mul_add(moved.width_before, moved.width)
            / five.mul_add(moved.width, moved.width_before)
            - spreading;
        let old_share = after.min(before * adiabatic) / after.max(V::splat(1e-10));
        let peak = (tile.fields[PEAK].at::<V>(cell) + one) * adiabatic.min(one) - one;
        tile.fields[PEAK].set(cell, after.max((peak - after).mul_add(old_share, after)));
        tile.fields[HEAT].set(cell, after * moved.density);
    }
}

/// √ρ, u and P, as a cell hands them to one of its faces.
#[inline(always)]
fn side<V: Vector>(tile: &Tile, traced: &[Line], cell: usize) -> [V; 3] {
    let least = V::splat(LEAST_TRACED);
    [
        (least * tile.fields[DENSITY].at(cell)).max(traced[DENSITY].at(cell)).sqrt(),
        traced[VELOCITY].at(cell),
        (least * tile.pressure.at(cell)).max(traced[TRACED_PRESSURE].at(cell)),
    ]
}

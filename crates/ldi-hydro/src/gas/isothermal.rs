//! Gas at θ = 1, whose pressure is its density.

use ldi_simd::Vector;

use super::Gas;
use crate::motion::{Motion, Moved};
use crate::passes::{DENSITY, VELOCITY};
use crate::tile::{Extent, Line, Tile};

pub(crate) struct Isothermal;

impl Gas for Isothermal {
    const TRACED: usize = 2;

    #[inline(always)]
    fn prepare<V: Vector>(_: &mut Tile, _: Extent) {}

    #[inline(always)]
    fn pressure(tile: &Tile) -> &Line {
        &tile.fields[DENSITY]
    }

    #[inline(always)]
    fn temperature<V: Vector>(_: &Tile, _: usize) -> V {
        V::splat(1.0)
    }

    #[inline(always)]
    fn sound_reach<V: Vector>(_: &Tile, _: usize, unit_reach: V) -> V {
        unit_reach
    }

    /// The Riemann problem in the two-shock approximation. With z = √ρ, the face's z solves z² − Dz − z_L z_R = 0, where
    /// D = (u_L − u_R) z_L z_R/(z_L + z_R), and u = (z_L u_L + z_R u_R + (ρ_L − ρ_R)/z)/(z_L + z_R).
    #[inline(always)]
    fn solve<V: Vector>(tile: &Tile, cell: usize, above: usize) -> (V, V) {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let (density_left, u_left) =
            (tile.upper[DENSITY].at::<V>(cell), tile.upper[VELOCITY].at::<V>(cell));
        let (density_right, u_right) =
            (tile.lower[DENSITY].at::<V>(above), tile.lower[VELOCITY].at::<V>(above));
        let (z_left, z_right) = (density_left.sqrt(), density_right.sqrt());
        let (product, inverse_sum) = (z_left * z_right, one / (z_left + z_right));
        let half_drive = (u_left - u_right) * V::splat(0.5) * product * inverse_sum;
        // The root of larger size has no cancellation, and the roots multiply to −z_L z_R.
        let large = half_drive.abs() + half_drive.mul_add(half_drive, product).sqrt();
        let inverse_both = one / (large * product);
        let z = half_drive.if_below(zero, product * product * inverse_both, large);
        let inverse_z = half_drive.if_below(zero, large * large, product) * inverse_both;
        let carried = z_left * u_left + z_right * u_right;
        ((density_left - density_right).mul_add(inverse_z, carried) * inverse_sum, z * z)
    }

    #[inline(always)]
    fn do_work<V: Vector>(_: &mut Tile, _: [usize; 2], _: Moved<V>, _: Motion) {}
}

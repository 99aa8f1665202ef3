//! The equation of state: everything that differs between isothermal and hot gas.
//!
//! Hot gas has γ = 5/3, and a temperature θ ≥ 1 in units of the isothermal gas's. It carries two
//! more fields. "Heat" is the density times θ − 1, so the pressure is the density plus the heat.
//! "Peak" is θ − 1 in a cell's hot part: without that memory, a cell that mixes hot and cold gas
//! would sit where the gas cools fastest, and radiate a thousandth of its X-rays.

mod cooling;
mod curve;
mod hot;
mod isothermal;
pub(crate) mod remap;
mod row_sums;
mod signals;

use ldi_simd::Vector;

pub use cooling::Cooling;
pub(crate) use cooling::Radiator;
pub use curve::CoolingCurve;
pub(crate) use hot::Hot;
pub(crate) use isothermal::Isothermal;

use crate::motion::{Motion, Moved};
use crate::tile::{Extent, Line, Tile};

/// The largest θ − 1. A tenth of this costs the real lines' voids half a percent of the wind's energy.
pub const HOTTEST: f32 = 30_000.0;
/// A θ − 1 below this is set to zero, so that a temperature in f64 holds every bit of the rest.
pub const COLDEST: f32 = 1e-6;

/// What the Lagrangian step asks of a gas.
pub(crate) trait Gas {
    /// How many of density, velocity and pressure are traced to the faces.
    const TRACED: usize;

    /// Prepares the tile. It is called first in each step.
    fn prepare<V: Vector>(tile: &mut Tile, extent: Extent);

    fn pressure(tile: &Tile) -> &Line;

    fn temperature<V: Vector>(tile: &Tile, cell: usize) -> V;

    /// The fraction of a cell that sound crosses in the step. `unit_reach` is that fraction at unit
    /// speed.
    fn sound_reach<V: Vector>(tile: &Tile, cell: usize, unit_reach: V) -> V;

    /// The velocity and the pressure at the face between two cells, from their traced states.
    fn solve<V: Vector>(tile: &Tile, cell: usize, above: usize) -> (V, V);

    /// Updates a cell's thermal energy for the work done on it while it moved.
    fn do_work<V: Vector>(tile: &mut Tile, cells: [usize; 2], moved: Moved<V>, motion: Motion);
}

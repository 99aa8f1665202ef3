//! The passes over a tile that make up a sweep, in their order.
//!
//! A pass that reads a cell's neighbours has no valid result at the ends of the tile. So the margins
//! grow from pass to pass, until they are as wide as the ghost cells.
//!
//! Tiles are too short for the hardware prefetcher, so each pass also prefetches one array of the
//! next tile while it computes.

use crate::slab::{GHOST_CELLS, RIDING_GHOST_CELLS};

/// The fields of a tile, in this order: the density, the velocity along the sweep, the two velocities
/// across it, and hot gas's heat and peak.
pub(crate) const FIELDS: usize = 6;
pub(crate) const DENSITY: usize = 0;
pub(crate) const VELOCITY: usize = 1;
pub(crate) const FIRST_ACROSS: usize = 2;
pub(crate) const SECOND_ACROSS: usize = 3;
pub(crate) const HEAT: usize = 4;
pub(crate) const PEAK: usize = 5;

/// An array of the slab that a tile is read from or written to.
#[derive(Clone, Copy)]
pub(crate) enum Array {
    Input(usize),
    Gamma,
    Output(usize),
}

#[derive(Clone, Copy)]
pub(crate) struct Pass {
    /// The cells at the lower and the upper end of the tile that it leaves out.
    pub margins: [usize; 2],
    pub prefetch: Array,
}

const fn pass(below: usize, above: usize, prefetch: Array) -> Pass {
    Pass { margins: [below, above], prefetch }
}

/// Hot gas only: the pressure and the temperature of every cell.
pub(crate) const PRESSURES: Pass = pass(0, 0, Array::Input(HEAT));
/// Only the cells whose face states are traced need an acceleration.
pub(crate) const ACCELERATIONS: Pass = pass(3, 3, Array::Input(DENSITY));
/// The shock detector looks two cells to each side.
pub(crate) const TRACED_SLOPES: Pass = pass(2, 2, Array::Input(VELOCITY));
/// Stretched grids only. A face needs the slope of the cell above it.
pub(crate) const TRACED_FACES: Pass = pass(2, 3, Array::Input(FIRST_ACROSS));
pub(crate) const FACE_STATES: Pass = pass(3, 3, Array::Input(FIRST_ACROSS));
/// A cell's upper face needs the state of the cell above it.
pub(crate) const RIEMANN_PROBLEMS: Pass = pass(3, 4, Array::Input(SECOND_ACROSS));
pub(crate) const MOVES: Pass = pass(4, 4, Array::Gamma);

/// The passes that remap a group of fields.
pub(crate) struct Remap {
    /// The slopes in the moved cells.
    pub slopes: Pass,
    /// The values at their upper faces.
    pub faces: Pass,
    /// What leaves each moved cell, or on the riding grid its pieces.
    pub divide: Pass,
    /// The sums in each fixed cell.
    pub collect: Pass,
    /// The same on the riding grid, where gas arrives from further below.
    pub assemble: Pass,
}

const fn remap([slopes, faces, divide, sum]: [Array; 4]) -> Remap {
    Remap {
        slopes: pass(5, 5, slopes),
        faces: pass(5, 6, faces),
        divide: pass(6, 6, divide),
        collect: pass(GHOST_CELLS, GHOST_CELLS, sum),
        assemble: pass(RIDING_GHOST_CELLS, RIDING_GHOST_CELLS, sum),
    }
}

/// The density and the velocities.
pub(crate) const FLOW: Remap = remap([
    Array::Output(DENSITY),
    Array::Output(VELOCITY),
    Array::Output(FIRST_ACROSS),
    Array::Output(SECOND_ACROSS),
]);
/// Hot gas's heat and peak.
pub(crate) const THERMAL: Remap =
    remap([Array::Input(PEAK), Array::Output(HEAT), Array::Output(PEAK), Array::Output(PEAK)]);

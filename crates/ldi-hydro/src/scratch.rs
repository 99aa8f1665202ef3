//! The intermediate results of a sweep. Results that are never needed together share one of the tile's
//! arrays (a `Line`), so that the tile stays in cache.

use std::ops::{Index, IndexMut};

use crate::tile::{Line, Tile};

/// An intermediate result, in the order in which a sweep makes them. `tile[name]` is its line.
///
/// `traced` counts the quantities that the gas traces to the faces: 2 if it is isothermal, else 3.
#[derive(Clone, Copy)]
pub(crate) enum Scratch {
    /// Half the limited change of a traced quantity across a cell. Valid until the Riemann problems.
    TracedSlope(usize),
    /// How much a shock in this cell flattens it and its neighbours. Valid until the Riemann problems.
    Shock { traced: usize },
    /// On a stretched grid, a traced quantity at a cell's upper face, minus the cell's mean. Valid
    /// until the Riemann problems.
    TracedFace { traced: usize, index: usize },
    /// The pressure at a cell's upper face, times the step. Valid until the cells have moved.
    Impulse,
    /// For hot gas, the velocity of a cell's upper face. Valid until the cells have moved.
    FaceSpeed,
    /// Half the limited change of a field across a moved cell. Valid until its faces are known.
    MovedSlope(usize),
    /// A field at a moved cell's upper face, less its mean. Valid until the cell has been divided.
    MovedFace(usize),
    /// The heat or the peak, back on the fixed grid.
    Remapped(usize),
}

/// Which of the tile's arrays holds a result, and where.
enum Place {
    Spare(usize),
    Upper(usize),
}

impl Scratch {
    #[inline(always)]
    fn place(self) -> Place {
        match self {
            Self::TracedSlope(index) | Self::MovedFace(index) | Self::Remapped(index) => {
                Place::Spare(index)
            }
            Self::Shock { traced } => Place::Spare(traced),
            Self::Impulse => Place::Spare(0),
            Self::FaceSpeed => Place::Spare(1),
            // The first `traced` lines are being filled with the face states.
            Self::TracedFace { traced, index } => Place::Upper(traced + index),
            Self::MovedSlope(index) => Place::Upper(index),
        }
    }
}

impl Index<Scratch> for Tile {
    type Output = Line;

    #[inline(always)]
    fn index(&self, name: Scratch) -> &Line {
        match name.place() {
            Place::Spare(index) => &self.spare[index],
            Place::Upper(index) => &self.upper[index],
        }
    }
}

impl IndexMut<Scratch> for Tile {
    #[inline(always)]
    fn index_mut(&mut self, name: Scratch) -> &mut Line {
        match name.place() {
            Place::Spare(index) => &mut self.spare[index],
            Place::Upper(index) => &mut self.upper[index],
        }
    }
}

//! The cells that one frame of a map shows, and where they lie.

use ndarray::Array2;

use super::axis::Ruler;
use crate::draw::Bitmap;
use crate::draw::color::Colormap;
use crate::draw::text::Text;

/// One direction of a map.
#[derive(Clone, Debug)]
pub struct Side {
    /// None where the direction means nothing, as across a 1D run.
    pub ruler: Option<Ruler>,
    pub cells: usize,
    /// How often the periodic cells are repeated.
    pub tiles: usize,
}

impl Side {
    pub fn shown_cells(&self) -> f64 {
        (self.cells * self.tiles) as f64
    }

    /// The cells to draw if only one in `stride` can be, through all the tiles.
    fn picks(&self, stride: f64) -> Vec<usize> {
        let count = (self.cells as f64 / stride).ceil() as usize;
        let tile: Vec<_> = (0..count).map(|k| (2 * k + 1) * self.cells / (2 * count)).collect();
        tile.repeat(self.tiles)
    }
}

pub struct Panel {
    pub title: Text,
    /// Colour levels on (up, across).
    pub levels: Array2<u8>,
}

impl Panel {
    /// Thinning picks cells rather than averaging them, so every colour is a true value.
    pub fn bitmap(&self, sides: [&Side; 2], strides: [f64; 2], colormap: Colormap) -> Bitmap {
        let [columns, rows] = [0, 1].map(|axis| sides[axis].picks(strides[axis]));
        let levels = (rows.iter().rev())
            .flat_map(|&row| columns.iter().map(move |&column| self.levels[[row, column]]))
            .collect();
        Bitmap { width: columns.len(), height: rows.len(), levels, colormap }
    }
}

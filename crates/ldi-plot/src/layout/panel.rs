//! The cells that one frame of a map shows, and where they lie.

use ndarray::Array2;

use super::axis::Ruler;
use crate::draw::text::Text;

pub struct Panel {
    pub title: Text,
    /// Colour levels on (up, across).
    pub levels: Array2<u8>,
}

/// One direction of a map.
#[derive(Clone, Debug)]
pub struct Side {
    /// None where the direction means nothing, as across a 1D run.
    pub ruler: Option<Ruler>,
    /// The edges of the cells, in rising order. The cells need not be equal.
    pub faces: Vec<f64>,
    /// How often the periodic cells are repeated.
    pub tiles: usize,
}

impl Side {
    pub fn new(title: &str, faces: Vec<f64>, tiles: usize) -> Self {
        let end = faces[0] + (faces[faces.len() - 1] - faces[0]) * tiles as f64;
        Self { ruler: Some(Ruler::linear(title, (faces[0], end))), faces, tiles }
    }

    /// The total length of this side, including all repeats of the box.
    pub fn span(&self) -> f64 {
        (self.faces[self.faces.len() - 1] - self.faces[0]) * self.tiles as f64
    }

    /// The narrowest and the median cell.
    pub fn widths(&self) -> (f64, f64) {
        let mut widths: Vec<f64> = self.faces.windows(2).map(|pair| pair[1] - pair[0]).collect();
        widths.sort_by(f64::total_cmp);
        (widths[0], widths[(widths.len() - 1) / 2])
    }

    /// The cell under the centre of each pixel of an image of at most about `most` equal pixels.
    /// The median cell gets whole pixels, and if there is room the narrowest gets one. Cells are
    /// picked and never averaged, so that every colour is a true value.
    pub fn picks(&self, most: f64) -> Vec<usize> {
        if self.faces.len() == 2 {
            return vec![0];
        }
        let ((narrowest, median), tile) = (self.widths(), self.span() / self.tiles as f64);
        let per_cell = match most * median / self.span() {
            room if room < 1.0 => 1.0 / (1.0 / room).ceil(),
            room => room.floor().min((median / narrowest - 1e-6).ceil()),
        };
        let count = (per_cell * tile / median - 1e-6).ceil().max(1.0);
        let centre = |pixel: usize| self.faces[0] + tile * (pixel as f64 + 0.5) / count;
        let cell =
            |pixel| self.faces[1..self.faces.len() - 1].partition_point(|f| *f <= centre(pixel));
        (0..count as usize).map(cell).collect::<Vec<_>>().repeat(self.tiles)
    }
}

#[cfg(test)]
mod tests {
    use super::Side;

    #[test]
    fn cells_get_pixels_in_proportion_to_their_widths() {
        let side = Side::new("", vec![0.0, 1.0, 3.0, 5.0, 9.0], 1);
        assert_eq!(side.picks(100.0), [0, 1, 1, 2, 2, 3, 3, 3, 3]);
        let equal = Side::new("", (0..=6).map(|face| 0.1 * f64::from(face)).collect(), 2);
        assert_eq!(equal.picks(100.0), [0, 1, 2, 3, 4, 5].repeat(2));
        assert_eq!(equal.picks(5.0), [1, 4].repeat(2));
    }
}

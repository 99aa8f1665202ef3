//! The grid as the statistics see it, with lengths counted in lateral cells.

use std::ops::Range;

use ldi_model::{Config, Geometry};

/// A rounding tolerance, so that a bound typed in decimals includes the time or the cell that it names.
pub(crate) const SLACK: f64 = 1e-9;

pub(crate) struct Mesh {
    pub geometry: Geometry,
    pub shape: [usize; 3],
    /// The side of a lateral cell, in R*. Lags are its multiples along every axis.
    pub spacing_rstar: f64,
    /// The radial width of each row, in lateral cells. It is the row's weight in a band.
    pub widths: Vec<f64>,
    /// The distance of each row from the first, in lateral cells.
    pub places: Vec<f64>,
}

/// A radius between two rows: that of `row`, or `fraction` of the way to the next row outward.
#[derive(Clone, Copy)]
pub(crate) struct Between {
    pub row: usize,
    pub fraction: f64,
}

impl Mesh {
    pub fn new(config: &Config) -> Self {
        let geometry = config.grid.geometry();
        let (radii, spacing_rstar) = (geometry.radii(), geometry.lateral_spacing());
        // Whole numbers stay whole, so that equal cells need no interpolation.
        let in_cells = |length_rstar: f64| match length_rstar / spacing_rstar {
            cells if (cells - cells.round()).abs() < 1e-6 => cells.round(),
            cells => cells,
        };
        let widths = geometry.widths().iter().map(|&width| in_cells(width)).collect();
        let places = radii.iter().map(|radius| in_cells(radius - radii[0])).collect();
        Self { shape: config.grid.shape(), spacing_rstar, widths, places, geometry }
    }

    pub fn rows(&self) -> usize {
        self.shape[0]
    }

    pub fn dimensions(&self) -> usize {
        1 + usize::from(self.shape[1] > 1) + usize::from(self.shape[2] > 1)
    }

    pub fn r_rstar(&self, row: usize) -> f64 {
        self.geometry.radii()[row]
    }

    /// The number of whole lateral cells in a length.
    pub fn cells_in(&self, length_rstar: f64) -> usize {
        (length_rstar / self.spacing_rstar * (1.0 + SLACK)) as usize
    }

    /// The radial depth of some rows, in lateral cells.
    pub fn depth(&self, rows: Range<usize>) -> f64 {
        self.widths[rows].iter().sum()
    }

    /// The mean of a profile over some rows, each weighted by its width.
    pub fn mean(&self, rows: Range<usize>, profile: impl Fn(usize) -> f64) -> f64 {
        rows.clone().map(|row| self.widths[row] * profile(row)).sum::<f64>() / self.depth(rows)
    }

    /// The radii 0, 1, 2, … lateral cells inward of a row, as far as the row `innermost`.
    pub fn inward(&self, row: usize, innermost: usize) -> impl Iterator<Item = Between> {
        let (places, mut below) = (&self.places, row);
        (0..).map_while(move |lag| {
            let place = places[row] - f64::from(lag);
            while places[below] > place + SLACK {
                below = below.checked_sub(1).filter(|&next| next >= innermost)?;
            }
            let fraction = match place - places[below] {
                beyond if beyond <= SLACK => 0.0,
                beyond => beyond / (places[below + 1] - places[below]),
            };
            Some(Between { row: below, fraction })
        })
    }
}

impl Between {
    /// The one or two rows that interpolate linearly to this radius, with their weights.
    pub fn shares(self) -> impl Iterator<Item = (usize, f64)> {
        [(self.row, 1.0 - self.fraction), (self.row + 1, self.fraction)]
            .into_iter()
            .filter(|&(_, share)| share > 0.0)
    }
}

//! Where the cells are: the one place that turns indices into lengths.

use std::ops::Range;

use crate::config::Grid;
use crate::riding::RidingRows;
use crate::stretching::Stretching;

/// The positions and sizes of a grid's cells, in R*.
///
/// Rows may differ in width, while all lateral cells are equal. Get one from [`Grid::geometry`].
#[derive(Clone, Debug, PartialEq)]
pub struct Geometry {
    shape: [usize; 3],
    lateral_spacing: f64,
    is_uniform: bool,
    radii: Vec<f64>,
    faces: Vec<f64>,
    widths: Vec<f64>,
    first_cube_radius: f64,
}

/// The radius as a function of the position, in cells before refinement.
enum RowLaw {
    Fixed(Stretching),
    Riding(RidingRows),
}

impl RowLaw {
    fn of(grid: &Grid) -> Self {
        match grid.riding {
            true => Self::Riding(RidingRows::of(grid)),
            false => Self::Fixed(Stretching::of(grid)),
        }
    }

    fn radius(&self, x: f64) -> f64 {
        match self {
            Self::Fixed(rows) => rows.radius(x),
            Self::Riding(rows) => rows.radius(x),
        }
    }
}

impl Grid {
    /// The cells along r, y and z, after refinement. An axis of one cell is not refined.
    pub fn shape(&self) -> [usize; 3] {
        let lateral = |cells: usize| if cells > 1 { cells * self.refinement } else { cells };
        [self.n_r * self.refinement, lateral(self.n_y), lateral(self.n_z)]
    }

    /// 1 for a single column, 3 if `n_z` is above 1, and else 2.
    #[doc(hidden)]
    pub fn dimensions(&self) -> usize {
        if self.n_z > 1 { 3 } else { self.n_y.min(2) }
    }

    /// The radius of a row of cells, counted from 0, in R*. For many rows, use [`geometry`](Self::geometry).
    pub fn r_rstar(&self, row: usize) -> f64 {
        RowLaw::of(self).radius((row + 1) as f64 / self.refinement as f64)
    }

    /// The positions and sizes of all cells. It takes a pass over the rows, so keep the result.
    pub fn geometry(&self) -> Geometry {
        let (shape, law) = (self.shape(), RowLaw::of(self));
        let radius = |row: f64| law.radius((row + 1.0) / self.refinement as f64);
        let radii: Vec<f64> = (0..shape[0]).map(|row| radius(row as f64)).collect();
        let faces: Vec<f64> = (0..=shape[0]).map(|row| radius(row as f64 - 0.5)).collect();
        let lateral_spacing = self.lateral_spacing();
        let (is_uniform, first_cube_radius) = match &law {
            RowLaw::Fixed(rows) => (
                rows.base_cells == 0.0 && self.n_r as f64 <= rows.growth_start,
                rows.radius(rows.base_cells + 1.0),
            ),
            RowLaw::Riding(_) => (false, radii[0]),
        };
        let widths = match is_uniform {
            true => vec![lateral_spacing; shape[0]],
            false => faces.windows(2).map(|pair| pair[1] - pair[0]).collect(),
        };
        Geometry { shape, lateral_spacing, is_uniform, radii, faces, widths, first_cube_radius }
    }

    pub(crate) fn lateral_spacing(&self) -> f64 {
        self.spacing_rstar / self.refinement as f64
    }

    /// The width of the first row, after refinement.
    pub(crate) fn first_width(&self) -> f64 {
        let width = match RowLaw::of(self) {
            RowLaw::Fixed(rows) => rows.surface_width,
            RowLaw::Riding(rows) => rows.surface_width(),
        };
        width / self.refinement as f64
    }

    /// The number of rows, before refinement, that puts the last row's centre nearest to `radius`.
    pub(crate) fn rows_to(&self, radius: f64) -> f64 {
        match RowLaw::of(self) {
            RowLaw::Fixed(rows) => rows.position(radius).round(),
            RowLaw::Riding(rows) => rows.position(radius).round(),
        }
    }
}

impl Geometry {
    /// The centre of each row.
    pub fn radii(&self) -> &[f64] {
        &self.radii
    }

    /// The lower face of each row, and then the upper face of the last.
    pub fn faces(&self) -> &[f64] {
        &self.faces
    }

    /// The radial width of each row.
    pub fn widths(&self) -> &[f64] {
        &self.widths
    }

    /// The side of a cell along y and z.
    pub fn lateral_spacing(&self) -> f64 {
        self.lateral_spacing
    }

    /// The extent of the box along axis 0 (r), 1 (y) or 2 (z).
    pub fn box_width(&self, axis: usize) -> f64 {
        match axis {
            0 => self.faces[self.shape[0]] - self.faces[0],
            _ => self.shape[axis] as f64 * self.lateral_spacing,
        }
    }

    /// Whether every cell is a cube.
    pub fn is_uniform(&self) -> bool {
        self.is_uniform
    }

    /// The row that holds a radius, or the nearer end of the grid.
    pub fn nearest_row(&self, radius: f64) -> usize {
        self.faces[1..self.shape[0]].partition_point(|&face| face <= radius)
    }

    /// The rows whose centres lie from one radius up to, but not at, another.
    pub fn rows_between(&self, from: f64, to: f64) -> Range<usize> {
        let first_at = |radius: f64| self.radii.partition_point(|&centre| centre < radius);
        first_at(from)..first_at(to.max(from))
    }

    /// The rows beyond half the height of the grid.
    pub fn outer_half(&self) -> Range<usize> {
        let rows = self.shape[0];
        match self.is_uniform {
            true => rows / 2..rows,
            false => self.rows_between((1.0 + self.radii[rows - 1]) / 2.0, f64::INFINITY),
        }
    }

    /// The mean over [`outer_half`](Self::outer_half) of a value for each row, weighted by width.
    /// The mass-loss rate is this mean of 4πr²ρv.
    pub fn outer_half_mean(&self, value: impl Fn(usize) -> f64) -> f64 {
        let weight = |row: usize| self.widths[row] / self.lateral_spacing;
        let total: f64 = self.outer_half().map(|row| weight(row) * value(row)).sum();
        total / self.outer_half().map(weight).sum::<f64>()
    }

    /// The centre of a row above which cells are cubes, or else of the first. Rays pass through its nodes.
    #[doc(hidden)]
    pub fn first_cube_radius(&self) -> f64 {
        self.first_cube_radius
    }
}

//! The part of the box that a map shows, and the values in it.

use std::ops::Range;

use anyhow::Result;
use ldi_cli::bad_input;
use ldi_model::Geometry;
use ndarray::{Array2, ArrayView1, ArrayView2, Axis};

use super::field::Field;
use super::labels::RADIUS;
use crate::input::Run;
use crate::layout::numbers::trimmed;
use crate::layout::panel::Side;
use crate::options::FigureOptions;

pub const ALL_RADII: (f64, f64) = (1.0, f64::INFINITY);

/// The rows of `--radii`, or else of `default`; all rows if that holds none. A row at the lower
/// radius is left out, so that 0.1 R* of radius has as many cells as 0.1 R* of width.
pub fn rows(
    geometry: &Geometry,
    options: &FigureOptions,
    default: (f64, f64),
) -> Result<Range<usize>> {
    let (from, to) = options.radii.unwrap_or(default);
    let nudge = 1e-6 * geometry.lateral_spacing();
    let rows = geometry.rows_between(from + nudge, to + nudge);
    match options.radii {
        _ if !rows.is_empty() => Ok(rows),
        None => Ok(0..geometry.radii().len()),
        Some(_) => Err(bad_input(format!(
            "--radii {from}:{to} holds no cell: the grid runs from {} to {} R*",
            trimmed(geometry.radii()[0], 6),
            trimmed(outer_radius(geometry), 6),
        ))),
    }
}

pub fn outer_radius(geometry: &Geometry) -> f64 {
    geometry.radii()[geometry.radii().len() - 1]
}

/// The radii of the outer faces of some rows.
pub fn faces(run: &Run, rows: &Range<usize>) -> (f64, f64) {
    (run.geometry.faces()[rows.start], run.geometry.faces()[rows.end])
}

pub fn radial_side(run: &Run, rows: &Range<usize>) -> Side {
    Side::new(RADIUS, run.geometry.faces()[rows.start..=rows.end].to_vec(), 1)
}

/// A lateral direction. Its discriminant is the index of the grid's axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lateral {
    Y = 1,
    Z = 2,
}

impl Lateral {
    fn name(self) -> char {
        if self == Self::Y { 'y' } else { 'z' }
    }

    pub fn cells(self, run: &Run) -> usize {
        run.shape()[self as usize]
    }

    /// How many box widths to show beside `rows`: the paper's number, but more of a box that
    /// would be a sliver and only one of a wide box.
    pub fn tiles(
        self,
        run: &Run,
        rows: &Range<usize>,
        options: &FigureOptions,
        paper: usize,
    ) -> usize {
        let (from, to) = faces(run, rows);
        let aspect = (to - from) / run.geometry.box_width(self as usize) - 1e-6;
        let tiles_within = |most: f64| (aspect / most).ceil().max(1.0) as usize;
        match options.boxes {
            _ if self.cells(run) == 1 => tiles_within(if paper > 1 { 5.0 } else { 10.0 }),
            Some(boxes) => boxes.into(),
            None if aspect <= 2.0 => 1,
            None => tiles_within(11.0).max(paper),
        }
    }

    /// Positions count from the centre of the first cell.
    pub fn side(self, run: &Run, tiles: usize) -> Side {
        let face = |face: usize| (face as f64 - 0.5) * run.geometry.lateral_spacing();
        let title = format!("${}$/$R$_{{∗}}", self.name());
        let side = Side::new(&title, (0..=self.cells(run)).map(face).collect(), tiles);
        Side { ruler: side.ruler.filter(|_| self.cells(run) > 1), ..side }
    }

    /// The cell at `--y` or `--z`, or else in the middle of the box.
    pub fn cell(self, run: &Run, options: &FigureOptions) -> Result<usize> {
        let (cells, name, width) =
            (self.cells(run), self.name(), run.geometry.box_width(self as usize));
        match if self == Self::Y { options.y } else { options.z } {
            None => Ok(cells / 2),
            Some(at) if (0.0..=width).contains(&at) => {
                Ok((at / run.geometry.lateral_spacing()).round() as usize % cells)
            }
            Some(at) => Err(bad_input(format!(
                "--{name} {at} is outside the box, which runs from 0 to {} R*",
                trimmed(width, 6)
            ))),
        }
    }

    /// Markup such as "y = 0.05 R*", unless the box has one cell this way.
    pub fn position(self, run: &Run, cell: usize) -> Option<String> {
        let place = trimmed(cell as f64 * run.geometry.lateral_spacing(), 6);
        (self.cells(run) > 1).then(|| format!("${}$ = {place} $R$_{{∗}}", self.name()))
    }
}

pub fn repeats(side: &Side) -> Option<String> {
    (side.tiles > 1 && side.ruler.is_some()).then(|| format!("{} box widths", side.tiles))
}

/// A field as shown on (r, `kept`). `reduce` makes one value of each line of cells along the
/// other lateral direction.
pub fn plane(
    run: &Run,
    snapshot: usize,
    rows: &Range<usize>,
    (field, kept): (&Field, Lateral),
    reduce: impl Fn(ArrayView1<f64>) -> f64,
) -> Result<Array2<f64>> {
    let mut plane = Array2::zeros((rows.len(), kept.cells(run)));
    let dropped = Axis(if kept == Lateral::Y { 1 } else { 0 });
    each_row(run, snapshot, rows, field, |row, cells| {
        let values = cells.map_axis(dropped, |line| field.shown(reduce(line), row));
        plane.row_mut(row - rows.start).assign(&values);
    })?;
    Ok(plane)
}

/// Visits each row's cgs values, on (y, z).
pub fn each_row(
    run: &Run,
    snapshot: usize,
    rows: &Range<usize>,
    field: &Field,
    mut visit: impl FnMut(usize, ArrayView2<f64>),
) -> Result<()> {
    field.read(run, snapshot, rows, |first, block| {
        (first..).zip(block.outer_iter()).for_each(|(row, cells)| visit(row, cells));
    })
}

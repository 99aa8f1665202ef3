//! The part of the box that a map shows, and the values in it.

use std::ops::Range;

use anyhow::Result;
use ldi_cli::bad_input;
use ldi_model::config::Grid;
use ndarray::{Array2, ArrayView1, ArrayView2, Axis};

use super::RADIUS;
use super::quantity::Quantity;
use crate::args::Style;
use crate::draw::text::{Text, math};
use crate::input::Run;
use crate::layout::axis::Ruler;
use crate::layout::numbers::trimmed;
use crate::layout::panel::Side;

/// The rows whose centres lie above the lower radius, up to the higher one.
pub fn rows_between(grid: &Grid, (from, to): (f64, f64)) -> Range<usize> {
    let below = |r: f64| (((r - 1.0) / grid.spacing_rstar + 1e-6).max(0.0) as usize).min(grid.n_r);
    below(from)..below(to)
}

/// The rows of `--radii`, or else of `default`; all rows if that holds none.
pub fn rows(grid: &Grid, style: &Style, default: (f64, f64)) -> Result<Range<usize>> {
    let rows = rows_between(grid, style.radii.unwrap_or(default));
    match style.radii {
        _ if !rows.is_empty() => Ok(rows),
        None => Ok(0..grid.n_r),
        Some((from, to)) => Err(bad_input(format!(
            "--radii {from}:{to} holds no cell: the grid runs from {} to {} R*",
            trimmed(grid.r_rstar(0), 6),
            trimmed(outer_radius(grid), 6),
        ))),
    }
}

pub const ALL_RADII: (f64, f64) = (1.0, f64::INFINITY);

pub fn outer_radius(grid: &Grid) -> f64 {
    grid.r_rstar(grid.n_r - 1)
}

/// The radii of the outer faces of some rows.
pub fn faces(grid: &Grid, rows: &Range<usize>) -> (f64, f64) {
    let half = grid.spacing_rstar / 2.0;
    (grid.r_rstar(rows.start) - half, grid.r_rstar(rows.end - 1) + half)
}

pub fn radial_side(grid: &Grid, rows: &Range<usize>) -> Side {
    Side { ruler: Some(Ruler::linear(RADIUS, faces(grid, rows))), cells: rows.len(), tiles: 1 }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lateral {
    Y,
    Z,
}

impl Lateral {
    pub fn name(self) -> char {
        if self == Self::Y { 'y' } else { 'z' }
    }

    pub fn cells(self, grid: &Grid) -> usize {
        if self == Self::Y { grid.n_y } else { grid.n_z }
    }

    /// How many box widths to show beside `rows`: the paper's number, but more of a box that
    /// would be a sliver and only one of a wide box.
    pub fn tiles(self, grid: &Grid, rows: &Range<usize>, style: &Style, paper: usize) -> usize {
        let (cells, rows) = (self.cells(grid), rows.len());
        match style.boxes {
            _ if cells == 1 => rows.div_ceil(if paper > 1 { 5 } else { 10 }),
            Some(boxes) => boxes.into(),
            None if 2 * cells >= rows => 1,
            None => rows.div_ceil(11 * cells).max(paper),
        }
    }

    /// Positions count from the centre of the first cell.
    pub fn side(self, grid: &Grid, tiles: usize) -> Side {
        let (cells, spacing) = (self.cells(grid), grid.spacing_rstar);
        let range = (-0.5 * spacing, ((cells * tiles) as f64 - 0.5) * spacing);
        let ruler = Ruler::linear(&format!("${}$/$R$_{{∗}}", self.name()), range);
        Side { ruler: (cells > 1).then_some(ruler), cells, tiles }
    }

    /// The cell at `--y` or `--z`, or else in the middle of the box.
    pub fn cell(self, grid: &Grid, style: &Style) -> Result<usize> {
        let (cells, name) = (self.cells(grid), self.name());
        let width = cells as f64 * grid.spacing_rstar;
        match if self == Self::Y { style.y } else { style.z } {
            None => Ok(cells / 2),
            Some(at) if (0.0..=width).contains(&at) => {
                Ok((at / grid.spacing_rstar).round() as usize % cells)
            }
            Some(at) => Err(bad_input(format!(
                "--{name} {at} is outside the box, which runs from 0 to {} R*",
                trimmed(width, 6)
            ))),
        }
    }

    /// Markup such as "y = 0.05 R*".
    pub fn position(self, grid: &Grid, cell: usize) -> String {
        format!("${}$ = {} $R$_{{∗}}", self.name(), trimmed(cell as f64 * grid.spacing_rstar, 6))
    }
}

/// Says what a reader could not tell from the axes.
pub fn remarks(parts: impl IntoIterator<Item = Option<String>>) -> Text {
    math(&parts.into_iter().flatten().collect::<Vec<_>>().join(";  "))
}

pub fn repeats(side: &Side) -> Option<String> {
    (side.tiles > 1 && side.cells > 1).then(|| format!("{} box widths", side.tiles))
}

/// A quantity as shown on (r, `kept`). `reduce` makes one value of each line of cells along the
/// other lateral direction.
pub fn plane(
    run: &Run,
    snapshot: usize,
    rows: &Range<usize>,
    (quantity, kept): (Quantity, Lateral),
    reduce: impl Fn(ArrayView1<f64>) -> f64,
) -> Result<Array2<f64>> {
    let mut plane = Array2::zeros((rows.len(), kept.cells(&run.config.grid)));
    let dropped = Axis(if kept == Lateral::Y { 1 } else { 0 });
    each_row(run, snapshot, rows, quantity, |row, cells| {
        let values = cells.map_axis(dropped, |line| quantity.shown(reduce(line), run, row));
        plane.row_mut(row - rows.start).assign(&values);
    })?;
    Ok(plane)
}

/// Visits each row's cgs values, on (y, z).
pub fn each_row(
    run: &Run,
    snapshot: usize,
    rows: &Range<usize>,
    quantity: Quantity,
    mut visit: impl FnMut(usize, ArrayView2<f64>),
) -> Result<()> {
    run.read(snapshot, rows, |first, wind| {
        for (offset, cells) in quantity.field(wind).outer_iter().enumerate() {
            visit(first + offset, cells);
        }
    })
}

/// The lateral means of ρ and of v_r in each row.
pub fn lateral_means(run: &Run, snapshot: usize, rows: &Range<usize>) -> Result<[Vec<f64>; 2]> {
    let mut means = [Vec::new(), Vec::new()];
    run.read(snapshot, rows, |_, wind| {
        for (means, field) in means.iter_mut().zip([&wind.rho, &wind.v_r]) {
            means.extend(field.outer_iter().map(|cells| cells.sum() / cells.len() as f64));
        }
    })?;
    Ok(means)
}

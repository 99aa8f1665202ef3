//! The cautions about structure that is too small for the cells, or too large for the box.

use ldi_model::Config;

use super::check::Check;
use super::check::CheckStatus::{Caution, Pass, Skipped};
use crate::correlation::Correlation;
use crate::mesh::Mesh;
use crate::value::{Missing, Value};

/// The scheme cannot make a structure narrower than about five cells, so it sets any width near that.
const FEWEST_CELLS: f64 = 8.0;
/// Taking away the lateral mean narrows a clump by a tenth in a box this many widths across.
const FEWEST_WIDTHS_IN_BOX: f64 = 8.0;
/// Beyond this share of the variance, shells rather than clumps set f_cl.
const LARGEST_SHELL_SHARE: f64 = 0.5;
const AXES: [&str; 3] = ["radially", "laterally", "along z"];

/// Compares the structure's size with the cells and with the box. The arguments are the band's
/// autocorrelations along r, y and z, with shells and without.
pub(crate) fn size_checks(mesh: &Mesh, [with, without]: [[Correlation; 3]; 2]) -> [Check; 2] {
    let curves = if mesh.dimensions() == 1 { with } else { without };
    let cells = curves.each_ref().map(Correlation::width_at_half_cells);
    [few_cells(&curves), narrow_box(mesh, cells)]
}

/// Checks whether shells dominate. `share` is their fraction of the band's density variance. `None` in
/// 1D.
pub(crate) fn mostly_shells(config: &Config, share: Value) -> Option<Check> {
    let outcome = match share {
        Ok(share) => {
            let measured = format!("{:.0}% of the density's variance is in shells", 100.0 * share);
            match share > LARGEST_SHELL_SHARE {
                true => (Caution, format!("{measured}, so f_cl is nearly that of a 1D wind")),
                false => (Pass, measured),
            }
        }
        Err(reason) => (Skipped, format!("there are no shells to measure: {reason}")),
    };
    let cure = match config.boundary.stirring {
        true => format!(
            "raise grid.n_y (now {}) until the box is twice boundary.stirring_length_rstar",
            config.grid.n_y
        ),
        false => "start from the preset `wind`, whose base does not move as a whole".into(),
    };
    (config.grid.dimensions() > 1).then(|| Check::new("mostly_shells", outcome, cure))
}

fn few_cells(curves: &[Correlation; 3]) -> Check {
    // What is unresolved is no wider than a step of the lag, which can hold several fine rows.
    let widths = curves.each_ref().map(|curve| match curve.width_at_half_cells() {
        Err(Missing::Unresolved) => Ok(curve.cell.recip().max(1.0)),
        width => width,
    });
    let outcome = match smallest(widths) {
        Ok((width, axis)) => {
            let measured = format!("the structure is {width:.1} cells wide {axis}");
            match width < FEWEST_CELLS {
                true => {
                    (Caution, format!("{measured}, so its sizes and masses depend on the grid"))
                }
                false => (Pass, measured),
            }
        }
        Err(reason) => (Skipped, format!("there is no width: {reason}")),
    };
    let cure = "quote only the sizes and masses that stay the same at twice the grid.refinement";
    Check::new("few_cells", outcome, cure)
}

fn narrow_box(mesh: &Mesh, cells: [Value; 3]) -> Check {
    let widths_in_box = [1, 1, 2].map(|axis| match cells[axis] {
        Err(Missing::TooWide) => Ok(1.0),
        // Such structure is at most a cell wide.
        Err(Missing::Unresolved) => Ok(mesh.shape[axis] as f64),
        width => width.map(|width| mesh.shape[axis] as f64 / width),
    });
    let outcome = match smallest(widths_in_box) {
        Ok((widths, _)) => {
            let measured = format!("the box is {widths:.1} clumps wide");
            match widths < FEWEST_WIDTHS_IN_BOX {
                true => (Caution, format!("{measured}, so it cuts off the largest structure")),
                false => (Pass, measured),
            }
        }
        Err(reason) => (Skipped, format!("there is no lateral width: {reason}")),
    };
    Check::new("narrow_box", outcome, "raise grid.n_y, and in 3D grid.n_z")
}

/// The least of the values that exist, with its axis.
fn smallest(values: [Value; 3]) -> Result<(f64, &'static str), Missing> {
    let present =
        values.into_iter().zip(AXES).filter_map(|(value, axis)| Some((value.ok()?, axis)));
    present.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(values[0].map(|first| (first, AXES[0])), Ok)
}

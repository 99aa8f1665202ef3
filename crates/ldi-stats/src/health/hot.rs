//! The checks of a wind with `gas.energy`.

use super::check::Check;
use super::check::CheckStatus::{Caution, Fail, Pass, Skipped};
use crate::hot_gas::HotSums;
use crate::selection::Selection;

const LARGEST_IMBALANCE: f64 = 0.1;
/// Far out, each doubling of the radius adds about half of what the last one did. So as much lies
/// beyond the grid as in its outer half.
const LARGEST_OUTER_SHARE: f64 = 0.1;

pub(super) fn checks(selection: &Selection, sums: &HotSums) -> Vec<Check> {
    match selection.config.gas.energy {
        true => vec![balance(sums), reach(selection, sums), accuracy(selection)],
        false => Vec::new(),
    }
}

fn balance(sums: &HotSums) -> Check {
    let outcome = match sums.balance() {
        Ok(ratio) => (
            if (ratio - 1.0).abs() > LARGEST_IMBALANCE { Fail } else { Pass },
            format!(
                "the energy radiated, carried out and stored is {ratio:.3} times the work done"
            ),
        ),
        Err(reason) => (Skipped, reason.to_string()),
    };
    Check::new("energy_imbalance", outcome, "raise grid.refinement, or use a longer window")
}

fn reach(selection: &Selection, sums: &HotSums) -> Check {
    let geometry = &selection.mesh.geometry;
    let edge = geometry.radii()[selection.mesh.rows() - 1];
    let outcome = match sums.xrays_inside() {
        Ok(inside) => {
            let share = 1.0 - inside[geometry.nearest_row(edge / 2.0)];
            let measured = format!(
                "{:.0}% of the X-rays come from beyond half of the grid's {edge:.1} R*",
                100.0 * share
            );
            match share > LARGEST_OUTER_SHARE {
                true => (Caution, format!("{measured}, so it ends too soon to hold them all")),
                false => (Pass, measured),
            }
        }
        Err(reason) => (Skipped, reason.to_string()),
    };
    Check::new("xrays_beyond_grid", outcome, "raise grid.outer_rstar")
}

/// The numbers are those of the tables in `docs/hot-gas.md` and `docs/older-presets.md`.
fn accuracy(selection: &Selection) -> Check {
    let finding = match selection.mesh.dimensions() {
        1 => {
            "the grid and the perturbation each move the X-rays and f_cl by up to a factor of two; \
             a 2D box gives under half the X-rays, and observed stars a tenth"
        }
        _ => {
            "the X-rays have not been shown to converge in more than one dimension, and differ \
             from those of observed stars by factors of several"
        }
    };
    let cure = "quote the X-rays with these margins, and with the size of the cell";
    Check::new("xray_accuracy", (Caution, finding.into()), cure)
}

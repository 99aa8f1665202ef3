//! The catalogue of connected regions above a density contrast.

mod clump;
mod regions;
mod shape;
mod table;

use ldi_model::Wind;

pub(crate) use clump::Clump;
pub(crate) use table::table;

use crate::selection::Selection;

/// The clumps of one snapshot, above a threshold density for each row.
pub(crate) fn find(selection: &Selection, wind: &Wind, thresholds: &[f64]) -> Vec<Clump> {
    let mut clumps = Vec::new();
    regions::for_each(
        selection.mesh.shape,
        |cell| wind.rho[cell] > thresholds[cell[0]],
        |region| clumps.push(Clump::measure(selection, wind, region)),
    );
    clumps
}

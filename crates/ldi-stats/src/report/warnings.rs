//! Sentences about what limits the results.

use ldi_model::units::KS;

use crate::analysis::Analysis;
use crate::estimates::{Estimate, ONSET_CLUMPING};
use crate::samples::describe;

pub(super) fn all(analysis: &Analysis, whole: &Estimate) -> Vec<String> {
    let selection = &analysis.first_pass.selection;
    let mut warnings = selection.warnings.clone();
    if selection.times.len() == 1 && selection.mesh.dimensions() == 1 {
        warnings.push(
            "one snapshot of a 1D run has one value at each radius, so the clumping factor is 1 \
             and the dispersions are 0 whatever the wind: use a longer window"
                .into(),
        );
    }
    if let Some(drifts) = analysis.variation.drifts.as_ref().ok().filter(|all| !all.is_empty()) {
        warnings.push(format!(
            "the wind is not statistically steady in this window ({}): start the window later, \
             or extend the run",
            describe(drifts)
        ));
    }
    warnings.extend(analysis.blocks.warning.clone());
    if let Some(time_s) = analysis.first_pass.marks.broken_at_s() {
        warnings.push(format!(
            "the time integrals are missing or start again at {} ks, so all averages come from the \
             snapshots: for exact ones, choose a window on one side of that time",
            time_s / KS
        ));
    }
    if whole.laws.fastwind.is_ok_and(|law| law.is_still_rising && law.f_cl >= ONSET_CLUMPING) {
        warnings.push(
            "the clumping is still rising where the grid ends, so the clumping laws give a lower \
             limit for the outer wind: raise grid.outer_rstar"
                .into(),
        );
    }
    warnings
}

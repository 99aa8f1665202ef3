//! Sentences about what limits the results.

use ldi_model::units::KS;

use crate::analysis::Analysis;
use crate::estimates::{Estimate, ThickClumps};
use crate::laws::{LARGEST_GOOD_MISS, LARGEST_GOOD_RMS};
use crate::moments::ONSET_CLUMPING;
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
    warnings.extend(of_laws(whole));
    warnings
}

/// Only for a wind that is clumped enough to get files for the atmosphere codes.
fn of_laws(whole: &Estimate) -> Vec<String> {
    let selection = whole.selection;
    let Some(law) = whole.laws.fastwind.ok().filter(|law| law.f_cl.outer >= ONSET_CLUMPING) else {
        return Vec::new();
    };
    let mut warnings = Vec::new();
    if law.is_still_rising {
        let (end, cure) = match selection.law_rows.end == selection.mesh.rows() {
            true => ("grid", "raise grid.outer_rstar"),
            false => ("fit", "extend --law-band outward"),
        };
        warnings.push(format!(
            "the clumping is still rising where the {end} ends, so the clumping laws give a lower \
             limit for the outer wind: {cure}"
        ));
    }
    let codes = ["FASTWIND", "CMFGEN", "PoWR"].into_iter().zip(whole.laws.misses);
    let of_clumping = codes.filter_map(|(code, miss)| {
        let miss = miss.ok().filter(|miss| miss.share.abs() > LARGEST_GOOD_MISS)?;
        Some(format!(
            "{code}'s f_cl is off by {:+.0}% at {:.2} R*",
            100.0 * miss.share,
            miss.r_rstar
        ))
    });
    let components = ["f_ic", "f_vel"].into_iter().zip(ThickClumps::fit(whole).rms());
    let of_components = components.filter_map(|(name, rms)| {
        let rms = rms.ok().filter(|&rms| rms > LARGEST_GOOD_RMS)?;
        Some(format!("FASTWIND's {name} is off by an rms of {rms:.2}"))
    });
    let poor: Vec<_> = of_clumping.chain(of_components).collect();
    if !poor.is_empty() {
        warnings.push(format!(
            "a clumping law fits the run poorly ({}): for FASTWIND 10, try fastwind10-steps.txt; \
             otherwise fit only the radii where your lines form, with --law-band",
            poor.join("; ")
        ));
    }
    warnings
}

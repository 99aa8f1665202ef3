//! The checks of the window: whether it is settled, long enough and sampled well enough.

use ldi_model::units::KS;

use super::check::Check;
use super::check::CheckStatus::{Caution, Fail, Pass, Skipped};
use crate::blocks::FEWEST_BLOCKS;
use crate::mean_wind::MeanWind;
use crate::moments::RowMoments;
use crate::samples::{Drift, Variation, describe};
use crate::selection::{BAND, Selection};
use crate::series::FEWEST_POINTS;
use crate::value::Missing;

/// Significant trends larger than these, over the window, make its means depend on where it lies.
const LARGEST_FLOW_DRIFT: f64 = 0.05;
const LARGEST_STRUCTURE_DRIFT: f64 = 0.25;
/// There is a caution if the snapshots' f_cl misses the true one by the first factor. Beyond the
/// second factor the check fails, provided that the means rest on the snapshots alone.
const NOTABLE_CLUMPING_BIAS: f64 = 1.2;
const LARGEST_CLUMPING_BIAS: f64 = 1.5;

/// The fewest snapshots from which a correlation time can be measured.
const FEWEST_SNAPSHOTS: usize = FEWEST_POINTS;

/// What the means that are judged rest on. Sizes and distributions always rest on the snapshots.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Basis {
    EveryStep,
    Snapshots,
}

pub(super) fn unsettled(selection: &Selection, variation: &Variation) -> Check {
    let is_large = |drift: &Drift| {
        drift.change.abs()
            > if drift.is_of_structure { LARGEST_STRUCTURE_DRIFT } else { LARGEST_FLOW_DRIFT }
    };
    let (config, start_s) = (&selection.config, selection.times[0]);
    let outcome = match &variation.drifts {
        Ok(drifts) if drifts.iter().any(is_large) => {
            (Fail, format!("the wind has not settled: over the window {}", describe(drifts)))
        }
        Ok(drifts) if !drifts.is_empty() => {
            (Caution, format!("the wind still drifts a little: {}", describe(drifts)))
        }
        _ if config.init.settle_ks == 0.0 && start_s < config.flow_time() => {
            let finding = format!(
                "the window starts at {} ks, before the initial gas has left the grid at {:.0} ks",
                start_s / KS,
                config.flow_time() / KS
            );
            (Caution, finding)
        }
        Ok(_) => (Pass, "the mean flow and the clumping have no significant trend".into()),
        Err(reason) => (Skipped, format!("no trend can be measured: {reason}")),
    };
    let cure = "start the window later with --from, or extend the run with time.end_ks";
    Check::new("unsettled_window", outcome, cure)
}

pub(super) fn short(selection: &Selection, variation: &Variation, basis: Basis) -> Check {
    let (span_s, flow_time) = (selection.span_s(), selection.config.flow_time());
    let lasts = format!("the window lasts {} ks", (span_s / KS) as f32);
    let outcome = match variation.correlation_time_s {
        _ if span_s < flow_time => {
            (Fail, format!("{lasts}, but gas needs {:.0} ks to cross the grid", flow_time / KS))
        }
        Err(Missing::FewSnapshots) if basis == Basis::Snapshots => {
            (Fail, Missing::FewSnapshots.to_string())
        }
        Ok(time) if span_s < FEWEST_BLOCKS as f64 * time => {
            (Fail, format!("{lasts}, or only {:.1} correlation times", span_s / time))
        }
        _ => (Pass, format!("{lasts}, or {:.1} flow times", span_s / flow_time)),
    };
    let cure = "extend the run with time.end_ks, or start the window earlier with --from; keep at \
                least eight snapshots in it";
    Check::new("short_window", outcome, cure)
}

/// Too few snapshots, or snapshots in step with the shells, see each radius in too few states.
pub(super) fn aliased(
    selection: &Selection,
    sampled: &[RowMoments],
    exact: Option<&[RowMoments]>,
    basis: Basis,
) -> Check {
    let in_band = |profile: &dyn Fn(usize) -> f64| selection.region_mean(BAND, profile);
    let found = in_band(&|row| sampled[row].rho.clumping());
    // Neighbouring rows see the states that one row misses.
    let reference = match exact {
        Some(rows) => Some(("every step", in_band(&|row| rows[row].rho.clumping()))),
        None => MeanWind::of_rows(&selection.mesh, sampled, MeanWind::DEFAULT_SMOOTHING)
            .map(|mean| ("neighbouring rows together", in_band(&|row| mean.clumping[row]))),
    };
    let outcome = reference.map_or((Skipped, "the grid has one row".into()), |(source, truth)| {
        let measured =
            format!("f_cl is {found:.2} from the snapshots, and {truth:.2} from {source}");
        let (bias, count) = ((found / truth).max(truth / found), selection.times.len());
        let affected = match basis {
            Basis::EveryStep => "sizes, spectra and distributions, but not means,",
            Basis::Snapshots => "all results",
        };
        if bias > NOTABLE_CLUMPING_BIAS {
            let is_fatal = basis == Basis::Snapshots && bias > LARGEST_CLUMPING_BIAS;
            let status = if is_fatal { Fail } else { Caution };
            (status, format!("{measured}, so {affected} rest on snapshots that look aliased"))
        } else if count < FEWEST_SNAPSHOTS {
            // So few can agree by chance.
            (Caution, format!("{measured}, yet {affected} rest on only {count} of them"))
        } else {
            (Pass, measured)
        }
    });
    let cure = "use more snapshots: a longer window, or a shorter output.snapshot_every_ks";
    Check::new("aliased_snapshots", outcome, cure)
}

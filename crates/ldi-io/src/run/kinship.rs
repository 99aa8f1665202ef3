//! Checks that stored states are instants of one run.

use std::path::{Path, PathBuf};

use ldi_model::{Config, SmoothWind};

use super::schedule::Schedule;
use crate::identity::Lineage;
use crate::{Error, StateReader, run_mismatch};

/// Leaves room for a smooth wind that was rewritten in f32.
const SMOOTH_TOLERANCE: f64 = 1e-6;
/// The operators of NCO and CDO that average over time or over files.
const AVERAGERS: [&str; 5] = [" ncra ", " nces ", " ncea ", "timmean", "timavg"];
/// How many [`signs_of_a_mean`] there are.
pub(super) const SIGNS: usize = 3;

/// One file of a run, with which the others are compared.
#[derive(Debug)]
pub(super) struct Reference {
    path: PathBuf,
    pub config: Config,
    pub smooth: SmoothWind,
    pub lineage: Lineage,
}

impl Reference {
    pub(super) fn new(state: &StateReader) -> Self {
        let (config, smooth) = (state.config().clone(), state.smooth().clone());
        Self { path: state.path().into(), config, smooth, lineage: state.lineage() }
    }

    /// Refuses a state of another run.
    pub(super) fn check(&self, state: &StateReader) -> Result<(), Error> {
        let lineage = state.lineage();
        let mut densities = state.smooth().rho.iter().zip(&self.smooth.rho);
        let reason = run_mismatch((&self.config, None), (state.config(), None)).or_else(|| {
            if densities.any(|(theirs, ours)| (theirs - ours).abs() > SMOOTH_TOLERANCE * ours) {
                Some("rho_smooth differs".into())
            } else {
                let reason =
                    "the configuration is the same, but their run_id and history tell them apart";
                self.lineage.contradicts(&lineage).then(|| reason.into())
            }
        });
        let Some(reason) = reason else { return Ok(()) };
        let other = self.path.display();
        let fault =
            format!("it is from another run than {other} ({reason}); move one of them away");
        Err(Error::input(state.path(), fault))
    }

    pub(super) fn doubt(&self, state: &StateReader) -> Option<String> {
        self.lineage.is_doubtful_beside(&state.lineage()).then(|| {
            format!(
                "{} and {} have no run_id, and by their `history` ldi-evolve wrote them from \
                 different inputs; make sure that they are of one run",
                self.path.display(),
                state.path().display()
            )
        })
    }
}

/// Returns the state's time. Fails if the state is a time average, or was spliced in from another run.
pub(super) fn instant(state: &StateReader) -> Result<f64, Error> {
    let path = state.path();
    let time_s = state.stored_time_s().ok_or_else(|| {
        Error::input(path, "the variable `time` is missing, and a snapshot needs it; if this is a mean over time, move it away")
    })?;
    if state.is_time_mean() {
        return Err(time_mean(path, "it is a mean over time"));
    }
    if state.is_spliced_in() {
        let fault = format!(
            "its state at {time_s} s is from another run than its run_id names; join the snapshots of one run only"
        );
        return Err(Error::input(path, fault));
    }
    Ok(time_s)
}

/// The signs that an unlabelled file is a time average, each as a clause of a message. They count
/// against a file only if most files lack them, because a whole run may have been given other times or
/// begun from a mean.
pub(super) fn signs_of_a_mean(state: &StateReader) -> [Option<&'static str>; SIGNS] {
    let provenance = state.provenance();
    let is_from_a_run = is_from_evolve(&provenance.source);
    let is_due = Schedule::new(&state.config().output).includes(state.time_s());
    let is_averaged = AVERAGERS.iter().any(|operator| provenance.history.contains(operator));
    let name = state.path().file_name().unwrap_or_default().as_encoded_bytes();
    let has_number = name.windows(6).any(|part| part.iter().all(u8::is_ascii_digit));
    let is_anonymous = state.frames() == 1 && !has_number && !state.is_vouched_for();
    [
        (is_from_a_run && !is_due)
            .then_some("the run wrote no snapshot at its time, so it seems to be a mean over time"),
        is_averaged.then_some("by its `history` it is a mean over time"),
        (is_from_a_run && is_anonymous).then_some(
            "another program wrote it, and without a snapshot's six-digit number in its name it \
             cannot be told from a mean over time",
        ),
    ]
}

pub(super) fn is_from_evolve(source: &str) -> bool {
    source.starts_with("ldi-evolve")
}

pub(super) fn time_mean(path: &Path, finding: &str) -> Error {
    Error::input(path, format!("{finding}; move it out of `snapshots`"))
}

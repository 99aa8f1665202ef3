//! The outcome of one check, and the verdict of all.

use std::fmt;

use serde::Serialize;

/// How a [`Check`] came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CheckStatus {
    /// Nothing is wrong.
    Pass,
    /// Some results need care, but the run stays healthy.
    Caution,
    /// The results do not describe the wind that was asked for.
    Fail,
    /// The data cannot tell.
    Skipped,
}

/// One question about a run, with its answer. `docs/health.md` lists them all.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The name of the fault that it looks for, such as `base_ringing`.
    pub name: &'static str,
    /// Whether it found that fault.
    pub status: CheckStatus,
    /// What was measured, as a sentence without its full stop.
    pub finding: String,
    /// What to do if the fault is there, in the same form.
    pub cure: String,
}

impl Check {
    pub(super) fn new(
        name: &'static str,
        (status, finding): (CheckStatus, String),
        cure: impl Into<String>,
    ) -> Self {
        Self { name, status, finding, cure: cure.into() }
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}. Cure: {}", self.name, self.finding, self.cure)
    }
}

/// The checks of a run in one window of time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Health {
    /// Every check that was made, whatever its outcome.
    pub checks: Vec<Check>,
}

impl Health {
    /// Whether no check failed. Cautions do not count.
    pub fn is_healthy(&self) -> bool {
        self.with(CheckStatus::Fail).next().is_none()
    }

    /// The checks that failed, and then the cautions.
    pub fn concerns(&self) -> impl Iterator<Item = &Check> {
        self.with(CheckStatus::Fail).chain(self.with(CheckStatus::Caution))
    }

    /// One line that begins with "healthy" or "NOT healthy", and names the concerns.
    pub fn verdict(&self) -> String {
        let names =
            |status| self.with(status).map(|check| check.name).collect::<Vec<_>>().join(", ");
        let verdict = match self.is_healthy() {
            true => "healthy".into(),
            false => format!("NOT healthy: {}", names(CheckStatus::Fail)),
        };
        match names(CheckStatus::Caution) {
            cautions if cautions.is_empty() => verdict,
            cautions => format!("{verdict} (caution: {cautions})"),
        }
    }

    fn with(&self, status: CheckStatus) -> impl Iterator<Item = &Check> {
        self.checks.iter().filter(move |check| check.status == status)
    }
}

//! What the figures are drawn from: a run's snapshots, its statistics and its observables.

mod columns;
mod inputs;
mod means;
mod run;
mod summary;

pub use columns::Columns;
pub use inputs::Inputs;
pub use run::Run;
pub use summary::Summary;

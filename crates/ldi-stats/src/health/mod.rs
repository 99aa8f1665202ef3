//! Whether a run can be trusted. Every threshold of a check is in this folder, beside its cure.

mod base;
mod check;
mod flow;
mod grid;
mod hot;
mod monitor;
mod size;
mod stirring;
mod symptoms;
mod validity;
mod window;

pub use check::{Check, CheckStatus, Health};
pub use monitor::{HealthMonitor, Vitals};
pub(crate) use size::{mostly_shells, size_checks};
pub(crate) use symptoms::Symptoms;
pub(crate) use window::Basis;

//! What a telescope would see of a simulated wind. No I/O. Internal to the ldi tools: no stable
//! interface. `docs/radiative-transfer.md` gives the equations.
//!
//! The [`Snapshots`] of a time window are laid over a sphere in patches and continued by a β law
//! (`sphere`). Rays through that sphere (`scene`) carry the light to the observer (`transfer`). Each
//! of the `observables` says what the gas absorbs and emits, and which numbers to read from the result.
//! `spectrum` broadens a profile and compares it with an observed one, and `series` follows it in time.
//!
//! Lengths are in R*, and everything else is in cgs unless its name gives a unit.

mod bundles;
mod error;
mod estimate;
mod mdot_factor;
mod observables;
mod observer;
mod results;
mod sampling;
mod scene;
mod series;
mod settings;
mod spectrum;
mod sphere;
pub mod transfer;

pub use error::Refusal;
pub use estimate::{Missing, Value};
pub use observer::Observer;
pub use results::{Column, Observable, Observation, Quantity};
pub use settings::{Medium, Settings, Unit};
pub use spectrum::Spectrum;
pub use sphere::{ExactMeans, Snapshots};

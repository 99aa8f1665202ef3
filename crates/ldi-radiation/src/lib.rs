//! Sobolev and smooth-source-function (SSF) line forces. Internal to the ldi tools: no stable interface.
//!
//! Equation numbers such as (A.4) are those of Sundqvist, Owocki & Puls (2018, A&A 611, A17).

// The configuration's enums are non-exhaustive: a new choice must not fall into a wildcard.
#![deny(clippy::wildcard_enum_match_arm)]

mod bundles;
mod combine;
mod copies;
mod fast;
mod force;
mod gather;
mod kernel;
mod reference;
mod shear;
mod sobolev;
mod stage;
mod strength;
mod transpose;
mod warnings;
mod weights;

pub use force::{LineForce, most_doppler_widths};
pub use gather::GasView;

pub use sobolev::{Sobolev, SobolevForce};
pub use warnings::ray_warnings;

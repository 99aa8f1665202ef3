//! Sobolev and smooth-source-function (SSF) line forces. Internal to the ldi tools: no stable interface.

mod bundles;
mod combine;
mod fast;
mod force;
mod gather;
mod kernel;
mod rays;
mod reference;
mod shear;
mod sobolev;
mod strength;
mod transpose;

pub use force::{Gas, LineForce, MOST_DOPPLER_WIDTHS};
pub use rays::{Ray, ray_warnings, rays};
pub use sobolev::{Sobolev, SobolevForce};

//! From a line profile to what a spectrograph records, and the comparison with a recorded spectrum.

mod broadening;
mod comparison;
mod pixels;
mod wavelength;

pub(crate) use broadening::Convolution;
pub(crate) use comparison::compare;
pub use pixels::Spectrum;
pub(crate) use pixels::{Role, Target};
pub(crate) use wavelength::RestWavelength;

//! The autocorrelation of the density, and its widths.

mod fluctuations;
mod gaussian;
mod map;
mod width;

pub(crate) use fluctuations::{Fluctuations, SMOOTH_BELOW, largest_lag, shifted_product};
pub(crate) use gaussian::GaussianFit;
pub(crate) use map::CorrelationMap;
pub(crate) use width::Correlation;

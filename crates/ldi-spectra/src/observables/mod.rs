//! One file for each observable.

mod column;
mod emitters;
mod halpha;
mod orbit;
mod outer_share;
mod profiles;
mod uv;
mod xray;

pub(crate) use halpha::Halpha;
pub(crate) use orbit::Orbit;
pub(crate) use profiles::SpectralLine;
pub(crate) use uv::Uv;
pub(crate) use xray::Xray;

/// πe²/(m_e c), the frequency-integrated cross-section of a classical oscillator, in cm²/s.
const CLASSICAL_CROSS_SECTION: f64 = 0.02654;

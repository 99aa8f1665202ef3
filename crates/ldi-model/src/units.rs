//! Constants and units in cgs. The solar values are the IAU 2015 nominal ones.

/// c, in cm/s.
pub const SPEED_OF_LIGHT: f64 = 2.997_924_58e10;
/// G, in cm³/(g s²): CODATA 2018.
pub const GRAVITATIONAL_CONSTANT: f64 = 6.674_30e-8;
/// GM☉, in cm³/s².
pub const SOLAR_GM: f64 = 1.327_124_4e26;
/// M☉, in g.
pub const SOLAR_MASS: f64 = SOLAR_GM / GRAVITATIONAL_CONSTANT;
/// R☉, in cm.
pub const SOLAR_RADIUS: f64 = 6.957e10;
/// L☉, in erg/s.
pub const SOLAR_LUMINOSITY: f64 = 3.828e33;
/// The Julian year, in s.
pub const YEAR: f64 = 365.25 * 86_400.0;
/// One solar mass per year, in g/s.
pub const MSUN_PER_YEAR: f64 = SOLAR_MASS / YEAR;
/// One km/s, in cm/s.
pub const KMS: f64 = 1e5;
/// One kilosecond, in s.
pub const KS: f64 = 1e3;
/// k, in erg/K.
pub const BOLTZMANN: f64 = 1.380_649e-16;
/// m_p, in g: CODATA 2018.
pub const PROTON_MASS: f64 = 1.672_621_924e-24;

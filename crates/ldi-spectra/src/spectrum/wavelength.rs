//! Wavelengths in air and in vacuum.

use ldi_model::units::SPEED_OF_LIGHT;

use crate::settings::Medium;

/// By convention, longer wavelengths are given in air, and shorter ones in vacuum. In Å.
const AIR_FROM: f64 = 2000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RestWavelength {
    pub angstrom: f64,
    pub medium: Medium,
}

impl RestWavelength {
    pub fn in_vacuum(angstrom: f64) -> Self {
        Self { angstrom, medium: Medium::Vacuum }
    }

    /// Whether the wavelength may be quoted in air. Air is opaque at shorter wavelengths, so those are
    /// always given in vacuum.
    pub fn depends_on_medium(self) -> bool {
        self.angstrom > AIR_FROM
    }

    /// Converts the wavelength to `medium`. For `Auto`, that is air above 2000 Å and vacuum below.
    pub fn converted(self, medium: Medium) -> Self {
        let medium = match medium {
            _ if !self.depends_on_medium() => Medium::Vacuum,
            Medium::Auto => Medium::Air,
            stated => stated,
        };
        let angstrom = match (self.medium, medium) {
            (Medium::Air, Medium::Vacuum) => self.angstrom * refractive_index(self.angstrom),
            (Medium::Vacuum, Medium::Air) => self.angstrom / refractive_index(self.angstrom),
            _ => self.angstrom,
        };
        Self { angstrom, medium }
    }

    /// λ = λ0 (1 + V/c), for the Doppler shift V in cm/s.
    pub fn shifted(self, velocity: f64) -> f64 {
        self.angstrom * (1.0 + velocity / SPEED_OF_LIGHT)
    }
}

/// The refractive index of standard air (Morton 2000, ApJS 130, 403), with s = 10⁴ Å/λ:
///
/// n = 1 + 8.34254e-5 + 2.406147e-2/(130 − s²) + 1.5998e-4/(38.9 − s²).
///
/// λ should be the vacuum wavelength. With the one in air, the result is off by less than 20 m/s.
fn refractive_index(angstrom: f64) -> f64 {
    let square = (1e4 / angstrom).powi(2);
    1.0 + 8.34254e-5 + 2.406147e-2 / (130.0 - square) + 1.5998e-4 / (38.9 - square)
}

/// The values are the examples of the IDL Astronomy Library, which uses the formula of Ciddor (1996).
#[test]
fn air_and_vacuum_agree_with_another_formula() {
    let hbeta = RestWavelength { angstrom: 4861.363, medium: Medium::Air };
    assert!((hbeta.converted(Medium::Vacuum).angstrom - 4862.721).abs() < 1e-3);
    let near_limit = RestWavelength::in_vacuum(2000.001).converted(Medium::Auto);
    assert!((near_limit.angstrom - 1999.354).abs() < 1e-3);
    assert_eq!(RestWavelength::in_vacuum(1548.2).converted(Medium::Air).angstrom, 1548.2);
}

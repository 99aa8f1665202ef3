//! The ultraviolet resonance doublets that observers of hot stars use, with their atomic data.

use ldi_model::config::Choice;

/// Wavelengths and oscillator strengths are those of Morton (2003, ApJS 149, 205, Table 2), except
/// for the wavelengths of Si IV, which are the observed ones in Cashman et al. (2017, ApJS 230, 8).
/// The two compilations agree on each oscillator strength to 0.3%. The abundances are the solar
/// photospheric ones of Asplund et al. (2009, ARA&A 47, 481).
#[derive(Debug, PartialEq)]
pub struct Ion {
    /// The vacuum wavelength of the blue, stronger component.
    pub rest_angstrom: f64,
    /// The Doppler shift of the red component from the blue one.
    pub doublet_kms: f64,
    /// f of the blue component. The red one has half of it, to within 1.3%.
    pub oscillator_strength: f64,
    /// 12 + log₁₀ of the element's atoms for each hydrogen atom.
    pub solar_abundance: f64,
}

const NAMES: [&str; 4] = ["C IV", "N V", "Si IV", "P V"];
#[rustfmt::skip]
const IONS: [Ion; 4] = [
    Ion { rest_angstrom: 1548.204, doublet_kms: 499.0, oscillator_strength: 0.1899, solar_abundance: 8.43 },
    Ion { rest_angstrom: 1238.821, doublet_kms: 964.0, oscillator_strength: 0.1560, solar_abundance: 7.83 },
    Ion { rest_angstrom: 1393.755, doublet_kms: 1939.0, oscillator_strength: 0.513, solar_abundance: 7.51 },
    Ion { rest_angstrom: 1117.977, doublet_kms: 2690.0, oscillator_strength: 0.472, solar_abundance: 5.41 },
];

/// One of the doublets, or none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NamedLine(Option<usize>);

impl NamedLine {
    pub fn chosen(self) -> Option<&'static str> {
        self.0.map(|line| NAMES[line])
    }

    pub(crate) fn data(self) -> Option<&'static Ion> {
        self.0.map(|line| &IONS[line])
    }
}

impl Choice for NamedLine {
    fn names(&self) -> &'static [&'static str] {
        &NAMES
    }

    fn name(&self) -> &'static str {
        self.chosen().unwrap_or_default()
    }

    fn choose(&mut self, position: usize) {
        self.0 = Some(position);
    }
}

/// Morton's table also has the red wavelengths and the blue components' Einstein coefficients.
#[test]
fn the_atomic_data_lead_to_the_red_components_and_the_einstein_coefficients() {
    let others = [(1550.781, 2.642e8), (1242.804, 3.391e8), (1402.770, 8.81e8), (1128.008, 1.26e9)];
    for (ion, (red, einstein)) in IONS.iter().zip(others) {
        let found = ion.rest_angstrom * (1.0 + ion.doublet_kms / 299_792.458);
        assert!((found - red).abs() < 0.003, "{found} for {red}");
        // A = 6.6702e15 (g_l/g_u) f/λ², with λ in Å and g_l/g_u = 2/4.
        let found = 6.6702e15 * 0.5 * ion.oscillator_strength / ion.rest_angstrom.powi(2);
        assert!((found / einstein - 1.0).abs() < 0.002, "{found} for {einstein}");
    }
}

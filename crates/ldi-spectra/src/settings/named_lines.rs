//! The ultraviolet doublets that observers of hot stars use.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NamedLine {
    pub name: &'static str,
    /// Of the blue, stronger component, in vacuum.
    pub rest_angstrom: f64,
    /// The red component's distance from it.
    pub doublet_kms: f64,
}

pub(super) const NAMED_LINES: [NamedLine; 4] = [
    NamedLine { name: "C IV", rest_angstrom: 1548.204, doublet_kms: 499.0 },
    NamedLine { name: "N V", rest_angstrom: 1238.821, doublet_kms: 964.0 },
    NamedLine { name: "Si IV", rest_angstrom: 1393.755, doublet_kms: 1939.0 },
    NamedLine { name: "P V", rest_angstrom: 1117.977, doublet_kms: 2690.0 },
];

#[test]
fn the_separations_lead_to_the_red_components() {
    for (line, red) in NAMED_LINES.iter().zip([1550.781, 1242.804, 1402.770, 1128.008]) {
        let found = line.rest_angstrom * (1.0 + line.doublet_kms / 299_792.458);
        assert!((found - red).abs() < 0.003, "{}: {found}", line.name);
    }
}

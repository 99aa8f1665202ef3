//! Ultraviolet resonance lines: P Cygni profiles of a singlet or a doublet.

use std::f64::consts::PI;

use ldi_model::units::KMS;

use super::CLASSICAL_CROSS_SECTION;
use super::outer_share::add_outer_share;
use super::profiles::{Profiles, SpectralLine};
use crate::bundles::Probe;
use crate::error::Refusal;
use crate::estimate::finite;
use crate::results::{Measured, Observable, Observation};
use crate::sampling::Sampling;
use crate::scene::Aperture::{StellarDisk, Whole};
use crate::scene::{SPEED_SLACK, Scene, Views};
use crate::settings::{self, Ion};
use crate::spectrum::RestWavelength;
use crate::sphere::Gas;
use crate::transfer::{Doublet, Kernel, Light, Line, Segment};

const ABSORPTION: Measured = Measured {
    key: "absorption_kms",
    units: "km/s",
    description: "absorption in the box's speeds",
};
const STRENGTH: Measured = Measured { key: "kappa0", units: "1", description: "line strength κ0" };
const ION_FRACTION: Measured =
    Measured { key: "ion_fraction", units: "1", description: "ion fraction" };
/// The quadrature points in each of the two ranges of μ.
const ANGLES: usize = 96;

pub struct Uv {
    settings: settings::Uv,
    line: Line,
    kappa0: f64,
    /// K/ρ times R*. For a constant ion fraction, K = κ0 · 4πR* v∞² ρ/Ṁ.
    opacity: f64,
    /// The source function of each component, by node.
    sources: [Vec<f64>; 2],
}

impl Uv {
    pub fn new(scene: &Scene, uv: &settings::Uv) -> Result<Self, Refusal> {
        let law = scene.winds.law;
        let mut line = scene.line("uv", uv.step_kms, uv.doppler_kms, uv.doublet_kms())?;
        let second = Doublet { shift: uv.doublet_kms() * KMS, ratio: uv.doublet_ratio };
        line.doublet = Some(second).filter(|second| second.shift > 0.0);
        let real = uv.line.data().zip(uv.ion_fraction);
        let real = real.map(|(ion, fraction)| fraction * full_strength(scene, ion, uv.abundance));
        let kappa0 = real.or(uv.fixed_kappa0()).expect("an ion fraction needs a named line");
        let opacity =
            kappa0 * 4.0 * PI * (scene.config.star.radius() * law.v_inf).powi(2) / law.mdot;
        let source = |kappa0| scene.winds.nodes.tabulate(|r| source_function(kappa0, law.beta, r));
        let red = line.doublet.map(|red| source(kappa0 * red.ratio));
        let sources = [source(kappa0), red.unwrap_or_default()];
        Ok(Self { settings: uv.clone(), line, kappa0, opacity, sources })
    }

    /// Adds the line strength κ0 to the results and, for a named line, the corresponding ion fraction.
    fn add_strength(&self, to: &mut Observation, scene: &Scene) {
        let uv = &self.settings;
        to.quantities.push(STRENGTH.of(finite(self.kappa0)));
        let Some((name, ion)) = uv.line.chosen().zip(uv.line.data()) else { return };
        let implied = self.kappa0 / full_strength(scene, ion, uv.abundance);
        to.texts.push(("line", name));
        to.quantities.push(ION_FRACTION.of(finite(uv.ion_fraction.unwrap_or(implied))));
        to.warnings.extend(uv.kappa0.or(uv.ion_fraction).is_none().then(|| {
            format!(
                "{name} has the arbitrary strength κ0 = 1, which in this wind means an ion fraction of \
                 {implied:.1e}; give the line its real strength with --set uv.ion_fraction=FRACTION"
            )
        }));
    }

    /// Σ (1 − transmitted) · step, over the blueshifts up to the mean speed in the last cell.
    fn absorption(&self, scene: &Scene, light: &Light) -> f64 {
        let (line, speeds_of_box) = (&self.line, -scene.winds.edge_speed() * SPEED_SLACK..=0.0);
        let rows = (0..line.rows).filter(|&row| speeds_of_box.contains(&line.velocity(row)));
        rows.map(|row| light.absorbed[row]).sum::<f64>() * line.step / KMS
    }
}

impl Probe for Uv {
    fn line(&self) -> &Line {
        &self.line
    }

    fn light(&self, kernel: Kernel, along_ray: &[Gas], segments: &mut Vec<Segment>) -> Light {
        let mean_source = |ends: [&Gas; 2], sources: &[f64]| {
            0.5 * (ends[0].point.place.interpolate(sources)
                + ends[1].point.place.interpolate(sources))
        };
        segments.extend(Gas::segments(along_ray).map(|(ends, length)| Segment {
            velocity: [ends[0].velocity, ends[1].velocity],
            strength: [0, 1].map(|end| ends[end].cold_rho * self.opacity * length),
            source: [
                mean_source(ends, &self.sources[0]),
                self.line.doublet.map_or(0.0, |_| mean_source(ends, &self.sources[1])),
            ],
        }));
        kernel.absorb_and_emit(&self.line, segments)
    }
}

impl SpectralLine for Uv {
    fn title(&self) -> &'static str {
        self.settings.line.chosen().unwrap_or(Observable::Uv.title())
    }

    fn rest_wavelength(&self) -> Option<RestWavelength> {
        self.settings.rest_angstrom().map(RestWavelength::in_vacuum)
    }

    fn observe(&self, scene: &Scene, views: &Views) -> Observation {
        let winds = &scene.winds;
        let smooth = scene.spherical(Whole, &winds.smooth, self);
        let in_box = scene.spherical(StellarDisk, &winds.smooth.within_box(&winds.nodes), self);
        let outer_share =
            1.0 - in_box.absorbed.iter().sum::<f64>() / smooth.absorbed.iter().sum::<f64>();
        let same_line = |scene: &Scene| Self::new(scene, &self.settings);
        let structured = Sampling::new(scene, views, self, same_line, StellarDisk);
        // The opacity is linear in ρ, so optically thin clumps change nothing.
        let profiles = Profiles::new(&structured, [("smooth", smooth.clone()), ("micro", smooth)]);

        let mut observation = Observation::new(Observable::Uv);
        observation.title = self.title().into();
        if self.settings.line != scene.settings.uv.line {
            observation.name = Observation::further_uv_name(self.title());
        }
        profiles.add_columns(&mut observation);
        self.add_strength(&mut observation, scene);
        profiles.add_measured(&mut observation, ABSORPTION, Self::absorption);
        let factor = structured.mdot_factor(Self::absorption, |winds| &winds.smooth);
        observation.add_mdot_factors(factor, factor);
        add_outer_share(&mut observation, scene, finite(outer_share));
        observation
    }
}

/// κ0 if all of the element were in this ion, and in its ground state:
///
/// κ0 = (πe²/m_e c) f λ · A/((1 + 4Y) m_p) · Ṁ/(4πR* v∞²).
///
/// f is the oscillator strength, and A and Y are the atoms of the element and of helium for each
/// hydrogen atom. κ0 is the radial Sobolev depth far out in a wind with β = 1.
fn full_strength(scene: &Scene, ion: &Ion, abundance: Option<f64>) -> f64 {
    let (star, law) = (&scene.config.star, scene.winds.law);
    let atoms = |dex: f64| 10f64.powf(dex - 12.0);
    let atoms = abundance.map_or(star.metallicity * atoms(ion.solar_abundance), atoms);
    let per_gram = atoms * scene.settings.sphere.composition(star).hydrogen_density(1.0);
    let cross_section =
        CLASSICAL_CROSS_SECTION * ion.oscillator_strength * 1e-8 * ion.rest_angstrom;
    cross_section * per_gram * law.mdot / (4.0 * PI * star.radius() * law.v_inf.powi(2))
}

/// The source function of pure scattering in a β law, over the star's intensity. In the approximation
/// of Sobolev (1960, Moving Envelopes of Stars), it is the probability that a photon escapes towards
/// the star, over the probability that it escapes at all. With w = (1 − 1/r)^β and μ* = √(1 − 1/r²),
///
/// τ(μ) = κ0/(r w² [βμ²/(r − 1) + 1 − μ²]),  P = (1 − e^−τ)/τ,  S = ∫_μ*^1 P dμ/(2 ∫_0^1 P dμ).
fn source_function(kappa0: f64, beta: f64, r: f64) -> f64 {
    let sideways_depth = (kappa0 / (r * (1.0 - 1.0 / r).powf(2.0 * beta))).min(1e200);
    let escape = |mu: f64| {
        let depth = sideways_depth / (beta * mu * mu / (r - 1.0) + 1.0 - mu * mu).abs();
        if depth > 0.0 { -(-depth).exp_m1() / depth } else { 1.0 }
    };
    // P changes fastest near the ends of each range, so the points crowd there.
    let integral = |from: f64, to: f64| {
        let mu = |step: usize| {
            from + (to - from) * (0.5 * PI * step as f64 / ANGLES as f64).sin().powi(2)
        };
        let steps = (0..ANGLES).map(|step| (mu(step), mu(step + 1)));
        steps.map(|(low, high)| (high - low) * escape(0.5 * (low + high))).sum::<f64>()
    };
    let limb = (1.0 - 1.0 / (r * r)).sqrt();
    let towards_star = integral(limb, 1.0);
    0.5 * towards_star / (towards_star + integral(0.0, limb))
}

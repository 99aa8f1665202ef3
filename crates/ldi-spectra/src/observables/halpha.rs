//! Hα, a recombination line, whose opacity grows as ρ².

use ldi_model::units::{PROTON_MASS, SPEED_OF_LIGHT};

use super::profiles::{Profiles, SpectralLine};
use crate::bundles::Probe;
use crate::error::Refusal;
use crate::estimate::finite;
use crate::results::{Figure, Observable, Observation};
use crate::sampling::Sampling;
use crate::scene::{Scene, Views};
use crate::sphere::Gas;
use crate::transfer::{Kernel, Light, Line, Segment};

const EMISSION: Figure =
    Figure { key: "emission_angstrom", units: "Angstrom", description: "emission width" };
const NET: Figure =
    Figure { key: "net_angstrom", units: "Angstrom", description: "net width, emission positive" };

/// In air.
const WAVELENGTH_ANGSTROM: f64 = 6562.8;
/// πe²/(m_e c), in cm²/s.
const OSCILLATOR_CROSS_SECTION: f64 = 0.02654;
/// gf, the lower level's weight times the oscillator strength.
const WEIGHTED_STRENGTH: f64 = 5.1286;
/// ½(h²/(2πm_e k))^1.5, in cm³ K^1.5.
const SAHA_CONSTANT: f64 = 2.07e-16;
/// The binding energies of hydrogen's levels 2 and 3, over k, in K.
const BINDING_K: [f64; 2] = [39_450.0, 17_530.0];
/// v̄/v∞, and the departure coefficients b2 and b3 there. They are typical of an O star.
const DEPARTURES: [(f64, [f64; 2]); 4] =
    [(0.0, [1.0, 0.9]), (0.01, [1.5, 1.2]), (0.1, [1.2, 1.1]), (1.0, [1.3, 1.1])];

pub struct Halpha {
    line: Line,
    /// K/ρ² times R*, by node.
    opacities: Vec<f64>,
    sources: Vec<f64>,
}

impl Halpha {
    /// With helium fully ionised,
    ///
    /// K = λ (πe²/m_e c) gf · C T^−1.5 (1 + 2Y)/(1 + 4Y)² (ρ/m_p)² [b2 exp(χ2/kT) − b3 exp(χ3/kT)],
    /// S = (exp(hν/kT_rad) − 1)/((b2/b3) exp(hν/kT) − 1).
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let (halpha, star, winds) = (&scene.settings.halpha, &scene.config.star, &scene.winds);
        let line = scene.line("halpha", halpha.step_kms, halpha.doppler_kms(star), 0.0)?;
        let (temperature, helium) =
            (halpha.temperature_k(star), scene.settings.sphere.helium(star));
        let pairs = (1.0 + 2.0 * helium) / ((1.0 + 4.0 * helium) * PROTON_MASS).powi(2);
        let line_strength =
            1e-8 * WAVELENGTH_ANGSTROM * OSCILLATOR_CROSS_SECTION * WEIGHTED_STRENGTH;
        let scale = star.radius() * line_strength * SAHA_CONSTANT * temperature.powf(-1.5) * pairs;
        let populations = |node: usize| {
            let departures = departures(winds.smooth.v[node] / winds.law.v_inf);
            [0, 1].map(|level| departures[level] * (BINDING_K[level] / temperature).exp())
        };
        let continuum = ((BINDING_K[0] - BINDING_K[1]) / halpha.radiation_k(star)).exp_m1();
        let by_node =
            |value: &dyn Fn([f64; 2]) -> f64| winds.nodes.map(|node, _| value(populations(node)));
        Ok(Self {
            line,
            opacities: by_node(&|[lower, upper]| scale * (lower - upper)),
            sources: by_node(&|[lower, upper]| continuum / (lower / upper - 1.0)),
        })
    }

    fn emission(&self, _: &Scene, light: &Light) -> f64 {
        self.width_angstrom(&light.emitted)
    }

    fn net(&self, _: &Scene, light: &Light) -> f64 {
        self.width_angstrom(&light.emitted) - self.width_angstrom(&light.absorbed)
    }

    fn width_angstrom(&self, rows: &[f64]) -> f64 {
        rows.iter().sum::<f64>() * (self.line.step * WAVELENGTH_ANGSTROM / SPEED_OF_LIGHT)
    }
}

impl Probe for Halpha {
    fn line(&self) -> &Line {
        &self.line
    }

    fn light(&self, kernel: Kernel, along_ray: &[Gas], segments: &mut Vec<Segment>) -> Light {
        let source = |gas: &Gas| gas.point.place.interpolate(&self.sources);
        let opacity = |gas: &Gas| gas.weighted_rho_squared(&self.opacities);
        segments.extend(Gas::segments(along_ray).map(|([near, far], length)| Segment {
            velocity: [near.velocity, far.velocity],
            strength: [opacity(near) * length, opacity(far) * length],
            source: [0.5 * (source(near) + source(far)), 0.0],
        }));
        kernel.absorb_and_emit(&self.line, segments)
    }
}

impl SpectralLine for Halpha {
    fn observe(&self, scene: &Scene, views: &Views) -> Observation {
        let winds = &scene.winds;
        let [smooth, micro] = [&winds.smooth, &winds.micro].map(|wind| scene.spherical(wind, self));
        let in_box = scene.spherical(&winds.micro.within_box(&winds.nodes), self);
        let outer_share = 1.0 - self.emission(scene, &in_box) / self.emission(scene, &micro);
        let structured = Sampling::new(scene, views, self, Self::new, Scene::spherical);
        let profiles = Profiles::new(&structured, [("smooth", smooth), ("micro", micro)]);

        let mut observation = Observation::new(Observable::Halpha);
        profiles.add_columns(&mut observation, (Some(WAVELENGTH_ANGSTROM), "air"), true);
        profiles.add_figure(&mut observation, EMISSION, Self::emission);
        profiles.add_figure(&mut observation, NET, Self::net);
        // The net width would not serve for the factors: it falls with Ṁ before it rises.
        observation.add_mdot_factors(
            structured.mdot_factor(Self::emission, |winds| &winds.smooth),
            structured.mdot_factor(Self::emission, |winds| &winds.micro),
        );
        observation.add_outer_share(finite(outer_share), winds.nodes.edge_radius());
        observation
    }
}

/// b2 and b3 at a speed over v∞: linear within the table, and constant outside.
fn departures(speed: f64) -> [f64; 2] {
    let next = DEPARTURES.partition_point(|entry| entry.0 < speed).clamp(1, DEPARTURES.len() - 1);
    let ((slow, low), (fast, high)) = (DEPARTURES[next - 1], DEPARTURES[next]);
    let fraction = ((speed - slow) / (fast - slow)).clamp(0.0, 1.0);
    [0, 1].map(|level| low[level] + fraction * (high[level] - low[level]))
}

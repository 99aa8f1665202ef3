//! Hα, a recombination line, whose opacity grows as ρ².

use ldi_model::units::SPEED_OF_LIGHT;

use super::CLASSICAL_CROSS_SECTION;
use super::outer_share::add_outer_share;
use super::profiles::{Profiles, SpectralLine};
use crate::bundles::Probe;
use crate::error::Refusal;
use crate::estimate::finite;
use crate::results::{Measured, Observable, Observation};
use crate::sampling::Sampling;
use crate::scene::Aperture::Whole;
use crate::scene::{Scene, Views};
use crate::settings::Medium;
use crate::spectrum::{RestWavelength, Role, Spectrum};
use crate::sphere::Gas;
use crate::transfer::{Kernel, Light, Line, Segment};

const EMISSION: Measured =
    Measured { key: "emission_angstrom", units: "Angstrom", description: "emission width" };
const NET: Measured = Measured {
    key: "net_angstrom",
    units: "Angstrom",
    description: "net width, emission positive",
};
const CLUMPING: Measured = Measured {
    key: "clumping_factor",
    units: "1",
    description: "clumping factor that Hα measures",
};

/// A photospheric profile that ends further than this from the continuum leaves a visible step.
const LARGEST_QUIET_STEP: f64 = 0.02;
/// The rest wavelength of Hα, in air.
const WAVELENGTH_ANGSTROM: f64 = 6562.8;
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
    /// The photospheric flux over the continuum, at each point of the velocity grid.
    photosphere: Vec<f64>,
    warnings: Vec<String>,
}

impl Halpha {
    /// The departure coefficients b2 and b3 depend on the speed alone, as in Puls et al. (1996, A&A
    /// 305, 171). The opacity K, integrated over velocity, and the source function S in units of the star's
    /// intensity follow from the Saha–Boltzmann equation:
    ///
    /// K = λ (πe²/m_e c) gf · C T^−1.5 (1 + 2Y)/(1 + 4Y)² (ρ/m_p)² [b2 exp(χ2/kT) − b3 exp(χ3/kT)],
    /// S = (exp(hν/kT_rad) − 1)/((b2/b3) exp(hν/kT) − 1).
    ///
    /// C is the Saha constant, χ a level's binding energy, T the temperature of the gas, T_rad the
    /// radiation temperature of the continuum, and Y the ratio of helium to hydrogen.
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let (halpha, star, winds) = (&scene.settings.halpha, &scene.config.star, &scene.winds);
        let line = scene.line("halpha", halpha.step_kms, halpha.doppler_kms(star), 0.0)?;
        let temperature = halpha.temperature_k(star);
        let pairs = scene.settings.sphere.composition(star).electron_proton_pairs(1.0);
        let line_strength =
            1e-8 * WAVELENGTH_ANGSTROM * CLASSICAL_CROSS_SECTION * WEIGHTED_STRENGTH;
        let scale = star.radius() * line_strength * SAHA_CONSTANT * temperature.powf(-1.5) * pairs;
        let populations = |node: usize| {
            let departures = departures(winds.smooth.v[node] / winds.law.v_inf);
            [0, 1].map(|level| departures[level] * (BINDING_K[level] / temperature).exp())
        };
        let continuum = ((BINDING_K[0] - BINDING_K[1]) / halpha.radiation_k(star)).exp_m1();
        let by_node =
            |value: &dyn Fn([f64; 2]) -> f64| winds.nodes.map(|node, _| value(populations(node)));
        Ok(Self {
            photosphere: vec![1.0; line.rows],
            warnings: Vec::new(),
            line,
            opacities: by_node(&|[lower, upper]| scale * (lower - upper)),
            sources: by_node(&|[lower, upper]| continuum / (lower / upper - 1.0)),
        })
    }

    /// Replaces the flat continuum by a photospheric profile, which is the same all over the disk.
    pub fn with_photosphere(mut self, scene: &Scene, profile: &Spectrum) -> Result<Self, Refusal> {
        let reading = scene.settings.photosphere;
        let role =
            Role { table: "photosphere", reading, radial_velocity: 0.0, brackets_rows: true };
        for pixels in profile.around(&[self.target(scene)], role)?.into_iter().flatten() {
            let rows = || (0..self.line.rows).map(|row| pixels.flux_at(self.line.velocity(row)));
            let known: Vec<f64> = rows().flatten().collect();
            let ends = known.first().into_iter().chain(known.last());
            let step = ends.map(|flux| (flux - 1.0).abs()).fold(0.0, f64::max);
            self.photosphere = rows().map(|flux| flux.unwrap_or(1.0).max(0.0)).collect();
            self.warnings = pixels.warnings;
            self.warnings
                .extend((known.len() < self.line.rows && step > LARGEST_QUIET_STEP).then(|| {
                format!(
                    "{} ends {step:.2} away from the continuum, which leaves a step in Hα; give a \
                     photospheric profile that includes the line's wings",
                    profile.name
                )
            }));
        }
        Ok(self)
    }

    /// The same line, with the same photospheric profile, for another time window.
    fn in_window(&self, scene: &Scene) -> Result<Self, Refusal> {
        let mut other = Self::new(scene)?;
        // Each time window has its own v∞, so the two velocity grids begin at different velocities.
        for (flux, row) in other.photosphere.iter_mut().zip(other.line.first - self.line.first..) {
            *flux = self.photosphere[row.clamp(0, self.line.rows as i64 - 1) as usize];
        }
        Ok(other)
    }

    fn emission(&self, _: &Scene, light: &Light) -> f64 {
        self.width_angstrom(&light.emitted)
    }

    fn net(&self, _: &Scene, light: &Light) -> f64 {
        let lost = self.photosphere.iter().zip(&light.absorbed).map(|(p, a)| 1.0 - p + p * a);
        self.width_angstrom(&light.emitted) - self.width_angstrom(&lost.collect::<Vec<_>>())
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
    fn title(&self) -> &'static str {
        Observable::Halpha.title()
    }

    fn rest_wavelength(&self) -> Option<RestWavelength> {
        Some(RestWavelength { angstrom: WAVELENGTH_ANGSTROM, medium: Medium::Air })
    }

    fn starlight(&self, row: usize) -> Option<f64> {
        Some(self.photosphere[row])
    }

    fn observe(&self, scene: &Scene, views: &Views) -> Observation {
        let winds = &scene.winds;
        let [smooth, micro] =
            [&winds.smooth, &winds.micro].map(|wind| scene.spherical(Whole, wind, self));
        let in_box = scene.spherical(Whole, &winds.micro.within_box(&winds.nodes), self);
        let outer_share = 1.0 - self.emission(scene, &in_box) / self.emission(scene, &micro);
        let structured = Sampling::new(scene, views, self, |scene| self.in_window(scene), Whole);
        let profiles = Profiles::new(&structured, [("smooth", smooth), ("micro", micro)]);

        let mut observation = Observation::new(Observable::Halpha);
        profiles.add_columns(&mut observation);
        observation.warnings.extend_from_slice(&self.warnings);
        profiles.add_measured(&mut observation, EMISSION, Self::emission);
        profiles.add_measured(&mut observation, NET, Self::net);
        // The Ṁ factors need a measure that grows with Ṁ. The net width falls at first, so use the
        // emission.
        let smooth = structured.mdot_factor(Self::emission, |winds| &winds.smooth);
        let micro = structured.mdot_factor(Self::emission, |winds| &winds.micro);
        observation.add_mdot_factors(smooth, micro);
        // The opacity goes as f_cl Ṁ², so a constant f_cl does what the factor √f_cl on Ṁ does.
        let error = smooth.value.and_then(|factor| Ok(2.0 * factor * smooth.error?));
        observation.quantities.push(CLUMPING.with_error(smooth.value.map(|m| m * m), error));
        add_outer_share(&mut observation, scene, finite(outer_share));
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

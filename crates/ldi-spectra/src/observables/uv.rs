//! Ultraviolet resonance lines: P Cygni profiles of a singlet or a doublet.

use std::f64::consts::PI;

use ldi_model::units::KMS;

use super::profiles::{Profiles, SpectralLine};
use crate::bundles::Probe;
use crate::error::Refusal;
use crate::estimate::finite;
use crate::results::{Figure, Observable, Observation};
use crate::sampling::Sampling;
use crate::scene::{SPEED_SLACK, Scene, Views};
use crate::sphere::Gas;
use crate::transfer::{Doublet, Kernel, Light, Line, Segment};

const ABSORPTION: Figure =
    Figure { key: "absorption_kms", units: "km/s", description: "absorption in the box's speeds" };
/// In each of the two ranges of μ.
const ANGLES: usize = 96;

pub struct Uv {
    line: Line,
    /// K/ρ times R*. For a constant ion fraction, K = κ0 · 4πR* v∞² ρ/Ṁ.
    opacity: f64,
    /// For each component, by node.
    sources: [Vec<f64>; 2],
}

impl Uv {
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let (uv, law) = (&scene.settings.uv, scene.winds.law);
        let mut line = scene.line("uv", uv.step_kms, uv.doppler_kms, uv.doublet_kms())?;
        let second = Doublet { shift: uv.doublet_kms() * KMS, ratio: uv.doublet_ratio };
        line.doublet = Some(second).filter(|second| second.shift > 0.0);
        let opacity =
            uv.kappa0 * 4.0 * PI * (scene.config.star.radius() * law.v_inf).powi(2) / law.mdot;
        let sources = [uv.kappa0, uv.kappa0 * uv.doublet_ratio]
            .map(|strength| scene.winds.nodes.map(|_, r| source_function(strength, law.beta, r)));
        Ok(Self { line, opacity, sources })
    }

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
    fn observe(&self, scene: &Scene, views: &Views) -> Observation {
        let winds = &scene.winds;
        let smooth = scene.spherical(&winds.smooth, self);
        let in_box = scene.before_star(&winds.smooth.within_box(&winds.nodes), self);
        let outer_share =
            1.0 - in_box.absorbed.iter().sum::<f64>() / smooth.absorbed.iter().sum::<f64>();
        let structured = Sampling::new(scene, views, self, Self::new, Scene::before_star);
        // The opacity is linear in ρ, so thin clumps change nothing.
        let profiles = Profiles::new(&structured, [("smooth", smooth.clone()), ("micro", smooth)]);

        let mut observation = Observation::new(Observable::Uv);
        profiles.add_columns(&mut observation, (scene.settings.uv.rest_angstrom(), "vacuum"), true);
        profiles.add_figure(&mut observation, ABSORPTION, Self::absorption);
        let factor = structured.mdot_factor(Self::absorption, |winds| &winds.smooth);
        observation.add_mdot_factors(factor, factor);
        observation.add_outer_share(finite(outer_share), winds.nodes.edge_radius());
        observation
    }
}

/// S of pure scattering in a β law, in the Sobolev approximation: the chance that a photon escapes
/// towards the star, over the chance that it escapes at all. With w = (1 − 1/r)^β and μ* = √(1 − 1/r²),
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

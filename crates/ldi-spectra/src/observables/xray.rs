//! An X-ray line, absorbed by the cold gas's continuum.

use std::f64::consts::PI;

use ldi_model::units::{KMS, SOLAR_LUMINOSITY};

use super::emitters::Emitters;
use super::profiles::{Profiles, SpectralLine};
use crate::bundles::Probe;
use crate::error::Refusal;
use crate::estimate::finite;
use crate::results::{Figure, Observable, Observation};
use crate::sampling::Sampling;
use crate::scene::{Scene, Views};
use crate::settings::Settings;
use crate::sphere::{Gas, RadialWind};
use crate::transfer::{Kernel, Light, Line, Segment};

const CENTROID: Figure = Figure { key: "centroid_kms", units: "km/s", description: "centroid" };
const TRANSMISSION: Figure =
    Figure { key: "transmission", units: "1", description: "transmission" };
const EMERGENT: Figure = Figure {
    key: "luminosity_lbol",
    units: "1",
    description: "emergent X-rays over the star's luminosity",
};
const TAU_STAR: Figure = Figure { key: "tau_star", units: "1", description: "optical depth τ*" };

#[derive(Clone)]
pub struct Xray {
    line: Line,
    /// κ R*.
    opacity: f64,
    emitters: Emitters,
}

impl Xray {
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let (xray, emitters) = (&scene.settings.xray, Emitters::new(scene)?);
        Ok(Self {
            line: scene.line("xray", xray.step_kms, xray.doppler_kms, 0.0)?,
            opacity: xray.opacity_cm2g * scene.config.star.radius(),
            emitters,
        })
    }

    /// The smooth wind, with the opacity κ/√(1 + κρ̄H) of a porous medium put into its density.
    fn porous(&self, scene: &Scene) -> RadialWind {
        let (mut wind, length) = (scene.winds.smooth.clone(), scene.settings.xray.porosity_rstar);
        wind.rho.iter_mut().for_each(|rho| *rho /= (1.0 + self.opacity * *rho * length).sqrt());
        wind
    }

    fn centroid(&self, _: &Scene, light: &Light) -> f64 {
        let rows = light.emitted.iter().enumerate();
        rows.map(|(row, flux)| self.line.velocity(row) * flux).sum::<f64>() / total(light) / KMS
    }

    fn transmission(&self, scene: &Scene, light: &Light) -> f64 {
        total(light) * self.line.step / scene.winds.law.v_inf
    }

    fn emergent(&self, scene: &Scene, light: &Light) -> f64 {
        let starlight = scene.config.star.luminosity_lsun * SOLAR_LUMINOSITY;
        self.emitters.luminosity.unwrap_or(0.0) / starlight * self.transmission(scene, light)
    }
}

fn total(light: &Light) -> f64 {
    light.emitted.iter().sum()
}

impl Probe for Xray {
    fn line(&self) -> &Line {
        &self.line
    }

    fn light(&self, kernel: Kernel, along_ray: &[Gas], segments: &mut Vec<Segment>) -> Light {
        // The velocity and η e^−τ of the emitters.
        let emitters = |gas: &Gas, depth: f64| {
            self.emitters
                .at(gas)
                .map(|(velocity, emissivity)| (velocity, emissivity * (-depth).exp()))
        };
        let (mut depth, mut previous) = (0.0, emitters(&along_ray[0], 0.0));
        for ([near, far], length) in Gas::segments(along_ray) {
            depth += self.opacity * 0.5 * (near.cold_rho + far.cold_rho) * length;
            let next = emitters(far, depth);
            if let (Some(near), Some(far)) = (std::mem::replace(&mut previous, next), next) {
                let strength = [near.1 * length, far.1 * length];
                segments.push(Segment { velocity: [near.0, far.0], strength, source: [0.0; 2] });
            }
        }
        kernel.emit(&self.line, segments)
    }
}

impl SpectralLine for Xray {
    fn observe(&self, scene: &Scene, views: &Views) -> Observation {
        let (winds, law) = (&scene.winds, scene.winds.law);
        let (smooth, porous) =
            (scene.spherical(&winds.smooth, self), scene.spherical(&self.porous(scene), self));
        let mut box_alone = self.clone();
        box_alone.emitters.means = winds.nodes.within_box(&self.emitters.means);
        let outer_share = 1.0 - total(&scene.spherical(&winds.smooth, &box_alone)) / total(&smooth);
        let spherical = [("smooth", smooth.clone()), ("micro", smooth), ("porous", porous)];
        let structured = Sampling::new(scene, views, self, Self::new, Scene::spherical);
        let profiles = Profiles::new(&structured, spherical);

        let mut observation = Observation::new(Observable::Xray);
        profiles.add_columns(
            &mut observation,
            (scene.settings.xray.rest_angstrom, "vacuum"),
            false,
        );
        profiles.add_figure(&mut observation, CENTROID, Self::centroid);
        profiles.add_figure(&mut observation, TRANSMISSION, Self::transmission);
        if self.emitters.luminosity.is_some() {
            profiles.add_figure(&mut observation, EMERGENT, Self::emergent);
            observation.warnings.extend(hot_gas_warnings(scene));
        }
        let area = 4.0 * PI * scene.config.star.radius().powi(2);
        observation
            .quantities
            .push(TAU_STAR.of(finite(self.opacity * law.mdot / (area * law.v_inf))));
        // It is the blueshift that grows with the density.
        let factor = structured
            .mdot_factor(|line, scene, light| -line.centroid(scene, light), |winds| &winds.smooth);
        observation.add_mdot_factors(factor, factor);
        observation.add_outer_share(finite(outer_share), winds.nodes.edge_radius());
        observation
    }
}

fn hot_gas_warnings(scene: &Scene) -> impl Iterator<Item = String> {
    let (given, usual) = (&scene.settings.xray, Settings::default().xray);
    let is_idle = given.onset_rstar != usual.onset_rstar || given.q != usual.q;
    let is_sampled = scene.snapshots.exact_means(None).xrays.is_none();
    let idle =
        "xray.onset_rstar and xray.q do nothing, because the X-rays come from the run's hot gas";
    let sampled = "the window has no time integrals, so the X-ray luminosity is that of the snapshots, \
                   which is noisy and too high";
    [(is_idle, idle), (is_sampled, sampled)]
        .into_iter()
        .filter(|&(applies, _)| applies)
        .map(|(_, text)| text.into())
}

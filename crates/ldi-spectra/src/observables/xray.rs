//! An optically thin X-ray line, absorbed by the continuum opacity κ of the cold gas.
//!
//! With the emissivity η of `emitters` and dτ = κρ dl counted from the observer, the flux is
//! v∞ ∫ η e^−τ φ((V − u)/v_D)/v_D dVol over the gas that the star does not hide, divided by ∫ η dVol
//! over all gas. Cohen et al. (2014, arXiv:1401.7995) infer Ṁ from such profiles, by τ* = κṀ/(4πR*v∞).

use std::f64::consts::PI;

use ldi_model::units::{KMS, SOLAR_LUMINOSITY};

use super::emitters::Emitters;
use super::outer_share::add_outer_share;
use super::profiles::{Profiles, SpectralLine};
use crate::bundles::Probe;
use crate::error::Refusal;
use crate::estimate::finite;
use crate::results::{Measured, Observable, Observation};
use crate::sampling::Sampling;
use crate::scene::Aperture::Whole;
use crate::scene::{Scene, Views};
use crate::settings::Settings;
use crate::spectrum::RestWavelength;
use crate::sphere::{Gas, RadialWind};
use crate::transfer::{Kernel, Light, Line, Segment};

const CENTROID: Measured = Measured { key: "centroid_kms", units: "km/s", description: "centroid" };
const TRANSMISSION: Measured =
    Measured { key: "transmission", units: "1", description: "transmission" };
const EMERGENT: Measured = Measured {
    key: "luminosity_lbol",
    units: "1",
    description: "emergent X-rays over the star's luminosity",
};
const TAU_STAR: Measured =
    Measured { key: "tau_star", units: "1", description: "optical depth τ*" };

/// Segments are joined only up to this optical depth, so that e^−τ stays nearly linear along them.
const THICKEST_SEGMENT: f64 = 0.03;

#[derive(Clone)]
pub struct Xray {
    line: Line,
    /// κ R*.
    opacity: f64,
    emitters: Emitters,
    rest_angstrom: Option<f64>,
}

impl Xray {
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let (xray, emitters) = (&scene.settings.xray, Emitters::new(scene)?);
        Ok(Self {
            line: scene.line("xray", xray.step_kms, xray.doppler_kms, 0.0)?,
            opacity: xray.opacity_cm2g * scene.config.star.radius(),
            emitters,
            rest_angstrom: xray.rest_angstrom,
        })
    }

    /// The smooth wind, with the opacity κ/√(1 + κρ̄H) of a porous medium put into its density. H is
    /// the porosity length of Owocki & Sundqvist (2018, arXiv:1712.03457).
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
        let (mut depth, mut start) =
            (0.0, (along_ray[0].point.z, 0.0, emitters(&along_ray[0], 0.0)));
        for (index, (near, far)) in along_ray.iter().zip(&along_ray[1..]).enumerate() {
            depth +=
                self.opacity * 0.5 * (near.cold_rho + far.cold_rho) * (near.point.z - far.point.z);
            // The absorber is structured, but smooth emitters need no segment for each of its cells.
            let (start_z, start_depth, at_start) = start;
            let length = start_z - far.point.z;
            let may_go_on = self.emitters.are_smooth_over(length, far)
                && depth - start_depth < THICKEST_SEGMENT
                && index + 2 < along_ray.len();
            if may_go_on {
                continue;
            }
            start = (far.point.z, depth, emitters(far, depth));
            if let Some((near, far)) = at_start.zip(start.2).filter(|_| length > 0.0) {
                let strength = [near.1 * length, far.1 * length];
                segments.push(Segment { velocity: [near.0, far.0], strength, source: [0.0; 2] });
            }
        }
        kernel.emit(&self.line, segments)
    }
}

impl SpectralLine for Xray {
    fn title(&self) -> &'static str {
        Observable::Xray.title()
    }

    fn rest_wavelength(&self) -> Option<RestWavelength> {
        self.rest_angstrom.map(RestWavelength::in_vacuum)
    }

    fn starlight(&self, _row: usize) -> Option<f64> {
        None
    }

    fn observe(&self, scene: &Scene, views: &Views) -> Observation {
        let (winds, law) = (&scene.winds, scene.winds.law);
        let (smooth, porous) = (
            scene.spherical(Whole, &winds.smooth, self),
            scene.spherical(Whole, &self.porous(scene), self),
        );
        let mut box_alone = self.clone();
        box_alone.emitters.means = winds.nodes.within_box(&self.emitters.means);
        let outer_share =
            1.0 - total(&scene.spherical(Whole, &winds.smooth, &box_alone)) / total(&smooth);
        let spherical = [("smooth", smooth.clone()), ("micro", smooth), ("porous", porous)];
        let structured = Sampling::new(scene, views, self, Self::new, Whole);
        let profiles = Profiles::new(&structured, spherical);

        let mut observation = Observation::new(Observable::Xray);
        profiles.add_columns(&mut observation);
        profiles.add_measured(&mut observation, CENTROID, Self::centroid);
        profiles.add_measured(&mut observation, TRANSMISSION, Self::transmission);
        if self.emitters.luminosity.is_some() {
            profiles.add_measured(&mut observation, EMERGENT, Self::emergent);
            observation.warnings.extend(hot_gas_warnings(scene));
        }
        let area = 4.0 * PI * scene.config.star.radius().powi(2);
        observation
            .quantities
            .push(TAU_STAR.of(finite(self.opacity * law.mdot / (area * law.v_inf))));
        // The factor needs a measure that grows with the density, as the blueshift does.
        let factor = structured
            .mdot_factor(|line, scene, light| -line.centroid(scene, light), |winds| &winds.smooth);
        observation.add_mdot_factors(factor, factor);
        add_outer_share(&mut observation, scene, finite(outer_share));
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

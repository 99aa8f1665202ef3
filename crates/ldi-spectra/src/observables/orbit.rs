//! A neutron star on a circular orbit in the equator: the column in front of it, and what it accretes.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use ldi_model::units::SOLAR_GM;
use rayon::prelude::*;

use crate::bundles::Workspace;
use crate::error::Refusal;
use crate::scene::Scene;
use crate::sphere::{Detail, Gas, RadialWind};

pub struct Orbit {
    pub(super) radius: f64,
    speed: f64,
    pub(super) period_s: f64,
    pub(super) phases: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) enum Medium<'a> {
    Spherical(&'a RadialWind),
    View(u64),
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    /// The hydrogen column towards the observer, in 1/cm². `None` in eclipse.
    pub column: Option<f64>,
    pub inflow: f64,
}

impl Orbit {
    pub fn new(scene: &Scene) -> Result<Self, Refusal> {
        let (orbit, star) = (&scene.settings.orbit, &scene.config.star);
        let (radius, outer) = (orbit.radius_rstar, scene.winds.nodes.outer_radius());
        if radius >= outer {
            return Err(Refusal::BeyondTheWind { key: "orbit.radius_rstar", radius, outer });
        }
        let distance = radius * star.radius();
        let speed = (SOLAR_GM * (star.mass_msun + orbit.mass_msun) / distance).sqrt();
        let phases = (0..orbit.samples).map(|row| row as f64 / orbit.samples as f64).collect();
        Ok(Self { radius, speed, period_s: TAU * distance / speed, phases })
    }

    pub(super) fn rows(&self, scene: &Scene, medium: Medium) -> Vec<Row> {
        let row = |work: &mut Workspace, &phase: &f64| self.row(scene, medium, phase, work);
        self.phases.par_iter().map_init(Workspace::default, row).collect()
    }

    /// The hydrogen column towards the observer, N_H = ∫ρ dl/((1 + 4Y) m_p) in 1/cm², and the
    /// Bondi–Hoyle–Lyttleton accretion rate 4π(GM)²ρ/(v² + a²)^1.5 in g/s. M is the neutron star's
    /// mass, v its speed through the gas, a the sound speed and Y the ratio of helium to hydrogen.
    fn row(&self, scene: &Scene, medium: Medium, phase: f64, work: &mut Workspace) -> Row {
        let (star, nodes, psi) = (&scene.config.star, &scene.winds.nodes, PI + TAU * phase);
        let view = |number| scene.view(number, phase * self.period_s);
        let ray = scene.sightline.ray_from([self.radius * psi.cos(), self.radius * psi.sin(), 0.0]);
        let column = ray.map(|ray| {
            let is_structured = matches!(medium, Medium::View(_));
            let detail = if is_structured { Detail::Absorption } else { Detail::Spherical };
            work.path.follow(&ray, nodes, scene.cuts(detail));
            match medium {
                Medium::Spherical(wind) => wind.sample(&work.path, &mut work.gas),
                Medium::View(number) => {
                    work.crossing.follow(&ray, scene.sightline, &work.path, &scene.winds);
                    view(number).sample(&work.path, &mut work.crossing, &mut work.gas);
                }
            }
            let mass_column = Gas::column(&work.gas) * star.radius();
            scene.settings.sphere.composition(star).hydrogen_density(mass_column)
        });
        let place = nodes.locate(self.radius);
        let (rho, [v_r, v_psi, v_theta]) = match medium {
            Medium::Spherical(wind) => wind.flow_at(place),
            Medium::View(number) => view(number).flow_at(place, FRAC_PI_2, psi),
        };
        let squares: f64 =
            [v_r, self.speed - v_psi, v_theta, star.sound_speed()].iter().map(|v| v * v).sum();
        let gravity = SOLAR_GM * scene.settings.orbit.mass_msun;
        Row { column, inflow: 4.0 * PI * gravity * gravity * rho / squares.powf(1.5) }
    }
}

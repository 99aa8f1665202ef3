//! The light of a whole wind, spherical or structured.

use ldi_model::Config;
use ldi_model::units::KMS;

use crate::bundles::{Advance, Probe, sum_rays};
use crate::error::Refusal;
use crate::settings::Settings;
use crate::sphere::{Cuts, Patches, RadialWind, Ray, Sightline, Snapshots, View, Winds};
use crate::transfer::{Kernel, Light, Line};

/// Views share the geometry of a ray, but each needs sums of its own in every bundle.
const VIEWS_AT_ONCE: usize = 4;
/// A spherical wind has no patches to average over, so a fifth of the rays do, but not fewer than this.
const FEWEST_SPHERICAL_RAYS: usize = 800;
const MOST_ROWS: usize = 20_000;
/// Lets a fitted speed, with its rounding errors, reach the row that it stands for.
pub const SPEED_SLACK: f64 = 1.0 + 1e-6;

/// What one probe sees of the structured wind.
#[derive(Clone, Default)]
pub struct Views {
    pub whole_window: Vec<Light>,
    /// One view of each block of time, with that block's share of the window.
    pub by_block: Vec<(Light, f64)>,
}

/// A star, its winds and the observer.
pub struct Scene<'a> {
    pub config: &'a Config,
    pub settings: &'a Settings,
    pub snapshots: &'a Snapshots,
    pub patches: Patches,
    pub winds: Winds,
    pub sightline: Sightline,
    pub kernel: Kernel,
    /// The block of time that the spherical winds leave out, if any.
    pub left_out: Option<usize>,
}

impl<'a> Scene<'a> {
    pub fn new(
        config: &'a Config,
        settings: &'a Settings,
        snapshots: &'a Snapshots,
        kernel: Kernel,
        left_out: Option<usize>,
    ) -> Result<Self, Refusal> {
        let sphere = &settings.sphere;
        let (patches, winds) =
            (Patches::new(config, sphere)?, Winds::new(config, sphere, snapshots, left_out)?);
        let sightline = Sightline::new(sphere.inclination_deg);
        Ok(Self { config, settings, snapshots, patches, winds, sightline, kernel, left_out })
    }

    pub fn without(&self, block: usize) -> Result<Self, Refusal> {
        Self::new(self.config, self.settings, self.snapshots, self.kernel, Some(block))
    }

    /// Rows at the whole multiples of the step from −1.5 v∞ to 1.5 v∞ + `beyond_kms`.
    pub fn line(
        &self,
        table: &'static str,
        step_kms: f64,
        doppler_kms: f64,
        beyond_kms: f64,
    ) -> Result<Line, Refusal> {
        let v_inf_kms = self.winds.law.v_inf / KMS;
        let [blue, red] = [0.0, beyond_kms]
            .map(|beyond| ((1.5 * v_inf_kms + beyond) * SPEED_SLACK / step_kms).floor());
        if !(0.0..MOST_ROWS as f64).contains(&(blue + red)) {
            return Err(Refusal::TooManyRows { table, step_kms, v_inf_kms, most: MOST_ROWS });
        }
        let (step, doppler) = (step_kms * KMS, doppler_kms * KMS);
        Ok(Line {
            first: -blue as i64,
            rows: (blue + red) as usize + 1,
            step,
            doppler,
            doublet: None,
        })
    }

    pub fn view(&self, number: u64, delay_s: f64) -> View<'_> {
        View {
            snapshots: self.snapshots,
            patches: &self.patches,
            winds: &self.winds,
            number,
            delay_s,
            picks: [0.0, 1.0],
        }
    }

    pub fn cuts(&self, structured: bool) -> Cuts {
        let cell_angle = self.patches.cell_angle.filter(|_| structured);
        Cuts { onset: self.settings.xray.onset_rstar, cell_angle }
    }

    /// The light of a spherical wind, over the star's.
    pub fn spherical(&self, wind: &RadialWind, probe: &dyn Probe) -> Light {
        self.trace_spherical(&self.spherical_rays(), wind, probe)
    }

    /// The same from in front of the star alone, which is enough for the absorbed light.
    pub fn before_star(&self, wind: &RadialWind, probe: &dyn Probe) -> Light {
        let mut rays = self.spherical_rays();
        rays.retain(Ray::meets_star);
        self.trace_spherical(&rays, wind, probe)
    }

    /// One entry for each probe.
    pub fn structured(&self, probes: &[&dyn Probe], advance: Advance) -> Vec<Views> {
        let mut seen = vec![Views::default(); probes.len()];
        if probes.is_empty() {
            return seen;
        }
        let (sphere, blocks) = (&self.settings.sphere, &self.snapshots.blocks);
        let views: Vec<_> = (0..sphere.views as u64).map(|number| self.view(number, 0.0)).collect();
        for group in views.chunks(VIEWS_AT_ONCE) {
            let (rays, share) = (self.rays(sphere.rays), group.len() as f64 / views.len() as f64);
            let sums = self.trace_views(group, &rays, probes, &|done| advance(share * done));
            for (index, light) in sums.into_iter().enumerate() {
                seen[index % probes.len()].whole_window.push(light);
            }
        }
        // These give only an error, for which the fewer rays do.
        if blocks.len() > 1 && views.len() > 1 {
            let views: Vec<_> =
                blocks.iter().map(|block| View { picks: block.picks, ..views[0] }).collect();
            let sums = self.trace_views(&views, &self.spherical_rays(), probes, &|_| {});
            for (index, light) in sums.into_iter().enumerate() {
                let share = blocks[index / probes.len()].share();
                seen[index % probes.len()].by_block.push((light, share));
            }
        }
        seen
    }

    fn rays(&self, count: usize) -> Vec<Ray> {
        self.sightline.rays(count, self.winds.nodes.outer_radius())
    }

    fn spherical_rays(&self) -> Vec<Ray> {
        let all = self.settings.sphere.rays;
        self.rays((all / 5).max(FEWEST_SPHERICAL_RAYS).min(all))
    }

    fn trace_spherical(&self, rays: &[Ray], wind: &RadialWind, probe: &dyn Probe) -> Light {
        let dark = [Light::dark(probe.line().rows)];
        let mut sums = sum_rays(rays, &dark, &|_| {}, |ray, work, sums| {
            work.path.follow(ray, &self.winds.nodes, self.cuts(false));
            wind.sample(&work.path, &mut work.gas);
            work.add(self.kernel, ray, probe, &mut sums[0]);
        });
        sums.remove(0)
    }

    /// By view, and within a view by probe.
    fn trace_views(
        &self,
        views: &[View],
        rays: &[Ray],
        probes: &[&dyn Probe],
        advance: Advance,
    ) -> Vec<Light> {
        let one_view = probes.iter().map(|probe| Light::dark(probe.line().rows));
        let dark: Vec<_> = views.iter().flat_map(|_| one_view.clone()).collect();
        sum_rays(rays, &dark, advance, |ray, work, sums| {
            work.path.follow(ray, &self.winds.nodes, self.cuts(true));
            work.crossing.follow(ray, self.sightline, &work.path, &self.winds.nodes);
            for (view, sums) in views.iter().zip(sums.chunks_mut(probes.len())) {
                view.sample(&work.path, &work.crossing, &mut work.gas);
                probes
                    .iter()
                    .zip(sums)
                    .for_each(|(&probe, sum)| work.add(self.kernel, ray, probe, sum));
            }
        })
    }
}

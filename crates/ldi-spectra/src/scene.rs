//! The light of a whole wind, spherical or structured.

use ldi_model::Config;
use ldi_model::units::KMS;

use crate::bundles::{Advance, Probe, sum_rays};
use crate::error::Refusal;
use crate::settings::Settings;
use crate::spectrum::Convolution;
use crate::sphere::{
    Block, Cuts, Detail, Patches, RadialWind, Ray, Sightline, Snapshots, View, Winds,
};
use crate::transfer::{Kernel, Light, Line};

/// Views share the geometry of a ray, but each needs sums of its own in every bundle.
const VIEWS_AT_ONCE: usize = 4;
/// A spherical wind has no patches to average over, so it gets a fifth of the rays, but at least this
/// many.
const FEWEST_SPHERICAL_RAYS: usize = 800;
/// Enough for the difference between two similar spherical winds, in which the quadrature error cancels.
const ROUGH_RAYS: usize = 160;
const MOST_ROWS: usize = 20_000;
/// A rounding tolerance, so that a fitted speed still includes the velocity grid point that it should
/// equal.
pub const SPEED_SLACK: f64 = 1.0 + 1e-6;

/// The rays that are traced through a spherical wind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aperture {
    Whole,
    /// Only those in front of the star, which is enough for the absorbed light.
    StellarDisk,
}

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

    /// Builds a line's velocity grid, at whole multiples of `step_kms`. The grid covers
    /// `sphere.velocity_range` plus the width of the broadening on both sides, and `beyond_kms` more
    /// on the red side.
    pub fn line(
        &self,
        table: &'static str,
        step_kms: f64,
        doppler_kms: f64,
        beyond_kms: f64,
    ) -> Result<Line, Refusal> {
        let v_inf_kms = self.winds.law.v_inf / KMS;
        let range = self.settings.sphere.velocity_range;
        let margin = Convolution::new(&self.settings.broadening).reach_kms();
        let [blue, red] = [margin, margin + beyond_kms]
            .map(|beyond| ((range * v_inf_kms + beyond) * SPEED_SLACK / step_kms).floor());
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

    pub fn cuts(&self, detail: Detail) -> Cuts {
        Cuts { onset: self.settings.xray.onset_rstar, cell_angle: self.patches.cell_angle, detail }
    }

    /// Traces a spherical wind, and returns its light in units of the star's.
    pub fn spherical(&self, aperture: Aperture, wind: &RadialWind, probe: &dyn Probe) -> Light {
        self.trace_spherical(self.fewer_rays(), aperture, wind, probe)
    }

    /// Like `spherical`, but with few rays, which is enough for differences between similar winds.
    pub fn rough(&self, aperture: Aperture, wind: &RadialWind, probe: &dyn Probe) -> Light {
        self.trace_spherical(ROUGH_RAYS.min(self.settings.sphere.rays), aperture, wind, probe)
    }

    /// Traces the structured wind, and returns the views of each probe.
    pub fn structured(&self, probes: &[&dyn Probe], advance: Advance) -> Vec<Views> {
        if probes.is_empty() {
            return Vec::new();
        }
        let (sphere, blocks) = (&self.settings.sphere, &self.snapshots.blocks);
        let views: Vec<_> = (0..sphere.views as u64).map(|number| self.view(number, 0.0)).collect();
        let whole_window = self.trace_views(&views, &self.rays(sphere.rays), probes, advance);
        // The blocks of time serve only to estimate errors, so fewer rays are enough.
        let has_errors = blocks.len() > 1 && views.len() > 1;
        let of_block = |block: &Block| View { picks: block.picks, ..views[0] };
        let views: Vec<_> = blocks.iter().filter(|_| has_errors).map(of_block).collect();
        let by_block = self.trace_views(&views, &self.rays(self.fewer_rays()), probes, &|_| {});
        let with_shares = |(whole_window, by_block): (_, Vec<Light>)| Views {
            whole_window,
            by_block: by_block.into_iter().zip(blocks.iter().map(Block::share)).collect(),
        };
        whole_window.into_iter().zip(by_block).map(with_shares).collect()
    }

    pub fn rays(&self, count: usize) -> Vec<Ray> {
        self.sightline.rays(count, self.winds.nodes.outer_radius())
    }

    fn fewer_rays(&self) -> usize {
        let all = self.settings.sphere.rays;
        (all / 5).max(FEWEST_SPHERICAL_RAYS).min(all)
    }

    fn trace_spherical(
        &self,
        count: usize,
        aperture: Aperture,
        wind: &RadialWind,
        probe: &dyn Probe,
    ) -> Light {
        let mut rays = self.rays(count);
        rays.retain(|ray| aperture == Aperture::Whole || ray.meets_star());
        let dark = [Light::dark(probe.line().rows)];
        let mut sums = sum_rays(&rays, &dark, &|_| {}, |ray, work, sums| {
            work.path.follow(ray, &self.winds.nodes, self.cuts(Detail::Spherical));
            wind.sample(&work.path, &mut work.gas);
            work.add(self.kernel, ray, probe, &mut sums[0]);
        });
        sums.remove(0)
    }

    /// Traces `rays` through each view. The result is indexed by probe, and then by view.
    pub fn trace_views(
        &self,
        views: &[View],
        rays: &[Ray],
        probes: &[&dyn Probe],
        advance: Advance,
    ) -> Vec<Vec<Light>> {
        let mut by_probe = vec![Vec::new(); probes.len()];
        for group in views.chunks(VIEWS_AT_ONCE) {
            let one_view = probes.iter().map(|probe| Light::dark(probe.line().rows));
            let dark: Vec<_> = group.iter().flat_map(|_| one_view.clone()).collect();
            let advance = |done| advance(done * group.len() as f64 / views.len() as f64);
            let sums = sum_rays(rays, &dark, &advance, |ray, work, sums| {
                let detail = if ray.meets_star() { Detail::Absorption } else { Detail::Emission };
                work.path.follow(ray, &self.winds.nodes, self.cuts(detail));
                work.crossing.follow(ray, self.sightline, &work.path, &self.winds);
                for (view, sums) in group.iter().zip(sums.chunks_mut(probes.len())) {
                    view.sample(&work.path, &mut work.crossing, &mut work.gas);
                    for (&probe, sum) in probes.iter().zip(sums) {
                        work.add(self.kernel, ray, probe, sum);
                    }
                }
            });
            for (index, light) in sums.into_iter().enumerate() {
                by_probe[index % probes.len()].push(light);
            }
        }
        by_probe
    }
}

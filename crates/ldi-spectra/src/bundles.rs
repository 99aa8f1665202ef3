//! Sums the light of many rays in parallel. The order of the sum does not depend on the thread count.

use rayon::prelude::*;

use crate::sphere::{Crossing, Gas, Path, Ray};
use crate::transfer::{Kernel, Light, Line, Segment};

/// Rays are dealt into this many bundles. One thread sums a bundle, and the bundles are added in order.
const BUNDLES: usize = 128;

/// A progress callback. Any thread may call it with the share of the work that it has just finished.
pub type Advance<'a> = &'a (dyn Fn(f64) + Sync);

/// Turns the gas along a ray into the light of one spectral line.
pub trait Probe: Sync {
    fn line(&self) -> &Line;
    /// Returns the light absorbed and emitted along one ray. `segments` is an empty scratch buffer.
    fn light(&self, kernel: Kernel, along_ray: &[Gas], segments: &mut Vec<Segment>) -> Light;
}

/// Scratch buffers, which are reused from ray to ray.
#[derive(Default)]
pub struct Workspace {
    pub path: Path,
    pub crossing: Crossing,
    pub gas: Vec<Gas>,
    segments: Vec<Segment>,
}

impl Workspace {
    /// Adds to `sum` the light that `probe` finds in `self.gas`, weighted by the ray's area.
    /// Absorption counts only for a ray that meets the star, since no other ray carries starlight.
    pub fn add(&mut self, kernel: Kernel, ray: &Ray, probe: &dyn Probe, sum: &mut Light) {
        self.segments.clear();
        let light = probe.light(kernel, &self.gas, &mut self.segments);
        sum.add(&light, [if ray.meets_star() { ray.area } else { 0.0 }, ray.area]);
    }
}

/// Calls `add_ray` for every ray, in parallel, and returns the summed light. `dark` is the initial
/// value of the sums: all zeros, and of the right sizes.
pub fn sum_rays(
    rays: &[Ray],
    dark: &[Light],
    advance: Advance,
    add_ray: impl Fn(&Ray, &mut Workspace, &mut [Light]) + Sync,
) -> Vec<Light> {
    let sum_bundle = |work: &mut Workspace, bundle: usize| {
        let mut sums = dark.to_vec();
        rays.iter().skip(bundle).step_by(BUNDLES).for_each(|ray| add_ray(ray, work, &mut sums));
        advance(1.0 / BUNDLES as f64);
        sums
    };
    let bundles: Vec<_> =
        (0..BUNDLES).into_par_iter().map_init(Workspace::default, sum_bundle).collect();
    let mut totals = dark.to_vec();
    for sums in &bundles {
        totals.iter_mut().zip(sums).for_each(|(total, sum)| total.add(sum, [1.0; 2]));
    }
    totals
}

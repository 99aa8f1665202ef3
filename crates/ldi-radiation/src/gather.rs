//! Moves values between the grid and the bundles of rays.

use std::ops::Range;

use ldi_simd::{Job, Simd, Vector};

use crate::bundles::Bundles;
use crate::force::Gas;
use crate::shear::Plane;

/// Rays of one bundle that start side by side in one line of cells.
struct Run {
    family: usize,
    line: usize,
    place: usize,
    /// Where they are in a row of the bundle.
    lanes: Range<usize>,
}

impl Bundles {
    /// The first run among `rays`, which must lie in one bundle.
    #[inline(always)]
    fn run(&self, rays: Range<usize>) -> Run {
        let (cell, lane) = (rays.start % self.plane.cells(), rays.start % self.width);
        let (line, place) = (cell / self.plane.line_len, cell % self.plane.line_len);
        let lanes = lane..lane + rays.len().min(self.plane.line_len - place);
        Run { family: rays.start / self.plane.cells(), line, place, lanes }
    }

    /// Calls `visit(row, first cell in the row, lanes, weight)` for each stretch of cells that a run
    /// takes its values from.
    #[inline(always)]
    fn stretches(
        &self,
        run: &Run,
        rows: Range<usize>,
        mut visit: impl FnMut(usize, usize, Range<usize>, f32),
    ) {
        let (Plane { lines, line_len, .. }, family) = (self.plane, &self.families[run.family]);
        let wrap = |index: usize, len: usize| if index >= len { index - len } else { index };
        for row in rows {
            for tap in &family.taps[family.starts[row]..family.starts[row + 1]] {
                let line_start = wrap(run.line + tap.lines, lines) * line_len;
                let place = wrap(run.place + tap.places, line_len);
                let seam = run.lanes.end.min(run.lanes.start + line_len - place);
                visit(row, line_start + place, run.lanes.start..seam, tap.weight);
                if seam < run.lanes.end {
                    visit(row, line_start, seam..run.lanes.end, tap.weight);
                }
            }
        }
    }

    /// Adds the b+ and b− of one family, from `buffer`, to arrays that cover some of the slab's rows.
    #[inline(always)]
    pub fn scatter<O: Vector>(
        &self,
        buffer: &[f32],
        family: usize,
        rows: Range<usize>,
        escapes: [&mut [f32]; 2],
    ) {
        let (cells, slab_rows) = (self.plane.cells(), self.dilution.len());
        let [outward, inward] = escapes;
        let (mut first, end) = (family * cells, (family + 1) * cells);
        while first < end {
            let rays = self.rays_in(first / self.width..first / self.width + 1);
            let run = self.run(first..end.min(rays.end));
            let (plus, minus) =
                buffer[2 * slab_rows * rays.start..].split_at(slab_rows * rays.len());
            self.stretches(
                &run,
                rows.clone(),
                #[inline(always)]
                |row, cell, lanes, weight| {
                    let (from, to) =
                        (row * rays.len() + lanes.start, (row - rows.start) * cells + cell);
                    add_scaled::<O>(&mut outward[to..to + lanes.len()], &plus[from..], weight);
                    add_scaled::<O>(&mut inward[to..to + lanes.len()], &minus[from..], weight);
                },
            );
            first += run.lanes.len();
        }
    }
}

/// Fills one bundle's part of a buffer from the gas.
pub(crate) struct Gather<'a> {
    pub bundles: &'a Bundles,
    pub gas: &'a Gas<'a>,
    pub bundle: usize,
    pub part: &'a mut [f32],
}

impl Job for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { bundles, gas, bundle, part } = self;
        part.fill(0.0);
        let (opacity, velocity) = part.split_at_mut(part.len() / 2);
        let (rays, cells) = (bundles.rays_in(bundle..bundle + 1), bundles.plane.cells());
        let mut first = rays.start;
        while first < rays.end {
            let run = bundles.run(first..rays.end);
            let family = &bundles.families[run.family];
            bundles.stretches(
                &run,
                0..bundles.dilution.len(),
                #[inline(always)]
                |row, cell, lanes, weight| {
                    let (from, to) = (row * cells + cell, row * rays.len() + lanes.start);
                    let scale = weight * family.opacity * bundles.dilution[row];
                    add_scaled::<S::Octet>(
                        &mut opacity[to..to + lanes.len()],
                        &gas.density[from..],
                        scale,
                    );
                    for (component, projection) in gas.velocity.into_iter().zip(family.projection) {
                        if projection != 0.0 {
                            let to = &mut velocity[to..to + lanes.len()];
                            add_scaled::<S::Octet>(to, &component[from..], weight * projection);
                        }
                    }
                },
            );
            first += run.lanes.len();
        }
    }
}

/// Never fused, so that the vector and the scalar part round alike.
#[inline(always)]
fn add_scaled<O: Vector>(mut to: &mut [f32], from: &[f32], scale: f32) {
    let mut from = &from[..to.len()];
    while to.len() >= O::LANES {
        (O::load(to) + O::load(from) * O::splat(scale)).store(to);
        (to, from) = (&mut to[O::LANES..], &from[O::LANES..]);
    }
    to.iter_mut().zip(from).for_each(|(to, from)| *to += from * scale);
}

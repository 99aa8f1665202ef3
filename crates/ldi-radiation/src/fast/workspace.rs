//! Traces a bundle inward and back, in memory that grows to fit and is then reused.

use ldi_simd::{Aligned, ExponentTable, Hint, Simd, Window};

use super::batch::{BATCH, Batch};
use super::depths::Depths;
use super::march::March;
use super::nodes::{Nodes, REACH};
use super::power::THIN;
use super::sums::{COUNTS, Counts, Floats, Wrapping};
use super::tables::{ROW, Tables};
use super::weigh::Weigh;
use crate::kernel::{Bundle, Lines, profile};

/// The half width over which the photospheric line is computed, in Doppler widths. It is large because
/// this line is far deeper than any in the wind.
const PHOTOSPHERE_REACH: f64 = 7.0;
/// A ray with less total opacity than this needs only the first half of the `ExponentTable`, away from
/// the photospheric line. A ray's τ is at most 0.57 times its total opacity.
const SHALLOW_COLUMN: f32 = 1.5 * ExponentTable::FIRST_HALF / THIN;

pub(super) struct Workspace {
    pub depths: Depths,
    /// A cache of the last ray's photospheric line, keyed by its centre, strength and bins per Doppler
    /// width. The next ray nearly always has the same line.
    photospheric_line: ([f64; 3], Vec<f32>),
    pub batches: Vec<Batch>,
    /// Every node's window of the march inward.
    pub inward: Vec<Aligned<[f32; 16]>>,
    /// One batch's windows of the march outward.
    outward: Box<Aligned<[f32; ROW * BATCH]>>,
    pub partial: Box<Aligned<[[f32; 8 * BATCH]; 2]>>,
}

impl Default for Workspace {
    fn default() -> Self {
        Self {
            depths: Depths::EMPTY,
            photospheric_line: (
                [f64::NAN; 3],
                Vec::with_capacity(6 * PHOTOSPHERE_REACH as usize + 1),
            ),
            batches: Vec::new(),
            inward: Vec::new(),
            outward: Box::new(Aligned([0.0; ROW * BATCH])),
            partial: Box::new(Aligned([[0.0; 8 * BATCH]; 2])),
        }
    }
}

impl Workspace {
    /// Replaces the bundle's opacity and velocity with b+ and b−. `column` is an upper bound on each
    /// ray's total opacity. The photospheric line's optical depth is `lines.photosphere` · φ.
    #[inline(always)]
    pub fn trace<
        S: Simd,
        W: Window,
        const SUB_BINS: usize,
        const DEGREE: usize,
        const COUNTED: bool,
    >(
        &mut self,
        tables: &Tables<SUB_BINS, DEGREE>,
        bundle: Bundle,
        column: f32,
        lines: Lines,
    ) {
        self.load(&bundle, W::LANES, lines, COUNTED.then_some(&[COUNTS]));
        let Self { depths, batches, inward, outward, partial, .. } = self;
        let (rays, nodes) = (depths.rays, bundle.opacity.len());
        let size = batch_size(rays);
        batches.resize(batches.len().max(nodes.div_ceil(size)), Batch::ZERO);
        let batches = &mut batches[..nodes.div_ceil(size)];
        let inward = &mut Aligned::flatten(inward)[..nodes * W::LANES];

        let mut edges = [[0.0; REACH]; 2];
        let parts = batches.iter_mut().zip(inward.chunks_mut(size * W::LANES));
        for (index, (batch, windows)) in parts.enumerate().rev() {
            let gas = Nodes::new(&bundle, index * size, size, &mut edges);
            S::apart(
                #[inline(always)]
                || gas.describe::<S::Vector, _, _>(batch, depths, W::LANES, tables),
            );
            let march = March {
                tables,
                batch,
                depths: &mut depths.inward,
                dithers: &depths.dithers,
                windows,
            };
            if !COUNTED {
                march.run::<S, W, Floats, false>();
            } else if batch.is_thick {
                march.run::<S, W, Wrapping, false>();
            } else {
                march.run::<S, W, Counts, false>();
            }
        }

        let next_bundle = Hint::start_of(bundle.velocity).plus(nodes);
        let results = bundle.opacity.chunks_mut(size).zip(bundle.velocity.chunks_mut(size));
        let parts = batches.iter().zip(inward.chunks(size * W::LANES)).zip(results);
        for (index, ((batch, inward), escapes)) in parts.enumerate() {
            if !COUNTED {
                let windows = &mut outward.0[..inward.len()];
                March {
                    tables,
                    batch,
                    depths: &mut depths.outward,
                    dithers: &depths.dithers,
                    windows,
                }
                .run::<S, W, Floats, true>();
            }
            let weigh = Weigh {
                tables,
                batch,
                inward,
                outward: &outward.0,
                depths,
                partial: &mut partial.0,
            };
            match column > SHALLOW_COLUMN || batch.is_shadowed {
                true => weigh.run::<S, W, COUNTED, true>(escapes.into()),
                false => weigh.run::<S, W, COUNTED, false>(escapes.into()),
            }
            next_bundle.plus(2 * size * index).fetch_run(2 * size);
        }
    }

    /// Sizes and resets the arrays for a bundle, and for windows of `width` bins.
    #[inline(always)]
    pub fn load(&mut self, bundle: &Bundle, width: usize, lines: Lines, counts: Option<&[f32]>) {
        let (photosphere, per_width) = (lines.photosphere, lines.frequencies.bins_per_width());
        let reach = PHOTOSPHERE_REACH * per_width;
        let (rays, nodes) = (bundle.surface_velocity.len(), bundle.opacity.len());
        // One cache line more, for a register that reaches past the last node.
        self.inward
            .resize(self.inward.len().max((nodes * width).div_ceil(16) + 1), Aligned([0.0; 16]));
        self.depths.fit(bundle.velocity, rays, width, counts);
        let surface = bundle.surface_velocity.iter().copied().fold(f64::MIN, f64::max);
        self.depths.shadow_edge = (surface + reach) as f32 + width as f32;
        for (ray, &centre) in bundle.surface_velocity.iter().enumerate() {
            let bins = (centre - reach) as i32..(centre + reach) as i32;
            let (made_for, line) = &mut self.photospheric_line;
            if *made_for != [centre, photosphere, per_width] {
                let depth = |bin| photosphere * profile((f64::from(bin) - centre) / per_width);
                *made_for = [centre, photosphere, per_width];
                line.clear();
                line.extend(bins.clone().map(|bin| THIN * depth(bin) as f32));
            }
            self.depths.add_line(ray, bins.start, line);
        }
    }
}

/// The number of nodes in a batch of `rays` rays, chosen so that the number of rows is a power of two.
pub(super) fn batch_size(rays: usize) -> usize {
    BATCH / rays.next_power_of_two() * rays
}

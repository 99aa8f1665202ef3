//! Traces a bundle outward and back, in memory that grows to fit and is then reused.

use ldi_simd::{Aligned, ExponentTable, Hint, Vector, Window};

use super::batch::{BATCH, Batch};
use super::depths::Depths;
use super::march::March;
use super::nodes::{Nodes, REACH, around};
use super::power::THIN;
use super::tables::Tables;
use crate::kernel::{BINS_PER_WIDTH, Bundle, profile};

/// How far the photospheric line is followed, in bins: it is far deeper than any in the wind.
const PHOTOSPHERE_REACH: f64 = 21.0;
/// Without that line, a ray with less total opacity needs only the first half of the power's table.
/// Its τ is at most 0.57 times this.
const SHALLOW_COLUMN: f32 = 1.5 * ExponentTable::FIRST_HALF / THIN;

pub(super) struct Workspace {
    depths: Depths,
    /// The last ray's, with its centre and strength. The next ray's is nearly always the same.
    photospheric_line: ([f64; 2], Vec<f32>),
    batches: Vec<Batch>,
    partial: Box<Aligned<[f32; 8 * BATCH]>>,
}

impl Default for Workspace {
    fn default() -> Self {
        Self {
            depths: Depths::EMPTY,
            photospheric_line: (
                [f64::NAN; 2],
                Vec::with_capacity(2 * PHOTOSPHERE_REACH as usize + 1),
            ),
            batches: Vec::new(),
            partial: Box::new(Aligned([0.0; 8 * BATCH])),
        }
    }
}

impl Workspace {
    /// No ray has more total opacity than `column`, and the photospheric line is `photosphere` · φ.
    #[inline(always)]
    pub fn trace<V: Vector, W: Window, const SUB_BINS: usize, const DEGREE: usize>(
        &mut self,
        tables: &Tables<SUB_BINS, DEGREE>,
        bundle: Bundle,
        column: f32,
        photosphere: f64,
    ) {
        self.load(&bundle, W::LANES, photosphere);
        let Self { depths, batches, partial, .. } = self;
        let (rays, nodes, partial) = (depths.rays, bundle.opacity.len(), &mut partial.0);
        let (size, deep) = (BATCH / rays * rays, column > SHALLOW_COLUMN);
        let surface = bundle.surface_velocity.iter().copied().fold(f64::MIN, f64::max);
        let shadow = (surface + PHOTOSPHERE_REACH) as f32 + W::LANES as f32;

        let (count, mut edges) = (nodes.div_ceil(size), [[0.0; REACH]; 2]);
        let part = |index: usize| index * size..nodes.min((index + 1) * size);
        for index in 0..=count {
            // Each batch is described one turn early, before b+ replaces the row below it.
            if index < count {
                let (first, batch, [one, other]) = (index * size, &mut batches[index], &mut edges);
                let gas = Nodes {
                    opacity: around(bundle.opacity, first, rays, one),
                    velocity: around(bundle.velocity, first, rays, other),
                    lengths: bundle.lengths.map(|all| &all[first..]),
                    count: part(index).len(),
                };
                gas.describe::<V, SUB_BINS>(batch, depths, W::LANES, tables.gentle);
                if index == 0 {
                    batch.arriving.clear(0..rays);
                }
                if index + 1 == count {
                    batch.leaving.clear(gas.count - rays..gas.count);
                }
            }
            let Some(index) = index.checked_sub(1) else { continue };
            let (batch, escapes) = (&batches[index], &mut bundle.opacity[part(index)]);
            let march = March { tables, batch, depths: &mut depths.values, partial };
            match deep || batch.slowest < shadow {
                true => march.run::<V, W, true, true>(escapes),
                false => march.run::<V, W, true, false>(escapes),
            }
        }

        // τ− is summed from the top, since the total less τ+ would cancel in f32.
        depths.clear();
        let next_bundle = Hint::start_of(bundle.velocity).plus(nodes);
        let parts = bundle.velocity.chunks_mut(size).zip(batches.iter());
        for (index, (escapes, batch)) in parts.enumerate().rev() {
            let march = March { tables, batch, depths: &mut depths.values, partial };
            match deep {
                true => march.run::<V, W, false, true>(escapes),
                false => march.run::<V, W, false, false>(escapes),
            }
            next_bundle.plus(2 * size * index).fetch_run(2 * size);
        }
    }

    /// Makes ready for a bundle and windows of `width` bins.
    #[inline(always)]
    fn load(&mut self, bundle: &Bundle, width: usize, photosphere: f64) {
        let (rays, nodes) = (bundle.surface_velocity.len(), bundle.opacity.len());
        let batches = nodes.div_ceil(BATCH / rays * rays);
        self.batches.resize(self.batches.len().max(batches), Batch::ZERO);
        self.depths.fit(bundle.velocity, rays, width);
        for (ray, &centre) in bundle.surface_velocity.iter().enumerate() {
            let bins = (centre - PHOTOSPHERE_REACH) as i32..(centre + PHOTOSPHERE_REACH) as i32;
            let (made_for, line) = &mut self.photospheric_line;
            if *made_for != [centre, photosphere] {
                let depth = |bin| photosphere * profile((f64::from(bin) - centre) / BINS_PER_WIDTH);
                *made_for = [centre, photosphere];
                line.clear();
                line.extend(bins.clone().map(|bin| THIN * depth(bin) as f32));
            }
            self.depths.add(ray, bins.start, line);
        }
    }
}

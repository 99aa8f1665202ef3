//! Walks a batch of nodes outward or inward, keeping a running τ(x) for each ray.
//!
//! The rays take turns, node by node, so that one ray's window has reached the cache before its
//! next node reads an overlapping one.

use ldi_simd::{Lanes, Octet, Vector, Window};

use super::batch::{BATCH, Batch};
use super::ramp::add_ramp;
use super::tables::Tables;

/// One pass over one batch.
pub(super) struct March<'a, const SUB_BINS: usize, const DEGREE: usize> {
    pub tables: &'a Tables<SUB_BINS, DEGREE>,
    pub batch: &'a Batch,
    pub depths: &'a mut [f32],
    /// Eight partial sums of b for each node.
    pub partial: &'a mut [f32; 8 * BATCH],
}

impl<const SUB_BINS: usize, const DEGREE: usize> March<'_, SUB_BINS, DEGREE> {
    /// Writes b+ if `OUTWARD`, or else b−. `DEEP` is as in `PowerLaw::weigh`.
    #[inline(always)]
    pub fn run<V: Vector, W: Window, const OUTWARD: bool, const DEEP: bool>(
        self,
        escapes: &mut [f32],
    ) {
        let Self { tables, batch, depths, partial } = self;
        let (count, steps) = (escapes.len().min(BATCH), W::load(&tables.steps.0));
        for turn in 0..count {
            let node = if OUTWARD { turn } else { count - 1 - turn };
            let row = batch.arriving.row[node];
            let [profile, weights, slopes] = tables.beside(row);
            let profile = W::load(profile);
            let with_ramp =
                W::load(tables.shape(row)) + W::load(tables.between(batch.between[node]));
            let arriving = (&batch.arriving, with_ramp);
            let leaving = (&batch.leaving, W::load(tables.shape(batch.leaving.row[node])));
            let (behind, ahead) = if OUTWARD { (arriving, leaving) } else { (leaving, arriving) };

            let bins = &mut depths[batch.window[node] as u32 as usize..][..W::LANES];
            let here = behind.0.added_to(W::load(bins), node, [behind.1, profile, steps]);
            ahead.0.added_to(here, node, [ahead.1, profile, steps]).store(bins);

            let ((core, wings), slopes) = (here.split(), W::Core::load(slopes));
            let weight = W::Core::splat(batch.distance[node]).mul_add(slopes, Lanes::load(weights));
            let mut sums = None;
            if let Some(wings) = wings {
                sums = Some(tables.power.rough(wings, Lanes::load(&weights[W::Core::LANES..])));
            }
            tables.power.weigh::<_, DEEP>(core, weight, sums).store(&mut partial[8 * node..]);
            add_ramp::<V>(batch, node, W::LANES, depths);
        }
        total::<W::Octet>(partial, escapes);
    }
}

/// Adds up each node's eight partial sums, for eight nodes at once.
#[inline(always)]
fn total<O: Octet>(partial: &[f32], escapes: &mut [f32]) {
    let ((whole, rest), partial) = (escapes.as_chunks_mut::<8>(), partial.as_chunks().0);
    for (escapes, partial) in whole.iter_mut().zip(partial) {
        O::totals(partial).store(escapes);
    }
    if !rest.is_empty() {
        let mut last = [0.0; 8];
        O::totals(&partial[whole.len()]).store(&mut last);
        rest.copy_from_slice(&last[..rest.len()]);
    }
}

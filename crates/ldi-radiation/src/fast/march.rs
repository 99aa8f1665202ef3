//! Walks a batch of nodes outward or inward, keeping a running τ(x) for each ray.
//!
//! The rays take turns, node by node, because a load that partly overlaps a recent store
//! cannot be forwarded, and stalls until the store completes.

use ldi_simd::{Simd, Window};

use super::batch::{BATCH, Batch};
use super::ramp::{LONGEST_STRETCH, add_ramp};
use super::sums::Sum;
use super::tables::Tables;

/// One pass over one batch.
pub(super) struct March<'a, const SUB_BINS: usize, const DEGREE: usize> {
    pub tables: &'a Tables<SUB_BINS, DEGREE>,
    pub batch: &'a Batch,
    pub depths: &'a mut [f32],
    pub dithers: &'a [f32; BATCH],
    /// Output: each node's window of `depths`, as it is when the march reaches the node.
    pub windows: &'a mut [f32],
}

impl<const SUB_BINS: usize, const DEGREE: usize> March<'_, SUB_BINS, DEGREE> {
    #[inline(always)]
    pub fn run<S: Simd, W: Window, A: Sum, const OUTWARD: bool>(self) {
        S::apart(
            #[inline(always)]
            move || self.walk::<S, W, A, OUTWARD>(),
        );
    }

    #[inline(always)]
    fn walk<S: Simd, W: Window, A: Sum, const OUTWARD: bool>(self) {
        let Self { tables, batch, depths, dithers, windows } = self;
        let steps = W::load(&tables.steps.0);
        let mut nodes = (0..BATCH).zip(windows.chunks_exact_mut(W::LANES));
        while let Some((node, window)) = if OUTWARD { nodes.next() } else { nodes.next_back() } {
            let row = batch.arriving.row[node];
            let profile = W::load(tables.profile(row));
            let with_ramp =
                W::load(tables.shape(row)) + W::load(tables.between(batch.between[node]));
            let arriving = (&batch.arriving, with_ramp);
            let leaving = (&batch.leaving, W::load(tables.shape(batch.leaving.row[node])));
            let (behind, ahead) = if OUTWARD { (arriving, leaving) } else { (leaving, arriving) };
            let dither = if A::IS_ROUNDED { Some(W::splat(dithers[node])) } else { None };
            let passed = behind.0.of(node, [behind.1, profile, steps], dither);
            let both = ahead.0.of(node, [ahead.1, profile, steps], Some(passed));

            // Both shares go in with one addition, which shortens the dependency chain and rounds once.
            let bins = &mut depths[batch.window[node] as u32 as usize..][..W::LANES];
            let before = W::load(bins);
            A::add(before, both).store(bins);
            A::add(before, passed).store(window);
            add_ramp::<S::Vector, A::Careful, LONGEST_STRETCH>(batch, node, W::LANES, depths);
        }
    }
}

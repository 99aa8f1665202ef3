//! The path for 8-bin windows. One window is an AVX2 register, and an AVX-512 register holds two.
//!
//! With so little arithmetic for each node, mispredicted branches and cache misses would dominate.
//! So the ramps of a whole row are added together, and the second pass keeps only the windows.

mod march;
mod tables;
mod weigh;

use ldi_simd::{Aligned, Hint, Lanes, Simd};

use self::march::March;
pub(super) use self::tables::PackedTables;
use self::weigh::Weigh;
use super::batch::Batch;
use super::nodes::{Nodes, REACH};
use super::sums::{COUNTS, Counts, Wrapping, largest_counted_column};
use super::workspace::{Workspace, batch_size};
use crate::kernel::{Bundle, Lines, MOST_RAYS};

/// The bins in a window.
pub(super) const BINS: usize = 8;
/// The coarsest fixed-point scale, in counts per unit of optical depth. A stirred photosphere would
/// overflow at the scale `COUNTS`, so each ray halves its scale until its τ fits, down to this limit.
pub(super) const FEWEST_COUNTS: f32 = (1 << 12) as f32;

impl Workspace {
    /// Marches inward through the bundle, and then sums b+ and b− over every node's window. `columns`
    /// are the rays' total opacities.
    #[inline(always)]
    pub fn trace_packed<S: Simd>(
        &mut self,
        tables: &PackedTables,
        bundle: Bundle,
        columns: &[f32],
        lines: Lines,
    ) {
        let mut counts = [COUNTS; MOST_RAYS];
        for (counts, &column) in counts.iter_mut().zip(columns) {
            while *counts > FEWEST_COUNTS && column > largest_counted_column(*counts) {
                *counts /= 2.0;
            }
        }
        self.load(&bundle, BINS, lines, Some(&counts[..columns.len()]));
        let Self { depths, batches, inward, partial, .. } = self;
        batches.resize(batches.len().max(1), Batch::ZERO);
        let (rays, nodes, batch) = (depths.rays, bundle.opacity.len(), &mut batches[0]);
        let (size, inward) = (batch_size(rays), Aligned::flatten(inward));

        let mut edges = [[0.0; REACH]; 2];
        for (index, windows) in inward[..nodes * BINS].chunks_mut(size * BINS).enumerate().rev() {
            let gas = Nodes::new(&bundle, index * size, size, &mut edges);
            S::apart(
                #[inline(always)]
                || gas.describe::<S::Vector, _, _>(batch, depths, BINS, &tables.narrow),
            );
            // The entries beyond the last node may be left from a bundle with more frequencies.
            batch.window[windows.len() / BINS..].fill(0);
            let first_row = index * size / rays;
            let march =
                March { tables, batch, rays, first_row, depths: &mut depths.inward, windows };
            // Nodes that share a register must belong to different rays, and so must lie in the same
            // row.
            match (rays.is_multiple_of(S::Vector::LANES / BINS), batch.is_thick) {
                (true, false) => march.run::<S, S::Vector, Counts>(),
                (true, true) => march.run::<S, S::Vector, Wrapping>(),
                (false, _) => march.run::<S, S::Octet, Wrapping>(),
            }
        }

        let deep_below = depths.shadow_edge.max(depths.highest_deep_bin() + BINS as f32);
        let next_bundle = Hint::start_of(bundle.velocity).plus(nodes);
        let results = bundle.opacity.chunks_mut(size).zip(bundle.velocity.chunks_mut(size));
        for (index, escapes) in results.enumerate() {
            let inward = &inward[index * size * BINS..];
            let weigh = Weigh { tables, inward, depths, deep_below, partial: &mut partial.0 };
            weigh.run::<S>(escapes.into());
            next_bundle.plus(2 * size * index).fetch_run(2 * size);
        }
    }
}

//! Walks a batch of nodes inward, row by row, keeping a running τ(x) for each ray.

use ldi_simd::{Runs, Simd, Vector};

use super::{BINS, PackedTables};
use crate::fast::batch::{BATCH, Batch, Shares};
use crate::fast::ramp::add_ramp;
use crate::fast::sums::{Counts, DITHERS, Sum};

/// The bins of a ramp that are added at once. Under 1% of the segments in a wind span more.
const STRETCH: usize = 16;

pub(super) struct March<'a> {
    pub tables: &'a PackedTables,
    pub batch: &'a Batch,
    pub rays: usize,
    /// The batch's first row, counted along the whole ray.
    pub first_row: usize,
    pub depths: &'a mut [f32],
    /// Output: each node's window of τ−.
    pub windows: &'a mut [f32],
}

impl March<'_> {
    /// `V` holds the windows of one node, or of two.
    #[inline(always)]
    pub fn run<S: Simd, V: Vector, A: Sum>(self) {
        S::apart(
            #[inline(always)]
            move || self.walk::<S, V, A>(),
        );
    }

    #[inline(always)]
    fn walk<S: Simd, V: Vector, A: Sum>(self) {
        let Self { tables, batch, rays, first_row, depths, windows } = self;
        let (together, steps) = (V::LANES / BINS, V::load_octets(|_| &tables.narrow.steps.0));
        let (tables, mut depths) = (tables.rows(), Runs::new_mut(depths, &batch.window));
        for row in (0..windows.len() / (rays * BINS)).rev() {
            let windows = &mut windows[row * rays * BINS..][..rays * BINS];
            let dither = V::splat(DITHERS[(first_row + row) % DITHERS.len()]);
            for (index, window) in windows.chunks_exact_mut(V::LANES).enumerate() {
                // The mask leaves the index unchanged, but lets the compiler drop the bounds checks.
                let node = (row * rays + index * together) & (BATCH - together);
                let (arriving, leaving) = (&batch.arriving, &batch.leaving);
                let profile = V::load_octets(|next| tables.profile(arriving.row[node + next]));
                let with_ramp = V::load_octets(|next| tables.shape(arriving.row[node + next]))
                    + V::load_octets(|next| tables.between(batch.between[node + next]));
                let shape = V::load_octets(|next| tables.shape(leaving.row[node + next]));
                let passed = add_share(leaving, node, [shape, profile, steps], dither);
                let both = add_share(arriving, node, [with_ramp, profile, steps], passed);

                let shared = depths.shared();
                let before = V::load_octets(|next| shared.get(node + next));
                let after = A::add(before, both);
                for next in 0..together {
                    after.store_octet(next, depths.get_mut(node + next));
                }
                A::add(before, passed).store(window);
            }
            // One loop over the row's ramps costs one branch misprediction. A test at each node would
            // cost many.
            let mut left = (batch.has_ramp >> (row * rays)) as u32 & ((1 << rays) - 1);
            while left != 0 {
                let node = (row * rays + left.trailing_zeros() as usize) % BATCH;
                add_ramp::<S::Vector, Counts, STRETCH>(batch, node, BINS, depths.values());
                left &= left - 1;
            }
        }
    }
}

/// `sum` plus the shares of the nodes from `node` on, given their X, φ and k/8.
#[inline(always)]
fn add_share<V: Vector>(
    shares: &Shares,
    node: usize,
    [shape, profile, steps]: [V; 3],
    sum: V,
) -> V {
    let line = V::splat_octets(&shares.slope, node)
        .mul_add(steps, V::splat_octets(&shares.constant, node));
    line.mul_add(shape, V::splat_octets(&shares.of_profile, node).mul_add(profile, sum))
}

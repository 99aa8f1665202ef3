//! Sums the escape probabilities of a batch of nodes over their windows. A node's window is the
//! range of frequency bins that its line profile covers.

use ldi_simd::{Lanes, Simd, Vector, Window};

use super::batch::{BATCH, Batch};
use super::depths::Depths;
use super::power::THIN;
use super::sums::{COUNTS, depth_of};
use super::tables::{ROW, Tables};

pub(super) struct Weigh<'a, const SUB_BINS: usize, const DEGREE: usize> {
    pub tables: &'a Tables<SUB_BINS, DEGREE>,
    pub batch: &'a Batch,
    /// Each node's window of τ−, as the inward march stored it.
    pub inward: &'a [f32],
    /// Each node's window of τ+, from the outward march. Unused if τ is summed in fixed point.
    pub outward: &'a [f32; ROW * BATCH],
    /// Each ray's total τ and photospheric line. Used only if τ is summed in fixed point.
    pub depths: &'a Depths,
    /// Eight partial sums of b+ for each node, and eight of b−.
    pub partial: &'a mut [[f32; 8 * BATCH]; 2],
}

impl<const SUB_BINS: usize, const DEGREE: usize> Weigh<'_, SUB_BINS, DEGREE> {
    /// Writes b+ and b−. `DEEP` is as in `PowerLaw::weigh`, and must be set near the photospheric line.
    #[inline(always)]
    pub fn run<S: Simd, W: Window, const COUNTED: bool, const DEEP: bool>(
        self,
        escapes: [&mut [f32]; 2],
    ) {
        S::apart(
            #[inline(always)]
            move || self.sum::<S, W, COUNTED, DEEP>(escapes),
        );
    }

    #[inline(always)]
    fn sum<S: Simd, W: Window, const COUNTED: bool, const DEEP: bool>(
        self,
        escapes: [&mut [f32]; 2],
    ) {
        let Self { tables, batch, inward, outward, depths, partial } = self;
        // A local copy can stay in registers, since no store can alias it.
        let power = tables.power.clone();
        let (whole, line, thin) = (&depths.inward[..], &depths.outward[..], W::splat(THIN));
        let per_count = W::splat(THIN / COUNTS);
        for (node, inward) in (0..BATCH).zip(inward.chunks_exact(W::LANES)) {
            let (inward, window) = (W::load(inward), batch.window[node] as u32 as usize);
            let (inward, outward) = if COUNTED {
                let below = W::load(&whole[window..window + W::LANES]).sub_count(inward);
                let start = if DEEP { W::load(&line[window..]) } else { thin };
                (depth_of(inward, per_count, thin), depth_of(below, per_count, start))
            } else {
                (inward, W::load(&outward[node * W::LANES..]))
            };
            let [weights, slopes] = tables.weights(batch.arriving.row[node]);
            let weight = W::Core::splat(batch.distance[node])
                .mul_add(Lanes::load(slopes), Lanes::load(weights));
            for (side, window) in [(1, inward), (0, outward)] {
                let ((core, wings), mut sums) = (window.split(), None);
                if let Some(wings) = wings {
                    sums = Some(power.rough(wings, Lanes::load(&weights[W::Core::LANES..])));
                }
                power.weigh::<_, DEEP>(core, weight, sums).store(&mut partial[side][8 * node..]);
            }
        }
        for (partial, escapes) in partial.iter().zip(escapes) {
            total::<S::Vector>(partial, escapes);
        }
    }
}

/// Adds up each node's eight partial sums, for a vector of nodes at once.
#[inline(always)]
pub(super) fn total<V: Vector>(partial: &[f32], escapes: &mut [f32]) {
    for (escapes, partial) in escapes.chunks_mut(V::LANES).zip(partial.chunks_exact(8 * V::LANES)) {
        let totals = V::totals(partial);
        if escapes.len() == V::LANES {
            totals.store(escapes);
        } else {
            let mut last = [0.0; ROW];
            totals.store(&mut last);
            escapes.copy_from_slice(&last[..escapes.len()]);
        }
    }
}

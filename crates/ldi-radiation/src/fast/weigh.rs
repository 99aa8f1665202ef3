//! Sums the escape probabilities of a batch of nodes over their windows.

use ldi_simd::{Lanes, Octet, Simd, Window};

use super::batch::{BATCH, Batch};
use super::depths::Depths;
use super::power::THIN;
use super::sums::depth_of;
use super::tables::{ROW, Tables};

pub(super) struct Weigh<'a, const SUB_BINS: usize, const DEGREE: usize> {
    pub tables: &'a Tables<SUB_BINS, DEGREE>,
    pub batch: &'a Batch,
    /// The windows of the march inward.
    pub inward: &'a [f32],
    /// Those of the march outward, unless the rays are counted.
    pub outward: &'a [f32; ROW * BATCH],
    /// If they are, the whole of each ray's τ, and its photospheric line.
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
            move || self.sum::<W, COUNTED, DEEP>(escapes),
        );
    }

    #[inline(always)]
    fn sum<W: Window, const COUNTED: bool, const DEEP: bool>(self, escapes: [&mut [f32]; 2]) {
        let Self { tables, batch, inward, outward, depths, partial } = self;
        // A copy, which the compiler knows that no store changes.
        let power = tables.power.clone();
        let (whole, line, thin) = (&depths.inward[..], &depths.outward[..], W::splat(THIN));
        for (node, inward) in (0..BATCH).zip(inward.chunks_exact(W::LANES)) {
            let (inward, window) = (W::load(inward), batch.window[node] as u32 as usize);
            let (inward, outward) = if COUNTED {
                let below = W::load(&whole[window..window + W::LANES]).sub_count(inward);
                let start = if DEEP { W::load(&line[window..]) } else { thin };
                (depth_of(inward, depths.unit, thin), depth_of(below, depths.unit, start))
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
            total::<W::Octet>(partial, escapes);
        }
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

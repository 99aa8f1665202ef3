//! Sums the escape probabilities of a batch of nodes over their windows.

use ldi_simd::{Lanes, Octet, Simd, Window};

use super::batch::{BATCH, Batch};
use super::tables::{ROW, Tables};

pub(super) struct Weigh<'a, const SUB_BINS: usize, const DEGREE: usize> {
    pub tables: &'a Tables<SUB_BINS, DEGREE>,
    pub batch: &'a Batch,
    /// The windows of the march inward.
    pub inward: &'a [f32],
    /// Those of the march outward, for the nodes that do not take the shortcut.
    pub outward: &'a [f32; ROW * BATCH],
    /// For those that do, the depths from which the inward window is taken away.
    pub whole: &'a [f32],
    pub takes_shortcut: &'a [bool; BATCH],
    /// Eight partial sums of b+ for each node, and eight of b−.
    pub partial: &'a mut [[f32; 8 * BATCH]; 2],
}

impl<const SUB_BINS: usize, const DEGREE: usize> Weigh<'_, SUB_BINS, DEGREE> {
    /// Writes b+ and b−. `DEEP` is as in `PowerLaw::weigh`.
    #[inline(always)]
    pub fn run<S: Simd, W: Window, const DEEP: bool>(self, escapes: [&mut [f32]; 2]) {
        S::apart(
            #[inline(always)]
            move || self.sum::<W, DEEP>(escapes),
        );
    }

    #[inline(always)]
    fn sum<W: Window, const DEEP: bool>(self, escapes: [&mut [f32]; 2]) {
        let Self { tables, batch, inward, outward, whole, takes_shortcut, partial } = self;
        // A copy, which the compiler knows that no store changes.
        let power = tables.power.clone();
        for (node, inward) in (0..BATCH).zip(inward.chunks_exact(W::LANES)) {
            let inward = W::load(inward);
            let outward = match takes_shortcut[node] {
                true => W::load(&whole[batch.window[node] as u32 as usize..]) - inward,
                false => W::load(&outward[node * W::LANES..]),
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

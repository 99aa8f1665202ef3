//! Sums the escape probabilities b± = Δx Σ φ(x − u)(1 + τ±)^−α over the windows of a batch.

use ldi_simd::{Aligned, Runs, Simd, Vector};

use super::tables::SUB_BINS;
use super::{BINS, PackedTables};
use crate::fast::batch::BATCH;
use crate::fast::depths::Depths;
use crate::fast::nodes::Place;
use crate::fast::power::THIN;
use crate::fast::sums::depth_of;
use crate::fast::weigh::total;

pub(super) struct Weigh<'a> {
    pub tables: &'a PackedTables,
    /// τ− in the windows of the batch's nodes.
    pub inward: &'a [f32],
    /// The whole of each ray's τ, and its photospheric line.
    pub depths: &'a Depths,
    /// A node slower than this, in bins, may see the photospheric line or a very large τ.
    pub deep_below: f32,
    /// Scratch space for the terms of b+ and of b−.
    pub partial: &'a mut [[f32; BINS * BATCH]; 2],
}

/// Where each node's window lies, in the depths and in the tables.
struct Places {
    window: Aligned<[i32; BATCH]>,
    row: Aligned<[i32; BATCH]>,
    distance: Aligned<[f32; BATCH]>,
}

impl Weigh<'_> {
    /// Computes b+ and b−. `escapes` holds the batch's opacity and velocity on entry, and is
    /// overwritten.
    #[inline(always)]
    pub fn run<S: Simd>(self, escapes: [&mut [f32]; 2]) {
        S::apart(
            #[inline(always)]
            move || {
                let mut places = Places {
                    window: Aligned([0; BATCH]),
                    row: Aligned([0; BATCH]),
                    distance: Aligned([0.0; BATCH]),
                };
                match self.locate::<S::Vector>(escapes[1], &mut places) {
                    true => self.sum::<S::Vector, true>(&places, escapes),
                    false => self.sum::<S::Vector, false>(&places, escapes),
                }
            },
        );
    }

    /// Recomputes `places` from the velocities, which is cheaper than storing them during the march.
    /// Returns whether any node is slower than `deep_below`.
    #[inline(always)]
    fn locate<V: Vector>(&self, velocity: &[f32], places: &mut Places) -> bool {
        let bins_per_width = self.tables.narrow.bins_per_width;
        let (mut slowest, mut lanes) = (V::splat(f32::INFINITY), [0.0; 16]);
        for (node, run) in (0..BATCH).step_by(V::LANES).zip(velocity.chunks(V::LANES)) {
            let u = if run.len() == V::LANES {
                V::load(run)
            } else {
                lanes.fill(run[0]);
                lanes[..run.len()].copy_from_slice(run);
                V::load(&lanes)
            };
            let place = Place::of::<SUB_BINS>(u, bins_per_width);
            let window = place.bin + V::load(&self.depths.origins[node..]);
            window.store_whole(&mut places.window.0[node..]);
            place.rows.store_whole(&mut places.row.0[node..]);
            place.distance.store(&mut places.distance.0[node..]);
            slowest = slowest.min(u);
        }
        slowest.bits_below(V::splat(self.deep_below)) != 0
    }

    #[inline(always)]
    fn sum<V: Vector, const DEEP: bool>(self, places: &Places, escapes: [&mut [f32]; 2]) {
        let Self { tables, inward, depths, partial, .. } = self;
        // A local copy can stay in registers, since no store can alias it.
        let (power, tables) = (tables.narrow.power.clone(), tables.rows());
        let whole = Runs::new(&depths.inward, &places.window.0);
        let (line, thin) = (Runs::new(&depths.outward, &places.window.0), V::splat(THIN));
        let together = V::LANES / BINS;
        let windows =
            inward[..escapes[0].len().next_multiple_of(together) * BINS].chunks_exact(V::LANES);
        for (index, inward) in (0..BATCH / together).zip(windows) {
            let (node, inward) = (index * together, V::load(inward));
            let below = V::load_octets(|next| whole.get(node + next)).sub_count(inward);
            let start = if DEEP { V::load_octets(|next| line.get(node + next)) } else { thin };
            let weights = |next: usize| tables.weights(places.row.0[node + next]);
            let weight = V::splat_octets(&places.distance.0, node).mul_add(
                V::load_octets(|next| weights(next)[1]),
                V::load_octets(|next| weights(next)[0]),
            );
            let per_count = V::splat_octets(&depths.per_count, node);
            let sides = [depth_of(below, per_count, start), depth_of(inward, per_count, thin)];
            for (partial, t) in partial.iter_mut().zip(sides) {
                let (scale, ratio) = power.factors::<V, DEEP>(t);
                (scale * weight * ratio).store(&mut partial[BINS * node..]);
            }
        }
        for (partial, escapes) in partial.iter().zip(escapes) {
            total::<V>(partial, escapes);
        }
    }
}

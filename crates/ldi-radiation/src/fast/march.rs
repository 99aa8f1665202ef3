//! Walks a bundle of rays outward and back, keeping a running τ(x) for each.
//!
//! The rays take turns, node by node, so that one ray's window has reached the cache before its
//! next node reads an overlapping one. Each node's power law is taken one turn late, so that it
//! does not wait in the processor's queue for its argument.

use ldi_simd::{Aligned, Hint, Lanes, Octet, Vector};

use super::nodes::{BATCH, Places, Shares};
use super::tables::{Tables, WIDEST};
use super::workspace::Workspace;

/// The two passes. `W` is the type of a window.
pub(super) struct March<'a, const SUB_BINS: usize, const DEGREE: usize> {
    pub tables: &'a Tables<SUB_BINS, DEGREE>,
    pub workspace: &'a mut Workspace,
    /// Where the bundle that is likely to come next starts.
    pub next: Hint,
}

impl<const SUB_BINS: usize, const DEGREE: usize> March<'_, SUB_BINS, DEGREE> {
    /// Writes b+, and keeps each node's two shares of Δτ.
    #[inline(always)]
    pub fn outward<V: Vector, W: Lanes>(&mut self, escapes: &mut [f32], lengths: Option<&[f32]>) {
        let Workspace { opacity, velocity, depths, places, shares, kept, partial } = self.workspace;
        let (rays, kept) = (depths.rays, Aligned::flatten(kept));
        let (tables, batch) = (self.tables, BATCH / rays * rays);
        let batches =
            escapes.chunks_mut(batch).zip(places).zip(kept.chunks_mut(2 * W::LANES * batch));
        for (index, ((escapes, places), kept)) in batches.enumerate() {
            let first = index * batch;
            let gas = (&opacity[first..], &velocity[first..], lengths.map(|all| &all[first..]));
            places.describe::<V, SUB_BINS>(shares, gas, depths, escapes.len(), tables.gentle);
            if index == 0 {
                // No segment arrives at the first row.
                shares.arriving_profile.constant[..rays].fill(0.0);
            }
            let kept = &mut kept[..2 * W::LANES * escapes.len()];
            deposit::<V, W, SUB_BINS, DEGREE>(
                tables,
                places,
                shares,
                &mut depths.values,
                kept,
                &mut partial.0,
            );
            total::<W::Octet>(&partial.0[8..], escapes);
        }
    }

    /// Writes b−. It sums τ− from the top, since the total less τ+ would cancel in f32.
    #[inline(always)]
    pub fn inward<V: Vector, W: Lanes>(&mut self, escapes: &mut [f32]) {
        let Workspace { depths, places, kept, partial, .. } = self.workspace;
        let (rays, kept) = (depths.rays, Aligned::flatten(kept));
        depths.clear();
        let (tables, batch) = (self.tables, BATCH / rays * rays);
        // No segment leaves the last row.
        let last_row =
            &mut kept[2 * W::LANES * (escapes.len() - rays)..2 * W::LANES * escapes.len()];
        for shares in last_row.chunks_mut(2 * W::LANES) {
            W::load_both(shares).0.store_both(W::splat(0.0), shares);
        }
        for (index, escapes) in escapes.chunks_mut(batch).enumerate().rev() {
            let kept = &kept[2 * W::LANES * batch * index..][..2 * W::LANES * escapes.len()];
            replay::<V, W, SUB_BINS, DEGREE>(
                tables,
                &places[index],
                &mut depths.values,
                kept,
                &mut partial.0,
            );
            total::<W::Octet>(&partial.0, escapes);
            self.next.plus(2 * batch * index).fetch_run(2 * batch);
        }
    }
}

/// The outward inner loop. Node n's partial sums go to octet n + 1.
#[inline(always)]
fn deposit<V: Vector, W: Lanes, const SUB_BINS: usize, const DEGREE: usize>(
    tables: &Tables<SUB_BINS, DEGREE>,
    places: &Places,
    shares: &Shares,
    depths: &mut [f32],
    kept: &mut [f32],
    partial: &mut [f32; 8 * (BATCH + 1)],
) {
    let (k, power) = (W::load(&tables.offsets.0), tables.power.in_registers::<W>());
    let (count, mut late) = (kept.len() / (2 * W::LANES), (k, k));
    for (node, kept) in (0..BATCH).zip(kept.chunks_exact_mut(2 * W::LANES)) {
        let jump = cross_shock::<V>(places, node, W::LANES, depths, &tables.offsets.0);
        let shape = &tables.shapes[places.sub_bin[node] as usize % SUB_BINS];
        let (distance, centre) = (W::splat(places.distance[node]), W::load(&shape.profile.0));
        let profile = distance.mul_add(W::load(&shape.slope.0), centre);
        let tail = distance.negated_mul_add(centre, W::load(&shape.tail.0));
        let between = W::load(&tables.between[jump % (2 * WIDEST)].0);
        let of_profile = shares.arriving_profile.at(node, k) * profile;
        let arriving = places.arriving.at(node, k).mul_add(tail + between, of_profile);
        let of_profile = shares.leaving_profile.at(node, k) * profile;
        let leaving = shares.leaving.at(node, k).mul_add(tail, of_profile);
        arriving.store_both(leaving, kept);

        let window = &mut depths[places.window[node] as u32 as usize..][..W::LANES];
        let here = W::load(window) + arriving;
        (here + leaving).store(window);
        power.weigh(late).store(&mut partial[8 * node..]);
        late = (here, profile);
    }
    power.weigh(late).store(&mut partial[8 * count..]);
}

/// The inward inner loop. Node n's partial sums go to octet n.
#[inline(always)]
fn replay<V: Vector, W: Lanes, const SUB_BINS: usize, const DEGREE: usize>(
    tables: &Tables<SUB_BINS, DEGREE>,
    places: &Places,
    depths: &mut [f32],
    kept: &[f32],
    partial: &mut [f32; 8 * (BATCH + 1)],
) {
    let power = tables.power.in_registers::<W>();
    let mut late = (W::splat(1.0), W::splat(1.0));
    for (node, kept) in (0..BATCH).zip(kept.chunks_exact(2 * W::LANES)).rev() {
        let shape = &tables.shapes[places.sub_bin[node] as usize % SUB_BINS];
        let profile = W::splat(places.distance[node])
            .mul_add(W::load(&shape.slope.0), W::load(&shape.profile.0));
        let window = &mut depths[places.window[node] as u32 as usize..][..W::LANES];
        let (arriving, leaving) = W::load_both(kept);
        let here = W::load(window) + leaving;
        (here + arriving).store(window);
        power.weigh(late).store(&mut partial[8 * (node + 1)..]);
        late = (here, profile);
        cross_shock::<V>(places, node, W::LANES, depths, &tables.offsets.0);
    }
    power.weigh(late).store(partial);
}

/// Adds the arriving segment's Δτ to the bins between its ends that this node's window misses.
/// Returns the row of `Tables::between` for those that it holds.
#[inline(always)]
fn cross_shock<V: Vector>(
    places: &Places,
    node: usize,
    width: usize,
    depths: &mut [f32],
    offsets: &[f32],
) -> usize {
    let (half, jump) = (width as i32 / 2, places.jump[node]);
    if (jump + half) as u32 <= width as u32 {
        return (jump + half) as usize;
    }
    let (lane, count, sign) =
        if jump > 0 { (2 * half, jump - half, 1.0) } else { (jump + half, -jump - half, -1.0) };
    let (first, mut k) =
        ((places.window[node] + lane) as usize, V::load(offsets) + V::splat(lane as f32));
    let end = V::splat((lane + count - half) as f32 + 0.5);
    for bins in depths[first..first + (count as usize).next_multiple_of(V::LANES)]
        .chunks_exact_mut(V::LANES)
    {
        let sign = k.if_below(end, V::splat(sign), V::splat(0.0));
        places.arriving.at(node, k).mul_add(sign, V::load(bins)).store(bins);
        k = k + V::splat(V::LANES as f32);
    }
    if jump > 0 { width } else { 0 }
}

/// Adds up each node's eight partial sums, for eight nodes at once.
#[inline(always)]
fn total<O: Octet>(partial: &[f32], escapes: &mut [f32]) {
    for (escapes, partial) in escapes.chunks_mut(8).zip(partial.as_chunks().0) {
        if escapes.len() == 8 {
            O::totals(partial).store(escapes);
        } else {
            let mut last = [0.0; 8];
            O::totals(partial).store(&mut last);
            escapes.copy_from_slice(&last[..escapes.len()]);
        }
    }
}

//! Walks a bundle of rays from one end to the other, keeping a running τ(x) for each.
//!
//! The rays take turns, node by node, so that one ray's window has reached the cache before its
//! next node reads an overlapping one.

use std::ops::Range;

use ldi_simd::{Lanes, Octet, Vector};

use super::nodes::{BATCH, Nodes};
use super::tables::{Tables, WIDEST};
use super::workspace::Workspace;

/// Writes each node's escape probability, with windows of type `W`.
#[inline(always)]
pub(super) fn march<V: Vector, W: Lanes, const SUB_BINS: usize, const DEGREE: usize>(
    tables: &Tables<SUB_BINS, DEGREE>,
    workspace: &mut Workspace,
    escapes: &mut [f32],
) {
    let Workspace { rays, opacity, velocity, depth, bins, nodes, partial } = workspace;
    let (rays, batch) = (*rays, BATCH / *rays * *rays);
    for (index, escapes) in escapes.chunks_mut(batch).enumerate() {
        let (opacity, velocity) = (&opacity[index * batch..], &velocity[index * batch..]);
        nodes.describe::<V, SUB_BINS>(opacity, velocity, rays, escapes.len(), tables.gentle);
        if index == 0 {
            // No segment arrives at the first row.
            nodes.arriving.c[..rays].fill(0.0);
        }
        visit::<V, W, SUB_BINS, DEGREE>(tables, nodes, escapes.len(), depth, bins, &mut partial.0);
        for (escapes, partial) in escapes.chunks_mut(8).zip(partial.0.as_chunks().0) {
            let totals = W::Octet::totals(partial);
            if escapes.len() == 8 {
                totals.store(escapes);
            } else {
                let mut last = [0.0; 8];
                totals.store(&mut last);
                escapes.copy_from_slice(&last[..escapes.len()]);
            }
        }
    }
}

/// The inner loop of the whole program.
#[inline(always)]
fn visit<V: Vector, W: Lanes, const SUB_BINS: usize, const DEGREE: usize>(
    tables: &Tables<SUB_BINS, DEGREE>,
    nodes: &Nodes,
    count: usize,
    depth: &mut [f32],
    bins: &Range<i32>,
    partial: &mut [f32; 8 * BATCH],
) {
    let half = W::LANES as i32 / 2;
    let k = W::load(&tables.offsets.0);
    let (arriving, leaving) = (&nodes.arriving, &nodes.leaving);
    let (span, origin) = (bins.len(), bins.start + half - 1);
    let mut ray_start = 0;
    for node in 0..count.min(BATCH) {
        let start = ray_start + (nodes.bin[node] - origin) as usize;
        ray_start = if ray_start + span == depth.len() { 0 } else { ray_start + span };
        let mut jump = nodes.jump[node];
        if (jump + half) as usize > W::LANES {
            fill_beyond_window::<V>(
                depth,
                start,
                half,
                jump,
                arriving.a[node],
                arriving.b[node],
                &tables.offsets.0,
            );
            jump = jump.clamp(-half, half);
        }
        let shape = &tables.shapes[nodes.sub_bin[node] as usize % SUB_BINS];
        let (distance, centre) = (W::splat(nodes.distance[node]), W::load(&shape.profile.0));
        let profile = distance.mul_add(W::load(&shape.slope.0), centre);
        let tail = distance.negated_mul_add(centre, W::load(&shape.tail.0));
        let between = W::load(&tables.between[(jump + half) as usize % (2 * WIDEST)].0);

        let depth = &mut depth[start..start + W::LANES];
        let mut t = W::load(depth);
        t = line(arriving.a[node], arriving.b[node], k).mul_add(tail + between, t);
        t = line(arriving.c[node], arriving.d[node], k).mul_add(profile, t);
        let here = t;
        t = line(leaving.a[node], leaving.b[node], k).mul_add(tail, t);
        t = line(leaving.c[node], leaving.d[node], k).mul_add(profile, t);
        t.store(depth);
        tables.power.weigh(here, profile).fold().store(&mut partial[8 * node..]);
    }
}

#[inline(always)]
fn line<W: Lanes>(constant: f32, slope: f32, k: W) -> W {
    W::splat(slope).mul_add(k, W::splat(constant))
}

/// After a shock, adds ±(a + bk) to the bins between the two nodes that the window at `start` misses.
#[inline(always)]
fn fill_beyond_window<V: Vector>(
    depth: &mut [f32],
    start: usize,
    half: i32,
    jump: i32,
    a: f32,
    b: f32,
    offsets: &[f32],
) {
    let (first, last, sign) =
        if jump > 0 { (half + 1, jump, 1.0) } else { (jump + 1, -half, -1.0) };
    let mut k = V::load(offsets) + V::splat((first + half - 1) as f32);
    let mut place = start.wrapping_add_signed((first + half - 1) as isize);
    for _ in (first..last + 1).step_by(V::LANES) {
        let ramp =
            k.if_below(V::splat(last as f32 + 0.5), line(sign * a, sign * b, k), V::splat(0.0));
        (V::load(&depth[place..]) + ramp).store(&mut depth[place..]);
        (k, place) = (k + V::splat(V::LANES as f32), place + V::LANES);
    }
}

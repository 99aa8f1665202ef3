//! Walks a bundle of rays from one end to the other, keeping a running τ(x) for each.
//!
//! The rays take turns, node by node, so that one ray's window has reached the cache before its
//! next node reads an overlapping one.

use std::ops::Range;

use ldi_simd::{Aligned, Lanes, Octet, Vector};

use super::nodes::{BATCH, Nodes};
use super::tables::{PowerLaw, SUB_BINS, THIN, WIDEST, Window};
use crate::kernel::Bundle;

/// One thread's memory, which grows to fit and is then reused.
pub(super) struct Workspace {
    rays: usize,
    /// The bundle, with its first and last rows doubled.
    opacity: Vec<f32>,
    velocity: Vec<f32>,
    /// THIN·(1 + τ) on (ray, bin), over `bins`: every frequency that a window can touch.
    depth: Vec<f32>,
    bins: Range<i32>,
    nodes: Box<Nodes>,
    /// Eight partial sums of b for each node of a batch.
    partial: Box<Aligned<[f32; 8 * BATCH]>>,
}

impl Default for Workspace {
    fn default() -> Self {
        let (nodes, partial) = (Box::default(), Box::new(Aligned([0.0; 8 * BATCH])));
        Self {
            rays: 0,
            opacity: vec![],
            velocity: vec![],
            depth: vec![],
            bins: 0..0,
            nodes,
            partial,
        }
    }
}

impl Workspace {
    #[inline(always)]
    pub fn load(&mut self, bundle: &Bundle) {
        self.rays = bundle.surface_velocity.len();
        for (copy, field) in
            [(&mut self.opacity, &*bundle.opacity), (&mut self.velocity, &*bundle.velocity)]
        {
            copy.clear();
            for part in
                [&field[..self.rays], field, &field[field.len() - self.rays..], &[0.0; WIDEST]]
            {
                copy.extend_from_slice(part);
            }
        }
        // As integers, floats of one sign sort by size, and the compiler can vectorise the search.
        let (mut rising, mut falling) = (0_i32, 1_u32 << 31);
        for u in bundle.velocity.iter() {
            (rising, falling) = (rising.max(u.to_bits() as i32), falling.max(u.to_bits()));
        }
        let lowest = f32::from_bits(falling) as i32 - WIDEST as i32;
        let span = f32::from_bits(rising as u32) as i32 + 2 * WIDEST as i32 - lowest;
        // An odd number of cache lines, so that the rays' windows fall in different sets.
        self.bins = lowest..lowest + ((span / 16 + 1) | 1) * 16;
        self.clear_depth();
    }

    /// Prepares the inward pass. It reverses the order of the rays too, which does not matter.
    #[inline(always)]
    pub fn turn_round(&mut self) {
        let len = self.opacity.len() - WIDEST;
        self.opacity[..len].reverse();
        self.velocity[..len].reverse();
        self.clear_depth();
    }

    pub fn add_depth(&mut self, ray: usize, bins: Range<i32>, depth: impl Fn(i32) -> f32) {
        for bin in bins.filter(|bin| self.bins.contains(bin)) {
            self.depth[ray * self.bins.len() + (bin - self.bins.start) as usize] += depth(bin);
        }
    }

    #[inline(always)]
    fn clear_depth(&mut self) {
        self.depth.clear();
        self.depth.resize(self.rays * self.bins.len(), THIN);
    }
}

pub(super) struct March<'a> {
    pub window: &'a Window,
    pub power: &'a PowerLaw,
    pub workspace: &'a mut Workspace,
}

impl March<'_> {
    /// Writes each node's escape probability, with windows of type `W`.
    #[inline(always)]
    pub fn run<V: Vector, W: Lanes>(self, escapes: &mut [f32]) {
        let Workspace { rays, opacity, velocity, depth, bins, nodes, partial } = self.workspace;
        let (rays, batch) = (*rays, BATCH / *rays * *rays);
        for (index, escapes) in escapes.chunks_mut(batch).enumerate() {
            nodes.describe::<V>(
                &opacity[index * batch..],
                &velocity[index * batch..],
                rays,
                escapes.len(),
            );
            if index == 0 {
                // No segment arrives at the first row.
                nodes.arriving.c[..rays].fill(0.0);
            }
            visit::<V, W>(
                self.window,
                self.power,
                nodes,
                escapes.len(),
                depth,
                bins,
                &mut partial.0,
            );
            for (escapes, partial) in escapes.chunks_mut(8).zip(partial.0.as_chunks().0) {
                let mut totals = [0.0; 8];
                W::Octet::totals(partial).store(&mut totals);
                match escapes.first_chunk_mut() {
                    Some(whole) => *whole = totals,
                    None => escapes.copy_from_slice(&totals[..escapes.len()]),
                }
            }
        }
    }
}

/// The inner loop of the whole program.
#[inline(always)]
fn visit<V: Vector, W: Lanes>(
    window: &Window,
    power: &PowerLaw,
    nodes: &Nodes,
    count: usize,
    depth: &mut [f32],
    bins: &Range<i32>,
    partial: &mut [f32; 8 * BATCH],
) {
    let half = W::LANES as i32 / 2;
    let k = W::load(&window.offsets.0);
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
                window,
            );
            jump = jump.clamp(-half, half);
        }
        let shape = &window.shapes[nodes.sub_bin[node] as usize % SUB_BINS];
        let (distance, centre) = (W::splat(nodes.distance[node]), W::load(&shape.profile.0));
        let profile = distance.mul_add(W::load(&shape.slope.0), centre);
        let tail = distance.negated_mul_add(centre, W::load(&shape.tail.0));
        let between = W::load(&window.between[(jump + half) as usize % (2 * WIDEST)].0);

        let depth = &mut depth[start..start + W::LANES];
        let mut t = W::load(depth);
        t = line(arriving.a[node], arriving.b[node], k).mul_add(tail + between, t);
        t = line(arriving.c[node], arriving.d[node], k).mul_add(profile, t);
        let here = t;
        t = line(leaving.a[node], leaving.b[node], k).mul_add(tail, t);
        t = line(leaving.c[node], leaving.d[node], k).mul_add(profile, t);
        t.store(depth);
        power.weigh(here, profile).fold().store(&mut partial[8 * node..]);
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
    window: &Window,
) {
    let (first, last, sign) =
        if jump > 0 { (half + 1, jump, 1.0) } else { (jump + 1, -half, -1.0) };
    let mut k = V::load(&window.offsets.0) + V::splat((first + half - 1) as f32);
    let mut place = start.wrapping_add_signed((first + half - 1) as isize);
    for _ in (first..last + 1).step_by(V::LANES) {
        let ramp =
            k.if_below(V::splat(last as f32 + 0.5), line(sign * a, sign * b, k), V::splat(0.0));
        (V::load(&depth[place..]) + ramp).store(&mut depth[place..]);
        (k, place) = (k + V::splat(V::LANES as f32), place + V::LANES);
    }
}

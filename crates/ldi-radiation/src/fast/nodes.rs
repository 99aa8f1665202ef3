//! The few numbers that describe a node to the inner loop, worked out for many nodes at once.

use ldi_simd::Vector;

use super::tables::THIN;
use crate::kernel::BINS_PER_WIDTH;

/// Nodes in a batch.
pub(super) const BATCH: usize = 128;

/// A node's share of one segment's Δτ in bin k of its window: (a + bk) T(k) + (c + dk) φ(k).
#[repr(C, align(64))]
pub(super) struct Share {
    pub a: [f32; BATCH],
    pub b: [f32; BATCH],
    pub c: [f32; BATCH],
    pub d: [f32; BATCH],
}

#[repr(C, align(64))]
pub(super) struct Nodes {
    /// ⌊u⌋, in bins.
    pub bin: [i32; BATCH],
    /// The previous node's bin less this one's.
    pub jump: [i32; BATCH],
    pub sub_bin: [i32; BATCH],
    /// From the middle of the sub-bin to u, in Doppler widths.
    pub distance: [f32; BATCH],
    /// Of the segment that ends here.
    pub arriving: Share,
    /// Of the segment that starts here.
    pub leaving: Share,
}

impl Default for Nodes {
    fn default() -> Self {
        let (floats, whole) = ([0.0; BATCH], [0; BATCH]);
        let share = || Share { a: floats, b: floats, c: floats, d: floats };
        Self {
            bin: whole,
            jump: whole,
            sub_bin: whole,
            distance: floats,
            arriving: share(),
            leaving: share(),
        }
    }
}

impl Nodes {
    /// Describes `count` nodes. The arrays start one row, of `rays` nodes, before the first.
    #[inline(always)]
    pub fn describe<V: Vector, const SUB_BINS: usize>(
        &mut self,
        opacity: &[f32],
        velocity: &[f32],
        rays: usize,
        count: usize,
        gentle: f32,
    ) {
        for node in (0..count.min(BATCH)).step_by(V::LANES) {
            let (own, u) = (V::load(&opacity[node + rays..]), V::load(&velocity[node + rays..]));
            let bin = u.floor();
            // A tiny negative u would round up to a whole bin.
            let fraction = (u - bin).min(V::splat(1.0 - f32::EPSILON));
            let scaled = fraction * V::splat(SUB_BINS as f32);
            let per_sub_bin = V::splat(1.0 / (SUB_BINS as f32 * BINS_PER_WIDTH as f32));
            bin.store_whole(&mut self.bin[node..]);
            (V::load(&velocity[node..]).floor() - bin).store_whole(&mut self.jump[node..]);
            scaled.store_whole(&mut self.sub_bin[node..]);
            ((scaled - scaled.floor() - V::splat(0.5)) * per_sub_bin)
                .store(&mut self.distance[node..]);
            for (share, neighbour) in
                [(&mut self.arriving, node), (&mut self.leaving, node + 2 * rays)]
            {
                let (d_opacity, du) =
                    (V::load(&opacity[neighbour..]) - own, V::load(&velocity[neighbour..]) - u);
                share.describe(
                    node,
                    own * V::splat(THIN),
                    d_opacity * V::splat(THIN),
                    du,
                    fraction,
                    gentle,
                );
            }
        }
    }
}

impl Share {
    /// With y = x − u, and the neighbour's opacity and u larger by δρ and δu, the share is
    /// (ρ + δρ y/δu) T/δu + δρ φ/(2δu²); on a gentle segment it is (ρ/2 + δρ/12 + ρ δu y/6) φ.
    /// Here `du` is in bins, and y = (k − fraction)/3.
    #[inline(always)]
    fn describe<V: Vector>(
        &mut self,
        node: usize,
        opacity: V,
        d_opacity: V,
        du: V,
        fraction: V,
        gentle: f32,
    ) {
        let bins = BINS_PER_WIDTH as f32;
        let (zero, gentle, size) = (V::splat(0.0), V::splat(gentle * bins), du.abs());
        let inverse = size.if_below(gentle, zero, V::splat(bins) / du);
        let curvature = d_opacity * inverse * inverse;
        let b = curvature * V::splat(1.0 / bins);
        let d = size.if_below(gentle, opacity * du * V::splat(1.0 / (6.0 * bins * bins)), zero);
        let trapezoid =
            d_opacity.mul_add(V::splat(1.0 / 12.0), opacity * V::splat(0.5)) - d * fraction;
        (opacity * inverse - b * fraction).store(&mut self.a[node..]);
        b.store(&mut self.b[node..]);
        size.if_below(gentle, trapezoid, curvature * V::splat(0.5)).store(&mut self.c[node..]);
        d.store(&mut self.d[node..]);
    }
}

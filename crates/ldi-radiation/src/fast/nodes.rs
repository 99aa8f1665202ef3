//! The few numbers that describe a node to the inner loops, worked out for many nodes at once.
//!
//! A node's share of one segment's Δτ, in bin k of its window, is (a + bk) T(k) + (c + dk) φ(k).

use ldi_simd::{Lanes, Vector};

use super::tables::THIN;
use super::workspace::Depths;
use crate::kernel::BINS_PER_WIDTH;

/// Nodes in a batch.
pub(super) const BATCH: usize = 128;

/// A straight line in k for each node.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Lines {
    pub constant: [f32; BATCH],
    slope: [f32; BATCH],
}

/// What both passes need.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Places {
    /// Where the node's window starts in `Depths::values`.
    pub window: [i32; BATCH],
    /// The previous node's bin less this one's.
    pub jump: [i32; BATCH],
    pub sub_bin: [i32; BATCH],
    /// From the middle of the sub-bin to u, in Doppler widths.
    pub distance: [f32; BATCH],
    /// a + bk of the segment that ends here.
    pub arriving: Lines,
}

/// What only the outward pass needs: c + dk of that segment, and both lines of the one that starts here.
pub(super) struct Shares {
    pub arriving_profile: Lines,
    pub leaving: Lines,
    pub leaving_profile: Lines,
}

impl Lines {
    const ZERO: Self = Self { constant: [0.0; BATCH], slope: [0.0; BATCH] };

    #[inline(always)]
    pub fn at<W: Lanes>(&self, node: usize, k: W) -> W {
        W::splat(self.slope[node]).mul_add(k, W::splat(self.constant[node]))
    }

    #[inline(always)]
    fn set<V: Vector>(&mut self, node: usize, [constant, slope]: [V; 2]) {
        constant.store(&mut self.constant[node..]);
        slope.store(&mut self.slope[node..]);
    }
}

impl Shares {
    pub const ZERO: Self =
        Self { arriving_profile: Lines::ZERO, leaving: Lines::ZERO, leaving_profile: Lines::ZERO };
}

impl Places {
    pub const ZERO: Self = Self {
        window: [0; BATCH],
        jump: [0; BATCH],
        sub_bin: [0; BATCH],
        distance: [0.0; BATCH],
        arriving: Lines::ZERO,
    };

    /// Describes `count` nodes, from an opacity and a velocity that start one row before the first,
    /// and the lengths of the segments that arrive at them.
    #[inline(always)]
    pub fn describe<V: Vector, const SUB_BINS: usize>(
        &mut self,
        shares: &mut Shares,
        (opacity, velocity, lengths): (&[f32], &[f32], Option<&[f32]>),
        depths: &Depths,
        count: usize,
        gentle: f32,
    ) {
        let (rays, thin) = (depths.rays, V::splat(THIN));
        for node in (0..count.min(BATCH)).step_by(V::LANES) {
            let (own, u) =
                (V::load(&opacity[node + rays..]) * thin, V::load(&velocity[node + rays..]));
            let bin = u.floor();
            // A tiny negative u would round up to a whole bin.
            let fraction = (u - bin).min(V::splat(1.0 - f32::EPSILON));
            let scaled = fraction * V::splat(SUB_BINS as f32);
            let per_sub_bin = V::splat(1.0 / (SUB_BINS as f32 * BINS_PER_WIDTH as f32));
            (bin + V::load(&depths.origins[node..])).store_whole(&mut self.window[node..]);
            (V::load(&velocity[node..]).floor() - bin).store_whole(&mut self.jump[node..]);
            scaled.store_whole(&mut self.sub_bin[node..]);
            ((scaled - scaled.floor() - V::splat(0.5)) * per_sub_bin)
                .store(&mut self.distance[node..]);
            for (neighbour, segment, of_tail, of_profile) in [
                (node, node, &mut self.arriving, &mut shares.arriving_profile),
                (node + 2 * rays, node + rays, &mut shares.leaving, &mut shares.leaving_profile),
            ] {
                let (mut own, mut d_opacity) = (own, V::load(&opacity[neighbour..]) * thin - own);
                if let Some(lengths) = lengths {
                    let length = V::load(&lengths[segment..]);
                    (own, d_opacity) = (own * length, d_opacity * length);
                }
                let [a, b, c, d] =
                    share(own, d_opacity, V::load(&velocity[neighbour..]) - u, fraction, gentle);
                of_tail.set(node, [a, b]);
                of_profile.set(node, [c, d]);
            }
        }
    }
}

/// With y = x − u, and the neighbour's opacity and u larger by δρ and δu, the share is
/// (ρ + δρ y/δu) T/δu + δρ φ/(2δu²); on a gentle segment it is (ρ/2 + δρ/12 + ρ δu y/6) φ.
/// Here `du` is in bins, and y = (k − fraction)/3.
#[inline(always)]
fn share<V: Vector>(opacity: V, d_opacity: V, du: V, fraction: V, gentle: f32) -> [V; 4] {
    let bins = BINS_PER_WIDTH as f32;
    let (zero, gentle, size) = (V::splat(0.0), V::splat(gentle * bins), du.abs());
    let inverse = size.if_below(gentle, zero, V::splat(bins) / du);
    let curvature = d_opacity * inverse * inverse;
    let b = curvature * V::splat(1.0 / bins);
    let d = size.if_below(gentle, opacity * du * V::splat(1.0 / (6.0 * bins * bins)), zero);
    let trapezoid = d_opacity.mul_add(V::splat(1.0 / 12.0), opacity * V::splat(0.5)) - d * fraction;
    [
        opacity * inverse - b * fraction,
        b,
        size.if_below(gentle, trapezoid, curvature * V::splat(0.5)),
        d,
    ]
}

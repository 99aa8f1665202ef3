//! Computes each node's window and its shares of the two adjacent segments, for a vector of nodes at once.

use ldi_simd::Vector;

use super::batch::{BATCH, Batch, Shares};
use super::depths::Depths;
use super::packed::BINS as PACKED_BINS;
use super::sums::THICKEST_NODE;
use super::tables::{ROW, SHAPES, Tables};
use crate::kernel::{Bundle, MOST_RAYS};

/// How many values a batch reads from each array: its own nodes, and one row on each side.
pub(super) const REACH: usize = BATCH + 2 * MOST_RAYS;

/// The gas at a batch's nodes. `opacity` and `velocity` begin one row before the batch.
pub(super) struct Nodes<'a> {
    opacity: &'a [f32; REACH],
    velocity: &'a [f32; REACH],
    /// The relative length of the segment that arrives at each of the batch's nodes.
    lengths: Option<&'a [f32]>,
    count: usize,
    /// Whether the batch holds the bundle's first row, and its last.
    ends: [bool; 2],
}

/// The position of a node's velocity u on the grid of frequency bins.
#[derive(Clone, Copy)]
pub(super) struct Place<V> {
    /// ⌊u⌋.
    pub bin: V,
    /// u − ⌊u⌋, in bins.
    fraction: V,
    /// The offset of u from the middle of its sub-bin, in Doppler widths.
    pub distance: V,
    /// Where the sub-bin's rows start in the tables.
    pub rows: V,
}

impl<V: Vector> Place<V> {
    /// Locates `u`, which is in units of bins. `bins` is the number of bins per Doppler width.
    #[inline(always)]
    pub fn of<const SUB_BINS: usize>(u: V, bins: f32) -> Self {
        let bin = u.floor();
        // For a tiny negative u, the fraction would round up to 1.
        let fraction = (u - bin).min(V::splat(1.0 - f32::EPSILON));
        let scaled = fraction * V::splat(SUB_BINS as f32);
        let sub_bin = scaled.floor();
        let distance =
            (scaled - sub_bin - V::splat(0.5)) * V::splat(1.0 / (SUB_BINS as f32 * bins));
        Self { bin, fraction, distance, rows: sub_bin * V::splat((SHAPES * ROW) as f32) }
    }
}

/// Returns `REACH` values of `field`, beginning one row before `first`. Near either end of the ray the
/// result is a padded copy, in which the end row is repeated.
#[inline(always)]
fn around<'a>(
    field: &'a [f32],
    first: usize,
    rays: usize,
    copy: &'a mut [f32; REACH],
) -> &'a [f32; REACH] {
    if let Some(inside) = first.checked_sub(rays).and_then(|start| field[start..].first_chunk()) {
        return inside;
    }
    let (own, last_row) = (&field[first..], &field[field.len() - rays..]);
    let mut rest = &mut copy[..];
    for part in [&field[first.saturating_sub(rays)..][..rays], own, last_row] {
        let part = &part[..part.len().min(rest.len())];
        rest.split_off_mut(..part.len()).unwrap_or_default().copy_from_slice(part);
    }
    rest.fill(last_row[0]);
    copy
}

impl<'a> Nodes<'a> {
    /// Selects at most `size` of the bundle's nodes, from `first` on. `edges` is scratch space for
    /// padding.
    #[inline(always)]
    pub fn new(
        bundle: &'a Bundle,
        first: usize,
        size: usize,
        edges: &'a mut [[f32; REACH]; 2],
    ) -> Self {
        let (rays, left, [one, other]) =
            (bundle.surface_velocity.len(), bundle.opacity.len() - first, edges);
        Self {
            opacity: around(bundle.opacity, first, rays, one),
            velocity: around(bundle.velocity, first, rays, other),
            lengths: bundle.lengths.map(|all| &all[first..]),
            count: size.min(left),
            ends: [first == 0, left <= size],
        }
    }

    /// Fills `batch` with the nodes' coefficients and table offsets, for windows of `width` bins.
    #[inline(always)]
    pub fn describe<V: Vector, const SUB_BINS: usize, const DEGREE: usize>(
        &self,
        batch: &mut Batch,
        depths: &Depths,
        width: usize,
        tables: &Tables<SUB_BINS, DEGREE>,
    ) {
        let (gentle, bins) = (tables.gentle, tables.bins_per_width);
        let Self { opacity, velocity, lengths, count, ends: [lowest, highest] } = *self;
        let (rays, zero, half) =
            (depths.rays.min(MOST_RAYS), V::splat(0.0), V::splat((width / 2) as f32));
        let (gentle, mut slowest) = (V::splat(gentle * bins), V::splat(f32::INFINITY));
        let (mut thickest, mut has_ramp) = (zero, [0; BATCH / 8]);
        for node in (0..BATCH).step_by(V::LANES).take(count.div_ceil(V::LANES)) {
            let (own, u) = (V::load(&opacity[node + rays..]), V::load(&velocity[node + rays..]));
            let place = Place::of::<SUB_BINS>(u, bins);
            let Place { bin, distance, .. } = place;
            (bin + V::load(&depths.origins[node..])).store_whole(&mut batch.window[node..]);
            distance.store(&mut batch.distance[node..]);
            slowest = slowest.min(u);

            // A gentle segment has no ramp.
            let before = V::load(&velocity[node..]);
            let jump = (before - u).abs().if_below(gentle, zero, before.floor() - bin) + half;
            let within = jump.max(zero).min(half + half);
            (within * V::splat(ROW as f32)).store_whole(&mut batch.between[node..]);
            (jump - within).store_whole(&mut batch.beyond[node..]);
            if width == PACKED_BINS {
                let bits = zero.bits_below((jump - within).abs()).to_le_bytes();
                has_ramp[node / 8..][..V::LANES / 8].copy_from_slice(&bits[..V::LANES / 8]);
            }

            for (neighbour, segment, shares) in [
                (node, node, &mut batch.arriving),
                (node + 2 * rays, node + rays, &mut batch.leaving),
            ] {
                let mut scale = V::load(&depths.units[node..]);
                if let Some(lengths) = lengths {
                    scale = scale * V::load(&lengths[segment..]);
                }
                let opacity = [own * scale, (V::load(&opacity[neighbour..]) - own) * scale];
                thickest = thickest.max(opacity[0] + opacity[1].abs());
                share(
                    shares,
                    node,
                    opacity,
                    V::load(&velocity[neighbour..]) - u,
                    place,
                    gentle,
                    bins,
                );
            }
        }
        batch.is_shadowed = slowest.bits_below(V::splat(depths.shadow_edge)) != 0;
        batch.is_thick = V::splat(THICKEST_NODE).bits_below(thickest) != 0;
        batch.has_ramp = u128::from_le_bytes(has_ramp);
        if lowest {
            batch.arriving.clear(0..rays);
        }
        if highest {
            batch.leaving.clear(count - rays..count);
        }
    }
}

/// Stores the coefficients of a node's share of one segment's optical depth.
///
/// Let y = x − u, and let the neighbour's opacity ρ and velocity u be larger by δρ and δu. The share is
/// (ρ + δρ y/δu) T/δu + δρ φ/(2δu²), where φ is the line profile and T the tail of its integral. On a
/// gentle segment the share is (ρ/2 + δρ/12 + ρ δu y/6) φ.
///
/// The tables hold T and φ for the middle of the sub-bin, so their Taylor series in `distance` are
/// folded into the coefficients. Here `du` is in bins, and y = (k − fraction)/`bins`.
#[inline(always)]
fn share<V: Vector>(
    shares: &mut Shares,
    node: usize,
    [opacity, d_opacity]: [V; 2],
    du: V,
    Place { fraction, distance, rows, .. }: Place<V>,
    gentle: V,
    bins: f32,
) {
    let (zero, half, size) = (V::splat(0.0), V::splat(0.5), du.abs());
    let inverse = size.if_below(gentle, zero, V::splat(bins) / du);
    let (level, curvature) = (opacity * inverse, d_opacity * inverse * inverse);
    let steep =
        level.negated_mul_add(distance, curvature * (distance * distance).mul_add(half, half));

    let trapezoid = d_opacity.mul_add(V::splat(1.0 / 12.0), opacity * half);
    let tilt = (opacity * du).mul_add(V::splat(1.0 / (6.0 * bins)), trapezoid * distance);
    let bend = tilt * (distance + distance);
    let tilted = bend.mul_add(distance, trapezoid.mul_add(distance, tilt));

    let (level, slope) =
        (size.if_below(gentle, tilted, level), size.if_below(gentle, bend, curvature));
    slope
        .negated_mul_add(fraction * V::splat(1.0 / bins), level)
        .store(&mut shares.constant[node..]);
    (slope * V::splat(8.0 / bins)).store(&mut shares.slope[node..]);
    size.if_below(gentle, tilt.negated_mul_add(distance, trapezoid), steep)
        .store(&mut shares.of_profile[node..]);
    size.if_below(gentle, rows + V::splat(ROW as f32), rows).store_whole(&mut shares.row[node..]);
}

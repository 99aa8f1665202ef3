//! Adds the part of a segment's ramp that lies outside the node's window. The ramp is the term of Δτ
//! that is linear in frequency, between the velocities of the segment's two ends. It is long at a
//! shock.

use ldi_simd::{Aligned, Vector};

use super::batch::Batch;
use super::sums::Sum;

/// The most bins that are added at once. Few shocks span more, so the loop's exit is well predicted.
pub(super) const LONGEST_STRETCH: usize = 32;

/// Blocks of 1, 0 and −1, from which masks are sliced: with 1 in the first n bins, or −1 in the last n.
static SIGNS: Aligned<[f32; 3 * LONGEST_STRETCH]> = Aligned(line(1.0, -1.0, LONGEST_STRETCH));
static STEPS: Aligned<[f32; LONGEST_STRETCH]> = Aligned(line(0.0, 0.125, 1));

/// Values that start at `first`, and change by `step` after every `run` of them.
const fn line<const N: usize>(first: f32, step: f32, run: usize) -> [f32; N] {
    let (mut values, mut place) = ([0.0; N], 0);
    while place < N {
        values[place] = first + step * (place / run) as f32;
        place += 1;
    }
    values
}

/// Adds the arriving segment's ramp to the bins that a window of `width` misses, `STRETCH` at a time.
#[inline(always)]
pub(super) fn add_ramp<V: Vector, A: Sum, const STRETCH: usize>(
    batch: &Batch,
    node: usize,
    width: usize,
    depths: &mut [f32],
) {
    let (stretch, half) = (STRETCH as i32, width as i32 / 2);
    let mut left = batch.beyond[node];
    if left == 0 {
        return;
    }
    // The loop starts at the window's edge and moves away, so it overlaps no pending store to the
    // window.
    let step = stretch * (left >> 31 | 1);
    let mut place = half - stretch / 2 + (half + stretch / 2) * (left >> 31 | 1);
    let origin = if left > 0 { LONGEST_STRETCH } else { 2 * LONGEST_STRETCH - STRETCH } as i32;
    loop {
        let count = left.clamp(-stretch, stretch);
        let signs = &SIGNS.0[(origin - count) as usize..][..STRETCH];
        let bins = &mut depths[(batch.window[node] + place) as u32 as usize..][..STRETCH];
        let slope = V::splat(batch.arriving.slope[node]);
        let steps = V::splat((place + 1 - half) as f32 / 8.0) + V::load(&STEPS.0);
        let mut ramp = slope.mul_add(steps, V::splat(batch.arriving.constant[node]));
        for lane in (0..STRETCH).step_by(V::LANES) {
            A::add(V::load(&bins[lane..]), ramp * V::load(&signs[lane..])).store(&mut bins[lane..]);
            ramp = ramp + slope * V::splat(V::LANES as f32 / 8.0);
        }
        (left, place) = (left - count, place + step);
        if left == 0 {
            return;
        }
    }
}

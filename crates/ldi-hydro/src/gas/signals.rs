//! How fast hot gas converges on each cell, and the limit that this and the sound speed put on the time
//! step.

use std::ops::Range;

use crate::slab::{RIDING_REACH, Slab, State};

/// Some rows of a slab whose first ghost row at each end has the present v_r.
pub(super) struct Patch<'a> {
    pub slab: &'a Slab,
    pub rows: Range<usize>,
    pub velocity: &'a [Vec<f32>; 3],
}

impl<'a> Patch<'a> {
    pub fn of(slab: &'a Slab, rows: Range<usize>, state: &'a State) -> Self {
        Self { slab, rows, velocity: &state.velocity }
    }

    fn own(&self, axis: usize) -> &'a [f32] {
        &self.velocity[axis][self.slab.cells(self.rows.clone())]
    }

    /// v_r in the cells below and above.
    fn radial_neighbours(&self) -> (&'a [f32], &'a [f32]) {
        let (cells, row) = (self.slab.cells(self.rows.clone()), self.slab.row_len());
        let v_r = &self.velocity[0];
        (&v_r[cells.start - row..][..cells.len()], &v_r[cells.start + row..][..cells.len()])
    }

    /// The velocity of the cell before less that of the cell after, summed over the axes.
    #[inline(always)]
    pub fn find_closing(&self, closing: &mut [f32]) {
        let (below, above) = self.radial_neighbours();
        for ((closing, below), above) in closing.iter_mut().zip(below).zip(above) {
            *closing = below - above;
        }
        let [_, n_y, n_z] = self.slab.shape;
        for (axis, stride, period) in [(1, n_z, n_y * n_z), (2, 1, n_z)] {
            if period == stride {
                continue;
            }
            let last = period - stride;
            for (sums, v) in closing.chunks_mut(period).zip(self.own(axis).chunks(period)) {
                add_difference(&mut sums[..stride], &v[last..], &v[stride..]);
                add_difference(&mut sums[stride..last], v, &v[2 * stride..]);
                add_difference(&mut sums[last..], &v[last - stride..], v);
            }
        }
    }

    /// The most cells that a signal crosses in a unit of time. `sound` is overwritten.
    ///
    /// On the riding grid the mean flow is no limit, but a shock must not cross a cell of the gas.
    #[inline(always)]
    pub fn signal_rate(&self, sound: &mut [f32], widths: &[f32], box_speed: f32) -> f32 {
        // The bits of floats that are not negative sort as the floats do, with NaN last.
        let mut rate = 0;
        for (axis, grid_speed) in [(1, box_speed), (2, 0.0)] {
            if self.slab.shape[axis] > 1 {
                for (v, sound) in self.own(axis).iter().zip(&*sound) {
                    rate = rate.max(((v - grid_speed).abs() + sound).abs().to_bits());
                }
            }
        }
        let (speeds, (below, above)) = (sound, self.radial_neighbours());
        if self.slab.riding {
            let gas = self.own(0).iter().zip(below.iter().zip(above));
            for (speed, (&v, (below, above))) in speeds.iter_mut().zip(gas) {
                let inward = greater(greater(below - above, -v), 0.0);
                *speed = greater((v + *speed) / RIDING_REACH as f32, inward + *speed);
            }
        } else {
            for (speed, v) in speeds.iter_mut().zip(self.own(0)) {
                *speed += v.abs();
            }
        }
        if self.slab.row_len() == 1 && !widths.is_empty() {
            for (speed, width) in speeds.iter().zip(widths) {
                rate = rate.max((speed / width).abs().to_bits());
            }
            return f32::from_bits(rate);
        }
        let alike = if widths.is_empty() { speeds.len() } else { self.slab.row_len() };
        for (row, speeds) in speeds.chunks(alike).enumerate() {
            let mut fastest = 0;
            for speed in speeds {
                fastest = fastest.max(speed.abs().to_bits());
            }
            rate = rate.max((f32::from_bits(fastest) / widths.get(row).unwrap_or(&1.0)).to_bits());
        }
        f32::from_bits(rate)
    }
}

/// NaN if `other` is.
#[inline(always)]
fn greater(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

#[inline(always)]
fn add_difference(sums: &mut [f32], before: &[f32], after: &[f32]) {
    for ((sum, before), after) in sums.iter_mut().zip(before).zip(after) {
        *sum += before - after;
    }
}

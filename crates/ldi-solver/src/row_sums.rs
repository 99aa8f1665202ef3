//! Sums the moments over each row of cells, eight rows at a time.

use ldi_model::Moment;
use ldi_simd::{Octet, Simd, Vectorized};

use crate::units::Units;

const MOMENTS: usize = Moment::ALL.len();
/// Rows in a block, and cells that are summed side by side.
pub(crate) const LANES: usize = 8;
/// Sums in f32 run over no more cells than this.
const RUN: usize = 1024;

/// The integrals of `LANES` rows, on (moment, row), in the order of `Moment::ALL`.
pub(crate) type Block = [[f64; LANES]; MOMENTS];

pub(crate) struct AddRows<'a> {
    /// Density and velocity from the first block on. The last is empty below 3D.
    pub fields: [&'a [f32]; 4],
    pub row_len: usize,
    pub units: &'a Units,
    pub density_units: &'a [[f64; LANES]],
    pub dt_s: f64,
    pub blocks: &'a mut [Block],
}

impl Vectorized for AddRows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        match self.fields[3].is_empty() {
            true => self.add::<S::Octet, false>(),
            false => self.add::<S::Octet, true>(),
        }
    }
}

impl AddRows<'_> {
    #[inline(always)]
    fn add<O: Octet, const HAS_Z: bool>(self) {
        let Self { fields, row_len, units, density_units, dt_s, blocks } = self;
        let weights = [dt_s / row_len as f64, units.speed];
        // Lanes beyond the end of a row hold zeros, which must not count as floored.
        let floor = [O::splat(0.5 * units.density_floor), O::splat(units.density_floor.next_up())];
        let blocks = blocks.iter_mut().zip(density_units).zip((0..).step_by(LANES * row_len));
        if row_len == 1 {
            for ((block, rho), first) in blocks {
                let terms = terms::<O, HAS_Z>(fields, first, fields[0].len() - first, floor);
                accumulate::<O, HAS_Z>(block, terms, rho, weights);
            }
            return;
        }
        let mut partial = [[0.0; LANES * LANES]; MOMENTS];
        for ((block, rho), first) in blocks {
            let rows = LANES.min((fields[0].len() - first) / row_len);
            for start in (0..row_len).step_by(RUN) {
                for row in 0..LANES {
                    let cells = start..if row < rows { row_len.min(start + RUN) } else { start };
                    let mut totals = [O::splat(0.0); MOMENTS];
                    for cell in cells.clone().step_by(LANES) {
                        let at = first + row * row_len + cell;
                        let terms = terms::<O, HAS_Z>(fields, at, cells.end - cell, floor);
                        for moment in 0..MOMENTS {
                            totals[moment] = totals[moment] + terms[moment];
                        }
                    }
                    for moment in 0..MOMENTS {
                        totals[moment].store(&mut partial[moment][LANES * row..]);
                    }
                }
                let mut sums = [O::splat(0.0); MOMENTS];
                for moment in 0..MOMENTS {
                    sums[moment] = O::totals(&partial[moment]);
                }
                accumulate::<O, HAS_Z>(block, sums, rho, weights);
            }
        }
    }
}

/// Adds eight rows' sums to their integrals. `rho` and `a` are the units of density and speed.
#[inline(always)]
fn accumulate<O: Octet, const HAS_Z: bool>(
    block: &mut Block,
    sums: [O; MOMENTS],
    rho: &[f64; LANES],
    [weight, a]: [f64; 2],
) {
    // Written out, since the compiler vectorises these but not a loop over them.
    add(&mut block[0], sums[0], |row| weight * rho[row]);
    add(&mut block[1], sums[1], |row| weight * (rho[row] * rho[row]));
    add(&mut block[2], sums[2], |row| weight * (rho[row] * a));
    add(&mut block[3], sums[3], |_| weight * a);
    add(&mut block[4], sums[4], |_| weight * (a * a));
    add(&mut block[5], sums[5], |_| weight * a);
    add(&mut block[6], sums[6], |_| weight * (a * a));
    if HAS_Z {
        add(&mut block[7], sums[7], |_| weight * a);
        add(&mut block[8], sums[8], |_| weight * (a * a));
    }
    add(&mut block[9], sums[9], |_| weight);
}

#[inline(always)]
fn add<O: Octet>(integrals: &mut [f64; LANES], sums: O, factor: impl Fn(usize) -> f64) {
    let (mut lanes, mut updated) = ([0.0; LANES], *integrals);
    sums.store(&mut lanes);
    for row in 0..LANES {
        updated[row] += factor(row) * f64::from(lanes[row]);
    }
    *integrals = updated;
}

/// The moments of eight cells from `at` on, of which only `count` are wanted.
#[inline(always)]
fn terms<O: Octet, const HAS_Z: bool>(
    fields: [&[f32]; 4],
    at: usize,
    count: usize,
    [none, floor]: [O; 2],
) -> [O; MOMENTS] {
    let zero = O::splat(0.0);
    let (rho, u, v) = (
        load::<O>(fields[0], at, count),
        load::<O>(fields[1], at, count),
        load::<O>(fields[2], at, count),
    );
    let w = if HAS_Z { load::<O>(fields[3], at, count) } else { zero };
    let floored = none.if_below(rho, rho.if_below(floor, O::splat(1.0), zero), zero);
    [rho, rho * rho, rho * u, u, u * u, v, v * v, w, w * w, floored]
}

#[inline(always)]
fn load<O: Octet>(field: &[f32], at: usize, count: usize) -> O {
    const LANE: [f32; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
    if count >= LANES {
        O::load(&field[at..])
    } else if at + LANES <= field.len() {
        O::load(&LANE).if_below(O::splat(count as f32), O::load(&field[at..]), O::splat(0.0))
    } else {
        let mut last = [0.0; LANES];
        last[..count].copy_from_slice(&field[at..at + count]);
        O::load(&last)
    }
}

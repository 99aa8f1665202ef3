//! Adds each step's share to the time integrals of every row's moments.
//!
//! A row is summed by one task in a fixed order, so no thread or rank count changes a bit.

use ldi_hydro::Hydro;
use ldi_model::{Exchange, Moment, TimeIntegrals};
use ldi_simd::{InstructionSet, Octet, Simd, Vectorized};
use rayon::prelude::*;

use crate::units::Units;

const MOMENTS: usize = Moment::ALL.len();
/// Rows in a block, and cells that are summed side by side.
const LANES: usize = 8;
/// Sums in f32 run over no more cells than this.
const RUN: usize = 1024;

/// The integrals of `LANES` rows, on (moment, row), in the order of `Moment::ALL`.
type Block = [[f64; LANES]; MOMENTS];

pub(crate) struct MomentSums {
    since_s: f64,
    blocks: Vec<Block>,
    /// The unit of density in each block's rows.
    density_units: Vec<[f64; LANES]>,
}

impl MomentSums {
    pub fn new(hydro: &Hydro, units: &Units, since_s: f64) -> Self {
        let of_block = |units: &[f64]| std::array::from_fn(|row| *units.get(row).unwrap_or(&0.0));
        let density_units: Vec<_> =
            units.density[hydro.slab().rows.clone()].chunks(LANES).map(of_block).collect();
        Self { since_s, blocks: vec![Block::default(); density_units.len()], density_units }
    }

    /// Adds the present state, as if it held for `dt_s`.
    pub fn add(
        &mut self,
        hydro: &mut Hydro,
        units: &Units,
        dt_s: f64,
        instructions: InstructionSet,
    ) {
        let row_len = hydro.slab().row_len();
        let (density, [v_r, v_y, v_z], _) = hydro.split();
        let per_task = (1 << 14) / (LANES * row_len) + 1;
        let tasks =
            self.blocks.par_chunks_mut(per_task).zip(self.density_units.par_chunks(per_task));
        tasks.enumerate().for_each(|(task, (blocks, density_units))| {
            let first = task * per_task * LANES * row_len;
            let fields =
                [density, v_r, v_y, v_z].map(|field| field.get(first..).unwrap_or_default());
            instructions.run(AddRows { fields, row_len, units, density_units, dt_s, blocks });
        });
    }

    /// Of the whole grid. Collective.
    pub fn gather(&self, hydro: &Hydro, exchange: &dyn Exchange) -> TimeIntegrals {
        let slab = hydro.slab();
        let mut integrals = TimeIntegrals::zeros(slab.shape[0], self.since_s);
        for (index, &moment) in Moment::ALL.iter().enumerate() {
            let own = integrals.of_mut(moment)[slab.rows.clone()].iter_mut();
            own.zip(self.blocks.iter().flat_map(|block| block[index]))
                .for_each(|(to, sum)| *to = sum);
            exchange.sum(integrals.of_mut(moment));
        }
        integrals
    }

    pub fn set(&mut self, hydro: &Hydro, integrals: &TimeIntegrals) {
        assert_eq!(integrals.rows(), hydro.slab().shape[0], "the integrals are of another grid");
        self.since_s = integrals.since_s;
        for (index, &moment) in Moment::ALL.iter().enumerate() {
            let own = &integrals.of(moment)[hydro.slab().rows.clone()];
            let sums = self.blocks.iter_mut().flat_map(|block| &mut block[index]);
            sums.zip(own).for_each(|(sum, &from)| *sum = from);
        }
    }
}

struct AddRows<'a> {
    /// Density and velocity from the first block on. The last is empty below 3D.
    fields: [&'a [f32]; 4],
    row_len: usize,
    units: &'a Units,
    density_units: &'a [[f64; LANES]],
    dt_s: f64,
    blocks: &'a mut [Block],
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
        let (weight, a) = (dt_s / row_len as f64, units.speed);
        // Lanes beyond the end of a row hold zeros, which must not count as floored.
        let floor = [O::splat(0.5 * units.density_floor), O::splat(units.density_floor.next_up())];
        for (index, (block, rho)) in blocks.iter_mut().zip(density_units).enumerate() {
            let first = index * LANES * row_len;
            for start in (0..row_len).step_by(RUN) {
                let mut sums = [[0.0; LANES]; MOMENTS];
                if row_len == 1 {
                    let terms = terms::<O, HAS_Z>(fields, first, fields[0].len() - first, floor);
                    for (term, sums) in terms.into_iter().zip(&mut sums) {
                        term.store(sums);
                    }
                } else {
                    let mut partial = [[0.0; LANES * LANES]; MOMENTS];
                    for row in 0..LANES.min((fields[0].len() - first) / row_len) {
                        let cells = start..row_len.min(start + RUN);
                        let mut totals = [O::splat(0.0); MOMENTS];
                        for cell in cells.clone().step_by(LANES) {
                            let at = first + row * row_len + cell;
                            let terms = terms::<O, HAS_Z>(fields, at, cells.end - cell, floor);
                            for moment in 0..MOMENTS {
                                totals[moment] = totals[moment] + terms[moment];
                            }
                        }
                        for (total, partial) in totals.into_iter().zip(&mut partial) {
                            total.store(&mut partial[LANES * row..]);
                        }
                    }
                    for (partial, sums) in partial.iter().zip(&mut sums) {
                        O::totals(partial).store(sums);
                    }
                }
                for moment in (0..MOMENTS).filter(|moment| HAS_Z || !(7..9).contains(moment)) {
                    for row in 0..LANES {
                        let rho = rho[row];
                        let unit =
                            [rho, rho * rho, rho * a, a, a * a, a, a * a, a, a * a, 1.0][moment];
                        block[moment][row] += weight * unit * f64::from(sums[moment][row]);
                    }
                }
            }
        }
    }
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

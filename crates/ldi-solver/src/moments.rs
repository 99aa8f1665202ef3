//! Adds each step's share to the time integrals of every row's moments.
//!
//! Each row is summed by one task in a fixed order, so the result is bit for bit the same for any
//! number of threads or ranks.

use ldi_hydro::Hydro;
use ldi_model::{Exchange, Moment, TimeIntegrals};
use ldi_simd::InstructionSet;
use rayon::prelude::*;

use crate::row_sums::{AddRows, Block, LANES};
use crate::units::Units;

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

    /// The integrals of the whole grid. Collective.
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

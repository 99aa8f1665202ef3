//! Hot gas has no spectral lines, so only the cold part of a cell absorbs light and feels the line
//! force.

use ldi_hydro::Hydro;
use ldi_model::{Exchange, Plasma};
use ldi_radiation::{GasView, LineForce};
use ldi_simd::{InstructionSet, Simd, Vectorized};
use rayon::prelude::*;

/// Cells in a thread's share of a pass.
const TASK_CELLS: usize = 1 << 13;

pub(crate) struct ColdGas {
    plasma: Plasma,
    density: Vec<f32>,
}

impl ColdGas {
    pub fn new(plasma: Plasma, cells: usize) -> Self {
        Self { plasma, density: vec![0.0; cells] }
    }

    /// Collective.
    pub fn compute_force(
        &mut self,
        force: &mut LineForce,
        hydro: &mut Hydro,
        instructions: InstructionSet,
        exchange: &dyn Exchange,
    ) {
        let (state, first) = (hydro.state(), hydro.slab().interior().start);
        self.density.par_chunks_mut(TASK_CELLS).enumerate().for_each(|(task, cold)| {
            let gas = [&state.density, &state.heat[0], &state.heat[1]]
                .map(|field| &field[first + task * TASK_CELLS..]);
            instructions.run(FindCold { plasma: &self.plasma, gas, cold });
        });
        let (density, velocity, mut gamma) = hydro.split();
        let view = GasView { density: &self.density, velocity };
        force.compute(&view, gamma.each_mut().map(|gamma| &mut **gamma), exchange);
        for gamma in gamma {
            gamma.par_chunks_mut(TASK_CELLS).enumerate().for_each(|(task, gamma)| {
                let [cold, whole] = [&self.density, density].map(|d| &d[task * TASK_CELLS..]);
                instructions.run(Dilute { gamma, cold, whole });
            });
        }
    }
}

struct FindCold<'a> {
    plasma: &'a Plasma,
    gas: [&'a [f32]; 3],
    cold: &'a mut [f32],
}

impl Vectorized for FindCold<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let (cold_density, [density, heat, peak]) = (self.plasma.cold_density(), self.gas);
        for (((cold, &density), &heat), &peak) in
            self.cold.iter_mut().zip(density).zip(heat).zip(peak)
        {
            *cold = cold_density(density, heat, peak);
        }
    }
}

struct Dilute<'a> {
    gamma: &'a mut [f32],
    cold: &'a [f32],
    whole: &'a [f32],
}

impl Vectorized for Dilute<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        for ((gamma, cold), whole) in self.gamma.iter_mut().zip(self.cold).zip(self.whole) {
            *gamma *= cold / whole;
        }
    }
}

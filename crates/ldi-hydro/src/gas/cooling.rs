//! Cools the hot part of each cell after a step, and counts the energy by row and temperature.

use ldi_model::Exchange;
use ldi_simd::{Simd, Vectorized};
use rayon::prelude::*;

use super::curve::{CoolingCurve, position};
use super::row_sums::add_rows;
use super::signals::Patch;
use super::{COLDEST, HOTTEST};
use crate::boundary::{Halo, continue_outward};
use crate::setup::Setup;
use crate::slab::{Slab, State};

/// Gas that closes in faster than this is inside a shock. It has not yet reached its temperature,
/// and does not cool. With twice this, the X-rays depend on the step.
const SHOCK: f32 = 1.5;
const CELLS_PER_TASK: usize = 2048;
const CELLS_PER_SUM: usize = 1 << 14;

/// The hot part of a cell has the density Dθ/θw, and dθw/dt is −Λ(θw) times that and its row's rate.
#[derive(Clone, Debug)]
pub struct Cooling {
    pub curve: CoolingCurve,
    /// For each row of the whole grid.
    pub rates: Vec<f32>,
    /// Likewise: what a unit of heat in one of its cells counts for.
    pub weights: Vec<f64>,
    /// The θ between each bin of temperature and the next, rising. There is at least one.
    pub bin_edges: Vec<f64>,
}

pub(crate) struct Radiator {
    cooling: Cooling,
    /// The θ − 1 at which each bin begins.
    floors: Vec<f32>,
    /// The highest bin that each segment of the curve reaches into.
    bins: Vec<u8>,
    /// A θ − 1 within the first bin, and the least Λ below it.
    tepid: f32,
    slowest: f32,
    /// What each of the slab's rows has radiated in the first bin, and on (row, bin) in the others.
    coolest: Vec<f64>,
    hotter: Vec<f64>,
    /// The work that Γ has done in each of the slab's rows.
    pub work: Vec<f64>,
    halo: Halo,
}

impl Radiator {
    pub fn new(cooling: Cooling, setup: &Setup, exchange: &dyn Exchange) -> Self {
        let edges = cooling.bin_edges.iter().map(|&edge| (edge - 1.0).max(0.0) as f32);
        let floors: Vec<f32> = [0.0].into_iter().chain(edges).collect();
        let bins = (0..=position(HOTTEST))
            .map(|segment| (floors.partition_point(|&floor| position(floor) <= segment) - 1) as u8)
            .collect();
        let (rows, tepid) = (setup.slab.rows.len(), floors[1].min(1.0));
        Self {
            tepid,
            slowest: cooling.curve.least_below(tepid),
            coolest: vec![0.0; rows],
            work: vec![0.0; rows],
            hotter: vec![0.0; rows * cooling.bin_edges.len()],
            halo: Halo::new(&setup.slab, 1, exchange),
            cooling,
            floors,
            bins,
        }
    }

    /// The radiated energy, indexed by (row of the slab, temperature bin).
    pub fn radiated(&self) -> Vec<f64> {
        let rows = self.coolest.iter().zip(self.hotter.chunks(self.floors.len() - 1));
        rows.flat_map(|(coolest, hotter)| [coolest].into_iter().chain(hotter)).copied().collect()
    }

    pub fn set_radiated(&mut self, radiated: &[f64]) {
        let rows = || radiated.chunks(self.floors.len());
        self.coolest = rows().map(|row| row[0]).collect();
        self.hotter = rows().flat_map(|row| &row[1..]).copied().collect();
    }

    /// Adds each row's work to its total. `cells` holds the work in the slab's own cells.
    pub fn add_work(&mut self, cells: &[f32], slab: &Slab) {
        let (rows, row_len) = (CELLS_PER_SUM.div_ceil(slab.row_len()), slab.row_len());
        let weights = self.cooling.weights[slab.rows.clone()].par_chunks(rows);
        let tasks = (self.work.par_chunks_mut(rows), weights, cells.par_chunks(rows * row_len));
        tasks.into_par_iter().for_each(|(totals, weights, cells)| add_rows(totals, weights, cells));
    }

    /// Cools for `dt`, which may be 0, and returns the signal rate of the result. `scratch` is
    /// overwritten. Collective.
    pub fn cool(
        &mut self,
        dt: f32,
        (setup, widths): (&Setup, &[f32]),
        (state, scratch): (&mut State, &mut State),
        exchange: &dyn Exchange,
    ) -> f32 {
        let slab = &setup.slab;
        self.halo.trade(slab, &mut [&mut state.velocity[0]], exchange);
        continue_outward(slab, &mut state.velocity[0]);

        let [mut coolest, mut hotter] = [&mut self.coolest, &mut self.hotter].map(std::mem::take);
        let [mut heat, mut peak] = std::mem::take(&mut state.heat);
        let rows = CELLS_PER_TASK.div_ceil(slab.row_len());
        let [heats, peaks, scratch, spare] =
            [&mut heat, &mut peak, &mut scratch.density, &mut scratch.heat[0]]
                .map(|field| field[slab.interior()].par_chunks_mut(rows * slab.row_len()));
        let sums =
            (coolest.par_chunks_mut(rows), hotter.par_chunks_mut(rows * (self.floors.len() - 1)));
        let tasks = (heats, peaks, scratch, spare, sums.0, sums.1).into_par_iter();
        let rates =
            tasks.enumerate().map(|(task, (heat, peak, scratch, spare, coolest, hotter))| {
                let first = slab.rows.start + task * rows;
                let rows = first..slab.rows.end.min(first + rows);
                let task = Task {
                    radiator: self,
                    dt,
                    box_speed: setup.box_speed as f32,
                    widths: slab.of_rows(widths, &rows),
                    density: &state.density[slab.cells(rows.clone())],
                    patch: Patch::of(slab, rows, state),
                    heat,
                    peak,
                    scratch,
                    spare,
                    coolest,
                    hotter,
                };
                setup.instructions.run(task).to_bits()
            });
        let rate = f32::from_bits(rates.max().unwrap_or(0));
        (self.coolest, self.hotter, state.heat) = (coolest, hotter, [heat, peak]);
        rate
    }

    /// Adds the fall from one θ − 1 to another to the bins that it passes through.
    #[inline(always)]
    fn count(&self, (coolest, hotter): (&mut f64, &mut [f64]), mass: f64, mut from: f32, to: f32) {
        let mut bin = usize::from(self.bins[position(from)]);
        while to < self.floors[bin] {
            if from > self.floors[bin] {
                hotter[bin - 1] += mass * f64::from(from - self.floors[bin]);
                from = self.floors[bin];
            }
            bin -= 1;
        }
        *(if bin == 0 { coolest } else { &mut hotter[bin - 1] }) += mass * f64::from(from - to);
    }
}

struct Task<'a> {
    radiator: &'a Radiator,
    dt: f32,
    box_speed: f32,
    widths: &'a [f32],
    patch: Patch<'a>,
    density: &'a [f32],
    heat: &'a mut [f32],
    peak: &'a mut [f32],
    scratch: &'a mut [f32],
    spare: &'a mut [f32],
    coolest: &'a mut [f64],
    hotter: &'a mut [f64],
}

impl Vectorized for Task<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<S: Simd>(mut self) -> f32 {
        if self.dt > 0.0 {
            self.patch.find_closing(self.scratch);
            self.quench();
            self.radiate();
        }
        for ((sound, heat), density) in self.scratch.iter_mut().zip(&*self.heat).zip(self.density) {
            *sound = (5.0 / 3.0 * (1.0 + heat / density)).sqrt();
        }
        self.patch.signal_rate(self.scratch, self.widths, self.box_speed)
    }
}

impl Task<'_> {
    /// Most cells that have any heat have only a trace, and lose it within the step. That is done
    /// here, many at a time. It replaces the closing speed by the τ of each cell that is left, or by 0.
    #[inline(always)]
    fn quench(&mut self) {
        let Radiator { cooling: Cooling { rates, weights, .. }, tepid, slowest, .. } =
            self.radiator;
        let (rows, row_len) = (self.patch.rows.clone(), self.patch.slab.row_len());
        let (rates, weights) = (&rates[rows.clone()], &weights[rows]);
        // Each cell's rate, and then the heat that it loses.
        let slots = &mut *self.spare;
        if row_len == 1 {
            slots.copy_from_slice(rates);
        } else {
            slots.chunks_mut(row_len).zip(rates).for_each(|(row, &rate)| row.fill(rate));
        }
        let (dt, tepid, slowest) = (self.dt, *tepid, *slowest);
        let gas = self.heat.iter_mut().zip(self.peak.iter_mut()).zip(self.density);
        for ((closing, slot), ((heat, peak), &density)) in
            self.scratch.iter_mut().zip(&mut *slots).zip(gas)
        {
            let tau = dt * *slot * (density + *heat) / (1.0 + *peak);
            let tau = if *closing > SHOCK { 0.0 } else { tau };
            let is_gone = (*heat < COLDEST * density) | ((*peak < tepid) & (*peak < tau * slowest));
            *closing = if is_gone { 0.0 } else { tau };
            *slot = if is_gone { *heat } else { 0.0 };
            *heat = if is_gone { 0.0 } else { *heat };
            *peak = if is_gone { 0.0 } else { *peak };
        }
        add_rows(self.coolest, weights, slots);
    }

    #[inline(always)]
    fn radiate(&mut self) {
        let (radiator, row_len) = (self.radiator, self.patch.slab.row_len() as u32);
        let Cooling { curve, weights, .. } = &radiator.cooling;
        let (weights, bins) = (&weights[self.patch.rows.clone()], radiator.floors.len() - 1);
        for (taus, first) in self.scratch.chunks(32).zip((0..).step_by(32)) {
            let mut left = 0_u32;
            for (lane, &tau) in taus.iter().enumerate() {
                left |= u32::from(tau > 0.0) << lane;
            }
            while left != 0 {
                let cell = first + left.trailing_zeros();
                let (cell, row) = (cell as usize, (cell / row_len) as usize);
                left &= left - 1;
                let (before, least) = (self.peak[cell], COLDEST * self.density[cell]);
                let (after, mass) =
                    (curve.cool(before, self.scratch[cell]), self.heat[cell] / before);
                let after = if mass * after < least { 0.0 } else { after };
                (self.peak[cell], self.heat[cell]) = (after, mass * after);
                let sums = (&mut self.coolest[row], &mut self.hotter[row * bins..]);
                radiator.count(sums, weights[row] * f64::from(mass), before, after);
            }
        }
    }
}

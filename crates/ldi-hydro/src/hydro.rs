//! The gas of one slab, and its step: a sweep along each axis, shared among threads.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use ldi_model::Exchange;
use ldi_simd::{InstructionSet, RowBlocks};

use crate::boundary::{Base, Halo, continue_outward, impose_base};
use crate::lagrange::Motion;
use crate::slab::{GHOST_ROWS, Gas, Slab};
use crate::survey::Survey;
use crate::sweep::{Sweep, Task};
use crate::tile::Tile;

thread_local! {
    static TILE: RefCell<Box<Tile>> = RefCell::new(Tile::new());
}

#[derive(Clone, Debug)]
pub struct Setup {
    pub slab: Slab,
    /// The radius of the grid's first row; infinite for a plane box without gravity.
    pub first_radius: f64,
    /// GM, so that the gravity is this over r².
    pub gravity: f64,
    pub density_floor: f64,
    pub instructions: InstructionSet,
}

/// The mass, as a sum of densities, that passed the ends of the grid within this slab.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crossing {
    /// Upward through the base.
    pub entered: f64,
    /// Upward through the top.
    pub left: f64,
}

pub struct Hydro {
    setup: Setup,
    gas: Gas,
    /// Sweeps write here and then swap, so that no task sees another's result.
    next: Gas,
    push: [Vec<f32>; 3],
    /// For each row, ghosts included.
    inverse_radius: Vec<f32>,
    halo: Halo,
    top_speed_squared: Option<f32>,
    ghost_time: Duration,
}

impl Hydro {
    pub fn new(setup: Setup, exchange: &dyn Exchange) -> Self {
        let slab = &setup.slab;
        let inverse_radius = (slab.rows.start..slab.rows.end + 2 * GHOST_ROWS)
            // Ghosts beyond the grid feel the edge cell's acceleration.
            .map(|place| place.saturating_sub(GHOST_ROWS).min(slab.shape[0] - 1))
            .map(|row| (setup.first_radius + row as f64).recip() as f32)
            .collect();
        let (gas, next, push) = (Gas::zeros(slab), Gas::zeros(slab), slab.zero_vector());
        let halo = Halo::new(slab, exchange);
        Self {
            setup,
            gas,
            next,
            push,
            inverse_radius,
            halo,
            top_speed_squared: None,
            ghost_time: Duration::ZERO,
        }
    }

    pub fn slab(&self) -> &Slab {
        &self.setup.slab
    }

    pub fn gas(&self) -> &Gas {
        &self.gas
    }

    pub fn gas_mut(&mut self) -> &mut Gas {
        self.top_speed_squared = None;
        &mut self.gas
    }

    /// The slab's own cells: density, velocity, and the push that the next step will apply.
    pub fn split(&mut self) -> (&[f32], [&[f32]; 3], [&mut [f32]; 3]) {
        let cells = self.setup.slab.interior();
        let velocity =
            self.gas.velocity.each_ref().map(|v| v.get(cells.clone()).unwrap_or_default());
        let push = self.push.each_mut().map(|push| push.get_mut(cells.clone()).unwrap_or_default());
        (&self.gas.density[cells], velocity, push)
    }

    /// How long the last step took to fill the ghost rows, which one thread does alone.
    pub fn ghost_time(&self) -> Duration {
        self.ghost_time
    }

    /// The largest speed in the slab; infinite if any value is not finite.
    pub fn top_speed(&mut self) -> f64 {
        let squared = self.top_speed_squared.unwrap_or_else(|| {
            let instructions = self.setup.instructions;
            let (density, [v_r, v_y, v_z], _) = self.split();
            instructions.run(Survey([density, v_r, v_y, v_z]))
        });
        self.top_speed_squared = Some(squared);
        f64::from(squared).sqrt()
    }

    /// The first cell, counted over the whole grid, that is not finite or reaches `speed`.
    pub fn first_unsound_cell(&mut self, speed: f64) -> Option<usize> {
        let origin = self.slab().rows.start * self.slab().row_len();
        let (density, velocity, _) = self.split();
        let sound = |cell: usize| {
            let squared: f64 =
                velocity.iter().filter_map(|v| v.get(cell)).map(|&v| f64::from(v).powi(2)).sum();
            density[cell].is_finite() && squared < speed * speed
        };
        (0..density.len()).find(|&cell| !sound(cell)).map(|cell| origin + cell)
    }

    /// Advances by `dt`. Alternate `radial_first` to keep the splitting second order.
    pub fn step(
        &mut self,
        dt: f64,
        radial_first: bool,
        base: Base,
        exchange: &dyn Exchange,
    ) -> Crossing {
        let components = self.setup.slab.components();
        let mut crossing = Crossing::default();
        for turn in 0..components {
            let axis = if radial_first { turn } else { components - 1 - turn };
            let motion =
                Motion { dt: dt as f32, gravity: self.setup.gravity as f32, radial: axis == 0 };
            let last = turn + 1 == components;
            if axis == 0 {
                let started = Instant::now();
                self.fill_ghosts(base, exchange);
                self.ghost_time = started.elapsed();
                crossing = self.sweep(axis, motion, last);
            } else if self.setup.slab.shape[axis] > 1 {
                self.sweep(axis, motion, last);
            } else {
                self.kick(axis, motion);
            }
        }
        crossing
    }

    fn fill_ghosts(&mut self, base: Base, exchange: &dyn Exchange) {
        let slab = &self.setup.slab;
        let [v_r, v_y, v_z] = &mut self.gas.velocity;
        let mut fields = [&mut self.push[0][..], &mut self.gas.density, v_r, v_y, v_z];
        let fields = &mut fields[..slab.components() + 2];
        self.halo.trade(slab, fields, exchange);
        fields.iter_mut().for_each(|field| continue_outward(slab, field));
        impose_base(slab, &mut self.gas, base);
    }

    /// All that a sweep does along an axis of one cell.
    fn kick(&mut self, axis: usize, motion: Motion) {
        let kicked = |velocity: &mut f32, push: f32, inverse_radius: f32| {
            *velocity += push * motion.gravity * inverse_radius * inverse_radius * motion.dt;
        };
        let (velocity, push) = (&mut self.gas.velocity[axis], &self.push[axis]);
        let (cells, radii) = (velocity.iter_mut().zip(push), self.inverse_radius.iter());
        match self.setup.slab.row_len() {
            // Apart, so that the 1D wind's loop is vectorised.
            1 => cells.zip(radii).for_each(|((v, &push), &inverse)| kicked(v, push, inverse)),
            len => (cells.zip(radii.flat_map(|inverse| std::iter::repeat_n(inverse, len))))
                .for_each(|((v, &push), &inverse)| kicked(v, push, inverse)),
        }
        self.top_speed_squared = None;
    }

    fn sweep(&mut self, axis: usize, motion: Motion, last: bool) -> Crossing {
        let Setup { slab, instructions, .. } = &self.setup;
        let (mut velocity, mut results) =
            (self.gas.velocity.each_ref(), self.next.velocity.each_mut());
        velocity.swap(0, axis);
        results.swap(0, axis);
        let sweep = Sweep {
            slab,
            axis,
            motion,
            density_floor: self.setup.density_floor as f32,
            fields: [&self.gas.density, velocity[0], velocity[1], velocity[2]],
            push: &self.push[axis],
            inverse_radius: &self.inverse_radius,
        };
        let [first, second, third] = results;
        let results = [&mut self.next.density, first, second, third]
            .map(|field| field.get_mut(slab.interior()).unwrap_or_default());
        let blocks =
            RowBlocks { rows: slab.rows.clone(), row_len: slab.row_len(), fields: results };
        let task = |rows, mut results: [&mut [f32]; 4]| {
            let crossing = TILE.with_borrow_mut(|tile| {
                let results = results.each_mut().map(|field| &mut **field);
                instructions.run(Task { sweep: &sweep, rows, results, tile })
            });
            // Surveyed here, while the cells are in this core's cache.
            (
                crossing,
                if last { instructions.run(Survey(results.map(|field| &*field))) } else { 0.0 },
            )
        };
        // One task at most sees each end, so the order of these sums cannot matter.
        let merge = |(one, fastest): (Crossing, f32), (other, speed): (Crossing, f32)| {
            (
                Crossing { entered: one.entered + other.entered, left: one.left + other.left },
                fastest.max(speed),
            )
        };
        let (crossing, top_speed_squared) =
            blocks.map_reduce(rows_per_task(slab, axis), &task, &merge);
        std::mem::swap(&mut self.gas, &mut self.next);
        self.top_speed_squared = last.then_some(top_speed_squared);
        crossing
    }
}

/// Several tasks for each thread, but none so small that ghost rows or overheads outweigh it.
fn rows_per_task(slab: &Slab, axis: usize) -> usize {
    let (most, fewest) = if axis == 0 { (112, 8) } else { (32, 1) };
    let rows = slab.rows.len().div_ceil(8 * rayon::current_num_threads()).clamp(fewest, most);
    rows.max(if axis == 0 { 1024 } else { 512 } / slab.row_len())
}

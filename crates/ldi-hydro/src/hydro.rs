//! The gas of one slab, and its step: a sweep along each axis, shared among threads.

use std::cell::RefCell;
use std::ops::Range;
use std::time::{Duration, Instant};

use ldi_model::Exchange;
use ldi_simd::RowBlocks;

use crate::boundary::{Base, Crossing, Halo, continue_outward, impose_base};
use crate::gas::{Cooling, Radiator};
use crate::motion::Motion;
use crate::passes::FIELDS;
use crate::setup::Setup;
use crate::slab::{Slab, State};
use crate::speeds::MaxSpeeds;
use crate::task::{Sweep, Task};
use crate::tile::Tile;

thread_local! {
    static TILE: RefCell<Box<Tile>> = RefCell::new(Tile::new());
}

pub struct Hydro {
    setup: Setup,
    state: State,
    /// Sweeps write here and then swap, so that no task sees another's result.
    next: State,
    gamma: [Vec<f32>; 3],
    /// For each row, ghosts included.
    inverse_radius: Vec<f32>,
    /// The width of each row, ghosts included; empty on a uniform grid.
    widths: Vec<f32>,
    halo: Halo,
    max_speeds: Option<MaxSpeeds>,
    ghost_time: Duration,
    /// With hot gas only.
    radiator: Option<Radiator>,
    /// With hot gas, the work of Γ in each cell, in the last sweep.
    work: Vec<f32>,
    /// Hot gas's signal rate, once it is known.
    hot_rate: Option<f32>,
}

impl Hydro {
    pub fn new(setup: Setup, exchange: &dyn Exchange) -> Self {
        let slab = &setup.slab;
        let (inverse_radius, widths) = (setup.rows.inverse_radii(slab), setup.rows.widths(slab));
        let (state, next, gamma) = (State::zeros(slab), State::zeros(slab), slab.zero_vector());
        let halo = Halo::new(slab, slab.components() + 2, exchange);
        Self {
            setup,
            state,
            next,
            gamma,
            inverse_radius,
            widths,
            halo,
            max_speeds: None,
            ghost_time: Duration::ZERO,
            radiator: None,
            work: Vec::new(),
            hot_rate: None,
        }
    }

    /// Gives the gas an energy equation. It is cold at first.
    pub fn with_energy(mut self, cooling: Cooling, exchange: &dyn Exchange) -> Self {
        let slab = &self.setup.slab;
        [self.state.heat, self.next.heat] = [(); 2].map(|()| [slab.zeros(), slab.zeros()]);
        self.work = slab.zeros();
        self.halo = Halo::new(slab, slab.components() + 4, exchange);
        self.radiator = Some(Radiator::new(cooling, &self.setup, exchange));
        self
    }

    /// The energy that the slab has radiated, on (row, bin of temperature).
    pub fn radiated(&self) -> Vec<f64> {
        self.radiator.as_ref().map(Radiator::radiated).unwrap_or_default()
    }

    /// The work that Γ has done in each of the slab's rows of hot gas, counted as the radiation is.
    pub fn work(&self) -> &[f64] {
        self.radiator.as_ref().map_or(&[], |radiator| &radiator.work)
    }

    pub fn work_mut(&mut self) -> &mut [f64] {
        self.radiator.as_mut().map_or(&mut [], |radiator| &mut radiator.work)
    }

    pub fn set_radiated(&mut self, radiated: &[f64]) {
        self.radiator.iter_mut().for_each(|radiator| radiator.set_radiated(radiated));
    }

    pub fn slab(&self) -> &Slab {
        &self.setup.slab
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn state_mut(&mut self) -> &mut State {
        (self.max_speeds, self.hot_rate) = (None, None);
        &mut self.state
    }

    /// The slab's own cells: density, velocity, and the Γ that the next step will apply.
    pub fn split(&mut self) -> (&[f32], [&[f32]; 3], [&mut [f32]; 3]) {
        let cells = self.setup.slab.interior();
        let velocity =
            self.state.velocity.each_ref().map(|v| v.get(cells.clone()).unwrap_or_default());
        let gamma =
            self.gamma.each_mut().map(|gamma| gamma.get_mut(cells.clone()).unwrap_or_default());
        (&self.state.density[cells], velocity, gamma)
    }

    /// How long the last step took to fill the ghost rows, which one thread does alone.
    pub fn ghost_time(&self) -> Duration {
        self.ghost_time
    }

    /// What limits the next step within the slab, for either gas. Collective.
    pub fn limits(&mut self, exchange: &dyn Exchange) -> MaxSpeeds {
        if self.hot_rate.is_none() {
            self.cool(0.0, exchange);
        }
        let speeds = self.max_speeds();
        match self.hot_rate {
            Some(rate) if rate.is_finite() => MaxSpeeds { signal_rate: rate.into(), ..speeds },
            Some(_) => MaxSpeeds { speed: f64::INFINITY, signal_rate: f64::INFINITY },
            None => speeds,
        }
    }

    /// The largest speeds within the slab, computed as if the gas were isothermal.
    pub fn max_speeds(&mut self) -> MaxSpeeds {
        *self.max_speeds.get_or_insert_with(|| {
            let (slab, [v_r, v_y, v_z]) = (&self.setup.slab, &self.state.velocity);
            let fields = [&self.state.density, v_r, v_y, v_z]
                .map(|field| field.get(slab.interior()).unwrap_or_default());
            let widths = slab.of_rows(&self.widths, &slab.rows);
            self.setup.find_max_speeds(fields, widths, 0)
        })
    }

    /// The first cell, counted over the whole grid, that is not finite or reaches `speed`.
    pub fn first_invalid_cell(&self, speed: f64) -> Option<usize> {
        let origin = self.slab().rows.start * self.slab().row_len();
        let State { density, velocity, heat: [heat, _] } = &self.state;
        let is_valid = |cell: usize| {
            let squared: f64 =
                velocity.iter().filter_map(|v| v.get(cell)).map(|&v| f64::from(v).powi(2)).sum();
            let pressure = density[cell] + heat.get(cell).unwrap_or(&0.0);
            pressure.is_finite() && squared < speed * speed
        };
        self.slab().interior().position(|cell| !is_valid(cell)).map(|cell| origin + cell)
    }

    /// Advances by `dt`. Alternate `radial_first` from step to step, which is Strang splitting.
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
            let motion = Motion {
                dt: dt as f32,
                gravity: self.setup.gravity as f32,
                radial: axis == 0,
                grid_speed: if axis == 1 { self.setup.box_speed as f32 } else { 0.0 },
            };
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
        self.cool(dt as f32, exchange);
        crossing
    }

    fn cool(&mut self, dt: f32, exchange: &dyn Exchange) {
        let (grid, gas) = ((&self.setup, &self.widths[..]), (&mut self.state, &mut self.next));
        self.hot_rate =
            self.radiator.as_mut().map(|radiator| radiator.cool(dt, grid, gas, exchange));
    }

    fn fill_ghosts(&mut self, base: Base, exchange: &dyn Exchange) {
        let slab = &self.setup.slab;
        let State { density, velocity: [v_r, v_y, v_z], heat: [heat, peak] } = &mut self.state;
        let first = if heat.is_empty() { 2 } else { 0 };
        let mut fields = [&mut heat[..], peak, &mut self.gamma[0], density, v_r, v_y, v_z];
        let fields = &mut fields[first..slab.components() + 4];
        self.halo.trade(slab, fields, exchange);
        fields.iter_mut().for_each(|field| continue_outward(slab, field));
        impose_base(slab, &mut self.state, base);
    }

    /// Applies the acceleration along an axis that has only one cell, where a sweep does nothing else.
    fn kick(&mut self, axis: usize, motion: Motion) {
        let kicked = |velocity: &mut f32, gamma: f32, inverse_radius: f32| {
            *velocity += gamma * motion.gravity * inverse_radius * inverse_radius * motion.dt;
        };
        let (velocity, gamma) = (&mut self.state.velocity[axis], &self.gamma[axis]);
        let (cells, radii) = (velocity.iter_mut().zip(gamma), self.inverse_radius.iter());
        match self.setup.slab.row_len() {
            // A separate case, so that the 1D wind's loop is vectorised.
            1 => cells.zip(radii).for_each(|((v, &gamma), &inverse)| kicked(v, gamma, inverse)),
            len => (cells.zip(radii.flat_map(|inverse| std::iter::repeat_n(inverse, len))))
                .for_each(|((v, &gamma), &inverse)| kicked(v, gamma, inverse)),
        }
        self.max_speeds = None;
    }

    fn sweep(&mut self, axis: usize, motion: Motion, last: bool) -> Crossing {
        let Setup { slab, instructions, .. } = &self.setup;
        let (mut velocity, mut results) =
            (self.state.velocity.each_ref(), self.next.velocity.each_mut());
        velocity.swap(0, axis);
        results.swap(0, axis);
        let [heat, peak] = &self.state.heat;
        let sweep = Sweep {
            slab,
            axis,
            motion,
            density_floor: self.setup.density_floor as f32,
            fields: [&self.state.density, velocity[0], velocity[1], velocity[2], heat, peak],
            gamma: &self.gamma[axis],
            inverse_radius: &self.inverse_radius,
            widths: if axis == 0 { &self.widths } else { &[] },
        };
        let ([first, second, third], [heat, peak]) = (results, &mut self.next.heat);
        let results = [&mut self.next.density, first, second, third, heat, peak, &mut self.work]
            .map(|field| field.get_mut(slab.interior()).unwrap_or_default());
        let blocks =
            RowBlocks { rows: slab.rows.clone(), row_len: slab.row_len(), fields: results };
        let task = |rows: Range<usize>, mut results: [&mut [f32]; FIELDS + 1]| {
            let widths = slab.of_rows(&self.widths, &rows);
            let crossing = TILE.with_borrow_mut(|tile| {
                let results = results.each_mut().map(|field| &mut **field);
                Task { sweep: &sweep, rows, results, tile }.run(*instructions)
            });
            // Found here, while the cells are in this core's cache.
            let mut fields = [0, 1, 2, 3].map(|index| &*results[index]);
            fields.swap(1, 1 + axis);
            let find = || self.setup.find_max_speeds(fields, widths, axis);
            (crossing, last.then(find).unwrap_or_default())
        };
        // One task at most sees each end, so the order of these sums cannot matter.
        let merge = |(one, speeds): (Crossing, MaxSpeeds), (other, more): (Crossing, MaxSpeeds)| {
            let crossing =
                Crossing { entered: one.entered + other.entered, left: one.left + other.left };
            (crossing, speeds.merge(more))
        };
        let (crossing, max_speeds) = blocks.map_reduce(rows_per_task(slab, axis), &task, &merge);
        std::mem::swap(&mut self.state, &mut self.next);
        if let Some(radiator) = &mut self.radiator {
            radiator.add_work(&self.work[slab.interior()], slab);
        }
        self.max_speeds = last.then_some(max_speeds);
        crossing
    }
}

/// The rows in a task: few enough to give each thread several tasks, but not so few that ghost rows or
/// overheads dominate.
fn rows_per_task(slab: &Slab, axis: usize) -> usize {
    let (most, fewest) = if axis == 0 { (112, 8) } else { (32, 1) };
    let rows = slab.rows.len().div_ceil(8 * rayon::current_num_threads()).clamp(fewest, most);
    rows.max(if axis == 0 { 1024 } else { 512 } / slab.row_len())
}

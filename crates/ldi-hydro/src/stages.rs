//! The stages that take a tile through a sweep.
//!
//! Each stage is compiled once for each instruction set, as a separate function, and only for the
//! options that affect it. Inlined into one function for every combination of options, the stages take
//! minutes to compile.

use std::marker::PhantomData;

use ldi_simd::{InstructionSet, Simd, Vector, Vectorized};

use crate::gas::remap::remap_heat;
use crate::gas::{Gas, Hot, Isothermal};
use crate::lagrange::advance;
use crate::passes::{HEAT, PEAK};
use crate::region::Region;
use crate::scratch::Scratch::Remapped;
use crate::task::Task;
use crate::tile::Extent;
use crate::{pieces, remap};

/// One region of a task.
pub(crate) struct Work<'a, 'b> {
    pub task: &'a mut Task<'b>,
    pub region: &'a Region,
    pub extent: Extent<'a>,
    pub instructions: InstructionSet,
}

impl Work<'_, '_> {
    /// `N` counts the density and the velocities.
    pub fn sweep<const N: usize>(mut self) {
        let sweep = self.task.sweep;
        let (is_hot, is_stretched) = (sweep.is_hot(), !sweep.widths.is_empty());
        self.run::<Read>();
        match (is_hot, is_stretched) {
            (false, false) => self.run::<Advance<Isothermal, N, false>>(),
            (false, true) => self.run::<Advance<Isothermal, N, true>>(),
            (true, false) => self.run::<Advance<Hot, N, false>>(),
            (true, true) => self.run::<Advance<Hot, N, true>>(),
        }
        match (is_stretched, sweep.slab.riding) {
            (false, _) => self.remap::<N, false, false>(),
            (true, false) => self.remap::<N, true, false>(),
            (true, true) => self.remap::<N, true, true>(),
        }
        self.run::<Write>();
    }

    fn remap<const N: usize, const STRETCHED: bool, const RIDING: bool>(&mut self) {
        self.run::<Divide<N, RIDING>>();
        if self.task.sweep.is_hot() {
            self.run::<RemapHeat<N, RIDING>>();
        }
        self.run::<Collect<N, STRETCHED, RIDING>>();
    }

    fn run<S: Stage>(&mut self) {
        self.instructions.run(Staged::<S> { work: self, stage: PhantomData });
    }
}

trait Stage {
    fn run<V: Vector>(task: &mut Task, region: &Region, extent: Extent);
}

struct Staged<'a, 'b, 'c, S> {
    work: &'a mut Work<'b, 'c>,
    stage: PhantomData<S>,
}

impl<T: Stage> Vectorized for Staged<'_, '_, '_, T> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        T::run::<S::Vector>(self.work.task, self.work.region, self.work.extent);
    }
}

struct Read;

impl Stage for Read {
    #[inline(always)]
    fn run<V: Vector>(task: &mut Task, region: &Region, extent: Extent) {
        let (sweep, tile) = (task.sweep, &mut *task.tile);
        let lines = tile.fields.iter_mut().zip(sweep.fields).chain([(&mut tile.kick, sweep.gamma)]);
        for (line, field) in lines {
            if !field.is_empty() {
                region.read::<V>(field, line);
            }
        }
        let (by_row, line) = (sweep.inverse_radius, &mut tile.inverse_radius);
        match sweep.axis {
            0 => region.spread_along::<V>(by_row, line),
            1 => region.spread_outer::<V>(by_row, 1, line),
            _ => region.spread_outer::<V>(by_row, sweep.slab.shape[1], line),
        }
        if !sweep.widths.is_empty() {
            region.spread_along::<V>(sweep.widths, &mut tile.fixed_width);
        } else if sweep.is_hot() {
            tile.fixed_width.fill(0, extent.len, V::splat(1.0));
        }
    }
}

struct Advance<G, const N: usize, const STRETCHED: bool>(PhantomData<G>);

impl<G: Gas, const N: usize, const STRETCHED: bool> Stage for Advance<G, N, STRETCHED> {
    #[inline(always)]
    fn run<V: Vector>(task: &mut Task, _: &Region, extent: Extent) {
        advance::<V, G, N, STRETCHED>(task.tile, extent, task.sweep.motion);
    }
}

struct Divide<const N: usize, const RIDING: bool>;

impl<const N: usize, const RIDING: bool> Stage for Divide<N, RIDING> {
    #[inline(always)]
    fn run<V: Vector>(task: &mut Task, _: &Region, extent: Extent) {
        remap::divide::<V, N, RIDING>(task.tile, extent);
    }
}

struct RemapHeat<const N: usize, const RIDING: bool>;

impl<const N: usize, const RIDING: bool> Stage for RemapHeat<N, RIDING> {
    #[inline(always)]
    fn run<V: Vector>(task: &mut Task, _: &Region, extent: Extent) {
        remap_heat::<V, N, RIDING>(task.tile, extent, task.sweep.density_floor);
    }
}

struct Collect<const N: usize, const STRETCHED: bool, const RIDING: bool>;

impl<const N: usize, const STRETCHED: bool, const RIDING: bool> Stage
    for Collect<N, STRETCHED, RIDING>
{
    #[inline(always)]
    fn run<V: Vector>(task: &mut Task, _: &Region, extent: Extent) {
        if RIDING {
            pieces::assemble::<V, N>(task.tile, extent, task.sweep.density_floor);
        } else {
            remap::collect::<V, N, STRETCHED>(task.tile, extent, task.sweep.density_floor);
        }
    }
}

struct Write;

impl Stage for Write {
    #[inline(always)]
    fn run<V: Vector>(task: &mut Task, region: &Region, _: Extent) {
        let (origin, tile) = (task.origin(), &*task.tile);
        let lines = tile.fields[..HEAT].iter().chain([
            &tile[Remapped(HEAT)],
            &tile[Remapped(PEAK)],
            &tile.work,
        ]);
        for (line, result) in lines.zip(&mut task.results) {
            if !result.is_empty() {
                region.write::<V>(line, result, origin);
            }
        }
    }
}

//! One task's share of a sweep: cuts its rows into tiles, advances them, and writes them back.

use ldi_simd::InstructionSet;

use crate::boundary::Crossing;
use crate::passes::SECOND_ACROSS;
use crate::region::Region;
use crate::remap::mass_through;
use crate::slab::GHOST_CELLS;
use crate::stages::Work;
use crate::task::Task;
use crate::tile::{Extent, NextTile};

impl Task<'_> {
    pub fn run(mut self, instructions: InstructionSet) -> Crossing {
        let slab = self.sweep.slab;
        let [_, n_y, n_z] = slab.shape;
        let first = self.rows.start + slab.ghosts() - slab.rows.start;
        let rows = first..first + self.rows.len();
        let (outer, along, along_len, inner_len) = match self.sweep.axis {
            0 => (0..1, rows, slab.rows.len() + 2 * slab.ghosts(), n_y * n_z),
            1 => (rows, 0..n_y, n_y, n_z),
            _ => (rows.start * n_y..rows.end * n_y, 0..n_z, n_z, 1),
        };
        let ghosts = if self.sweep.axis == 0 { slab.ghosts() } else { GHOST_CELLS };
        let whole = Region { outer, along, inner: 0..inner_len, along_len, inner_len, ghosts };
        let (mut regions, mut crossing) = (whole.cut().peekable(), Crossing::default());
        while let Some(region) = regions.next() {
            let next = self.next_tile(regions.peek().unwrap_or(&region));
            let len = region.outer.len() * region.padded_len();
            let extent = Extent { len, stride: region.inner.len(), next: &next };
            let work = Work { task: &mut self, region: &region, extent, instructions };
            match slab.components() {
                2 => work.sweep::<3>(),
                _ => work.sweep::<4>(),
            }
            if self.sweep.axis == 0 {
                self.count_crossing(&region, &mut crossing);
            }
        }
        crossing
    }

    /// The memory that `region` reads and writes, for prefetching. Without v_z, v_y takes its place.
    fn next_tile(&self, region: &Region) -> NextTile {
        let Self { sweep, results, .. } = self;
        let existing = |field| if field == SECOND_ACROSS { sweep.slab.components() } else { field };
        NextTile {
            inputs: std::array::from_fn(|field| {
                region.upcoming(sweep.fields[existing(field)], 0, region.ghosts)
            }),
            gamma: region.upcoming(sweep.gamma, 0, region.ghosts),
            outputs: std::array::from_fn(|field| {
                region.upcoming(results[existing(field)], self.origin(), 0)
            }),
        }
    }

    /// Adds the mass that a radial region passed through the ends of the whole grid.
    fn count_crossing(&self, region: &Region, crossing: &mut Crossing) {
        let (slab, width) = (self.sweep.slab, region.inner.len());
        let through = |row_above: usize| -> f64 {
            let cells = row_above * width..(row_above + 1) * width;
            cells.map(|cell| f64::from(mass_through(self.tile, cell, width, slab.riding))).sum()
        };
        let grid_row = |along: usize| along + slab.rows.start - region.ghosts;
        if grid_row(region.along.start) == 0 {
            crossing.entered += through(region.ghosts);
        }
        if grid_row(region.along.end) == slab.shape[0] {
            crossing.left += through(region.ghosts + region.along.len());
        }
    }
}

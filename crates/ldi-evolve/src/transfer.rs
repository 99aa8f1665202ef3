//! Moves the state between the files on rank 0 and all ranks, a block of rows at a time. No rank ever
//! holds a second copy of its own part of the state, or the whole of another rank's part.

use std::ops::Range;

use ldi_io::{StateReader, row_blocks};
use ldi_model::config::Grid;
use ldi_model::{Force, Heat, Wind, share};
use ldi_solver::Simulation;
use ndarray::{Array3, Axis, Slice};

use crate::communicator::{Communicator, LEADER};
use crate::failure::Result;

/// Some rows of a file.
pub struct Block {
    pub wind: Wind,
    pub heat: Option<Heat>,
    pub force: Option<Force>,
}

/// Loads every rank's rows from the file that rank 0 has open. Collective.
pub fn scatter(
    world: &dyn Communicator,
    grid: &Grid,
    file: Option<&StateReader>,
    simulation: &mut Simulation,
) -> Result<()> {
    let mut result = Ok(());
    for (owner, rows) in blocks(world, grid) {
        let block = match file {
            Some(file) => Block::read(file, rows.clone()).map_err(|fault| result = Err(fault)).ok(),
            None if owner == world.rank() => {
                let bytes = world.receive(LEADER);
                (!bytes.is_empty()).then(|| Block::decode(&bytes, grid, rows.len()))
            }
            None => continue,
        };
        if owner != world.rank() {
            // The owner is waiting, so it gets an empty message if the rows cannot be read.
            world.send(owner, &block.map_or(Vec::new(), |block| block.encode()));
        } else if let Some(Block { wind, heat, .. }) = block {
            simulation.load(rows.start, &wind);
            if let Some(heat) = heat {
                simulation.load_heat(rows.start, &heat);
            }
        }
    }
    world.agree(result)
}

/// Passes all rows, in order, to `take` on rank 0. `force` covers this rank's rows. Collective.
pub fn gather(
    world: &dyn Communicator,
    grid: &Grid,
    simulation: &Simulation,
    force: Option<&Force>,
    mut take: impl FnMut(Block),
) {
    let first = simulation.rows().start;
    for (owner, rows) in blocks(world, grid) {
        if owner == world.rank() {
            let local = Slice::from(rows.start - first..rows.end - first);
            let cut = |values: &Array3<f32>| values.slice_axis(Axis(0), local).to_owned();
            let force = force.map(|f| Force {
                gamma_r: cut(&f.gamma_r),
                gamma_y: cut(&f.gamma_y),
                gamma_z: cut(&f.gamma_z),
            });
            let block = Block {
                wind: simulation.export(rows.clone()),
                heat: simulation.export_heat(rows),
                force,
            };
            if world.is_leader() { take(block) } else { world.send(LEADER, &block.encode()) }
        } else if world.is_leader() {
            take(Block::decode(&world.receive(owner), grid, rows.len()));
        }
    }
}

/// Each block of the grid, from the base outward, with the rank that owns it.
fn blocks(world: &dyn Communicator, grid: &Grid) -> impl Iterator<Item = (usize, Range<usize>)> {
    let ranks = world.ranks();
    (0..ranks).flat_map(move |rank| {
        row_blocks(grid, share(grid.shape()[0], ranks, rank)).map(move |rows| (rank, rows))
    })
}

impl Block {
    fn read(file: &StateReader, rows: Range<usize>) -> Result<Self> {
        Ok(Self { wind: file.read_rows(rows.clone())?, heat: file.read_heat(rows)?, force: None })
    }

    /// Serialises the block. The first byte says whether there are temperatures.
    fn encode(&self) -> Vec<u8> {
        let Wind { rho, v_r, v_y, v_z } = &self.wind;
        let mut bytes = Vec::with_capacity(1 + 60 * rho.len());
        bytes.push(self.heat.is_some().into());
        let heat = self.heat.iter().flat_map(|heat| [&heat.temperature, &heat.temperature_hot]);
        for values in [rho, v_r, v_y, v_z].into_iter().chain(heat) {
            values.iter().for_each(|value| bytes.extend(value.to_le_bytes()));
        }
        for values in self.force.iter().flat_map(|f| [&f.gamma_r, &f.gamma_y, &f.gamma_z]) {
            values.iter().for_each(|value| bytes.extend(value.to_le_bytes()));
        }
        bytes
    }

    fn decode(bytes: &[u8], grid: &Grid, rows: usize) -> Self {
        let [_, n_y, n_z] = grid.shape();
        let shape = [rows, n_y, n_z];
        let (is_hot, mut bytes) = (bytes[0] > 0, &bytes[1..]);
        let mut field = || take_array(&mut bytes, shape, f64::from_le_bytes);
        let [rho, v_r, v_y, v_z] = [(); 4].map(|()| field());
        let heat = is_hot.then(|| Heat::new(field(), field()));
        let force = (!bytes.is_empty()).then(|| {
            let [gamma_r, gamma_y, gamma_z] =
                [(); 3].map(|()| take_array(&mut bytes, shape, f32::from_le_bytes));
            Force { gamma_r, gamma_y, gamma_z }
        });
        Self { wind: Wind { rho, v_r, v_y, v_z }, heat, force }
    }
}

fn take_array<T, const N: usize>(
    bytes: &mut &[u8],
    shape: [usize; 3],
    parse: impl Fn([u8; N]) -> T,
) -> Array3<T> {
    let (ours, rest) = bytes.split_at(N * shape.iter().product::<usize>());
    *bytes = rest;
    let values = ours.as_chunks().0.iter().map(|&chunk| parse(chunk)).collect();
    Array3::from_shape_vec(shape, values).expect("the length follows from the shape")
}

//! The SSF force on a slab of rows: gather the gas along rays, trace them, and combine the results.

use std::cell::RefCell;

use ldi_model::units::SPEED_OF_LIGHT;
use ldi_model::{Config, Exchange, config, share};
use ldi_simd::{InstructionSet, RowBlocks};
use rayon::prelude::*;

use crate::bundles::Bundles;
use crate::combine::{Combine, Weights};
use crate::fast::Fast;
use crate::gather::Gather;
use crate::kernel::{Bundle, Kernel, Lines, MOST_RAYS};
use crate::reference::Reference;
use crate::transpose::Transpose;

thread_local! {
    static SCRATCH: RefCell<Vec<f32>> = RefCell::default();
}

/// The gas in this process's rows, row-major on (r, y, z).
pub struct Gas<'a> {
    /// ρ (r/R*)², in units of the base density.
    pub density: &'a [f32],
    /// In units of the sound speed. The last is empty unless the grid is 3D.
    pub velocity: [&'a [f32]; 3],
}

pub struct LineForce {
    instructions: InstructionSet,
    kernel: Box<dyn Kernel>,
    weights: Weights,
    all: Bundles,
    /// A 1D wind without lateral motion looks the same along every ray of one μ_r.
    merged: Option<Bundles>,
    buffer: Vec<f32>,
    /// Only where there are several processes.
    transpose: Option<Transpose>,
}

impl LineForce {
    pub fn new(config: &Config, instructions: InstructionSet, exchange: &dyn Exchange) -> Self {
        let rows = share(config.grid.n_r, exchange.ranks(), exchange.rank());
        let photosphere = config.lines.q_max * SPEED_OF_LIGHT / config.thermal_speed();
        let lines = Lines { alpha: config.lines.alpha, photosphere };
        let kernel: Box<dyn Kernel> = match config.radiation.kernel {
            config::Kernel::Reference => Box::new(Reference(lines)),
            _ => Box::new(Fast::new(
                lines,
                config.thin_line_force() * config.radiation.force_scale,
                instructions,
            )),
        };
        let mut threads = [rayon::current_num_threads() as f64];
        exchange.max(&mut threads);
        let workers = threads[0] as usize * exchange.ranks();
        let all = Bundles::new(config, &rows, workers, false);
        let alone = exchange.ranks() == 1;
        let merged = (all.plane.cells() == 1 && config.star.rotation_kms == 0.0 && alone)
            .then(|| Bundles::new(config, &rows, workers, true));
        let transpose = (!alone).then(|| Transpose::new(&all, config.grid.n_r, exchange));
        let len = (2 * rows.len() * all.rays()).max(transpose.as_ref().map_or(0, Transpose::len));
        Self {
            instructions,
            kernel,
            weights: Weights::new(config, rows),
            all,
            merged,
            buffer: vec![0.0; len],
            transpose,
        }
    }

    /// Writes Γ_r, Γ_y and (in 3D) Γ_z. The gas must be finite.
    pub fn compute(&mut self, gas: &Gas, gamma: [&mut [f32]; 3], exchange: &dyn Exchange) {
        let Self { instructions, kernel, weights, all, merged, buffer, transpose } = self;
        let (instructions, kernel) = (*instructions, &**kernel);
        let still = || gas.velocity[1].iter().fold(0, |bits, v| bits | v.to_bits() << 1) == 0;
        let bundles = merged.as_ref().filter(|_| still()).unwrap_or(all);
        let (rows, cells) = (bundles.dilution.len(), bundles.plane.cells());

        let gather = |bundle: usize, part: &mut [f32]| {
            instructions.run(Gather { bundles, gas, bundle, part })
        };
        let trace = |bundle: usize, part: &mut [f32]| {
            let rays = bundles.rays_in(bundle..bundle + 1);
            let mut surface = [0.0; MOST_RAYS];
            for (surface, ray) in surface.iter_mut().zip(rays.clone()) {
                *surface = bundles.families[ray / cells].surface_velocity;
            }
            let (opacity, velocity) = part.split_at_mut(part.len() / 2);
            kernel.trace(Bundle { opacity, velocity, surface_velocity: &surface[..rays.len()] });
        };
        let parts = buffer[..2 * rows * bundles.rays()].par_chunks_mut(2 * rows * bundles.width);
        let parts = parts.with_max_len(1).enumerate();
        match transpose {
            None => parts.for_each(|(bundle, part)| {
                gather(bundle, part);
                trace(bundle, part);
            }),
            Some(transpose) => {
                parts.for_each(|(bundle, part)| gather(bundle, part));
                transpose.with_whole_rays(bundles, buffer, exchange, &trace);
            }
        }

        let combine = |rows, gamma: [&mut [f32]; 3]| {
            SCRATCH.with_borrow_mut(|scratch| {
                instructions.run(Combine {
                    bundles,
                    buffer,
                    weights,
                    rows,
                    gamma: gamma.map(|part| part),
                    scratch,
                });
            });
        };
        let most_rows = rows
            .div_ceil(4 * rayon::current_num_threads())
            .min(4096 / cells)
            .max(1024_usize.div_ceil(cells));
        RowBlocks { rows: 0..rows, row_len: cells, fields: gamma }.map_reduce(
            most_rows,
            &combine,
            &|(), ()| (),
        );
    }
}

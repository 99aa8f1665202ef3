//! The SSF force on a slab of rows: gather the gas along rays, trace them, and combine the results.

use std::cell::RefCell;

use ldi_model::units::SPEED_OF_LIGHT;
use ldi_model::{Config, Exchange, config, share};
use ldi_simd::{Aligned, CACHE_LINE, InstructionSet, RowBlocks};
use ndarray::ArrayViewMut2;
use rayon::prelude::*;

use crate::bundles::Bundles;
use crate::combine::Combine;
use crate::fast::Fast;
use crate::gather::{BundleArrays, GasView, Gather};
use crate::kernel::{Bundle, Frequencies, Kernel, Lines, MOST_RAYS};
use crate::reference::Reference;
use crate::transpose::Transpose;
use crate::weights::Weights;

/// The fastest gas that the kernels can follow, in thermal speeds. A bundle's frequency bins are
/// numbered in f32, and coarse frequencies come with wider bundles.
pub fn most_doppler_widths(config: &Config) -> f64 {
    match Frequencies::of(config) {
        Frequencies::Fine => 5e5,
        Frequencies::Coarse => 2.5e5,
    }
}

thread_local! {
    static SCRATCH: RefCell<Vec<f32>> = RefCell::default();
}

pub struct LineForce {
    instructions: InstructionSet,
    kernel: Box<dyn Kernel>,
    weights: Weights,
    all: Bundles,
    /// A 1D wind without lateral motion looks the same along every ray of one μ_r.
    merged: Option<Bundles>,
    buffer: Vec<Aligned<[f32; CACHE_LINE]>>,
    /// Only where there are several processes.
    transpose: Option<Transpose>,
}

impl LineForce {
    pub fn new(config: &Config, instructions: InstructionSet, exchange: &dyn Exchange) -> Self {
        let rows = share(config.grid.shape()[0], exchange.ranks(), exchange.rank());
        let photosphere = config.photospheric_depth() * config.lines.q_max * SPEED_OF_LIGHT
            / config.thermal_speed();
        let lines =
            Lines { frequencies: Frequencies::of(config), alpha: config.lines.alpha, photosphere };
        let kernel: Box<dyn Kernel> = match config.radiation.kernel {
            config::Kernel::Reference => Box::new(Reference(lines)),
            config::Kernel::Fast => Box::new(Fast::new(
                lines,
                config.thin_line_force() * config.radiation.force_scale,
                instructions,
            )),
            other => unimplemented!("the kernel {other:?}"),
        };
        let mut threads = [rayon::current_num_threads() as f64];
        exchange.max(&mut threads);
        let workers = threads[0] as usize * exchange.ranks();
        let all = Bundles::new(config, &rows, workers, false);
        let alone = exchange.ranks() == 1;
        let merged = (all.plane.cells() == 1 && config.star.rotation_kms == 0.0 && alone)
            .then(|| Bundles::new(config, &rows, workers, true));
        let transpose =
            (!alone).then(|| Transpose::new(&all, config.grid.shape()[0], workers, exchange));
        let len = 2 * rows.len() * all.padded_rays();
        Self {
            instructions,
            kernel,
            weights: Weights::new(config, rows),
            all,
            merged,
            buffer: vec![Aligned([0.0; CACHE_LINE]); len.div_ceil(CACHE_LINE)],
            transpose,
        }
    }

    /// Writes Γ_r, Γ_y and (in 3D) Γ_z. The gas must be finite, and slower than `most_doppler_widths`.
    pub fn compute(&mut self, gas: &GasView, gamma: [&mut [f32]; 3], exchange: &dyn Exchange) {
        let Self { instructions, kernel, weights, all, merged, buffer, transpose } = self;
        let (instructions, kernel, buffer) = (*instructions, &**kernel, Aligned::flatten(buffer));
        let still = || gas.velocity[1].iter().fold(0, |bits, v| bits | v.to_bits() << 1) == 0;
        let bundles = merged.as_ref().filter(|_| still()).unwrap_or(all);
        let (rows, cells) = (bundles.dilution.len(), bundles.plane.cells());

        // A block of rows should fit in the cache, and still be long enough to copy efficiently.
        // Each thread gets several blocks, for load balancing.
        let fair_share = rows.div_ceil(2 * rayon::current_num_threads());
        let most_rows = (8192 / bundles.padded_rays()).max(16).min(fair_share).max(1024 / cells);
        let bundle_len = 2 * rows * bundles.width;
        let own = &mut buffer[..bundles.count() * bundle_len];

        let gather = |rows, BundleArrays(arrays)| {
            SCRATCH.with_borrow_mut(|scratch| {
                instructions.run(Gather { bundles, gas, rows, arrays, scratch })
            });
        };
        let arrays = ArrayViewMut2::from_shape((2 * bundles.count(), bundle_len / 2), &mut *own);
        let fields = BundleArrays(arrays.expect("the slice has just this size"));
        RowBlocks { rows: 0..rows, row_len: bundles.width, fields }.map_reduce(
            most_rows,
            &gather,
            &|(), ()| (),
        );

        let trace = |bundle: usize, part: &mut [f32]| {
            let surface: [f64; MOST_RAYS] = std::array::from_fn(|lane| {
                bundles.family(bundle * bundles.width + lane).surface_velocity
            });
            let (opacity, velocity) = part.split_at_mut(part.len() / 2);
            let surface_velocity = &surface[..bundles.width];
            kernel.trace(Bundle {
                opacity,
                velocity,
                surface_velocity,
                lengths: bundles.lengths(bundle),
            });
        };
        match transpose {
            None => {
                let parts = own.par_chunks_mut(bundle_len).with_max_len(1).enumerate();
                parts.for_each(|(bundle, part)| trace(bundle, part));
            }
            Some(transpose) => transpose.with_whole_rays(own, exchange, &trace),
        }

        let combine = |rows, mut gamma: [&mut [f32]; 3]| {
            let gamma = gamma.each_mut().map(|part| &mut **part);
            SCRATCH.with_borrow_mut(|scratch| {
                instructions.run(Combine { bundles, buffer, weights, rows, gamma, scratch })
            });
        };
        RowBlocks { rows: 0..rows, row_len: cells, fields: gamma }.map_reduce(
            most_rows,
            &combine,
            &|(), ()| (),
        );
    }
}

//! The MPI transpose. A rank holds some rows of every ray, but can only trace whole rays. So the ranks
//! exchange their data in an all-to-all, trace, and exchange the results back.
//!
//! The bundles go in stages. While one stage is traced, the next arrives and the last one returns.

use ldi_model::{Exchange, share};

use crate::bundles::Bundles;
use crate::stage::Stage;

/// The most stages. The first stage's arrival and the last stage's return cannot overlap with tracing,
/// so many short stages are best.
const MOST_STAGES: usize = 12;
/// The fewest bundles per thread in a stage. It limits the time lost waiting for the stage's slowest
/// thread.
const FEWEST_ROUNDS: usize = 4;

pub(crate) struct Transpose {
    /// The length of a bundle's array in each process's slab.
    array_lens: Vec<usize>,
    stages: Vec<Stage>,
}

impl Transpose {
    /// `workers` counts the threads of all processes.
    pub fn new(bundles: &Bundles, rows: usize, workers: usize, exchange: &dyn Exchange) -> Self {
        let (ranks, rank) = (exchange.ranks(), exchange.rank());
        let array_lens: Vec<_> =
            (0..ranks).map(|other| share(rows, ranks, other).len() * bundles.width).collect();
        let rounds = bundles.count().div_ceil(workers);
        let count = (rounds / FEWEST_ROUNDS).clamp(1, MOST_STAGES);
        let stage = |index: usize| {
            let rounds = share(rounds, count, index);
            let part = rounds.start * workers..bundles.count().min(rounds.end * workers);
            Stage::new(part, &array_lens, rank)
        };
        Self { stages: (0..count).map(stage).collect(), array_lens }
    }

    /// Has some process call `trace` on each whole bundle, and brings the results back to `buffer`.
    pub fn with_whole_rays(
        &mut self,
        mut buffer: &mut [f32],
        exchange: &dyn Exchange,
        trace: &(impl Fn(usize, &mut [f32]) + Sync),
    ) {
        let slabs = (&self.array_lens[..], exchange.rank());
        let mut waiting = self.stages.iter_mut().map(|stage| {
            let part = buffer.split_off_mut(..stage.len).unwrap_or_default();
            (stage, part)
        });
        let [mut arriving, mut present, mut returning] = [waiting.next(), None, None];
        while arriving.is_some() || present.is_some() || returning.is_some() {
            let mut trace_present = |progress: &mut dyn FnMut()| {
                if let Some((stage, part)) = &mut present {
                    stage.trace(part, slabs, trace, progress);
                }
            };
            let mut also_return = |progress: &mut dyn FnMut()| match &mut returning {
                Some((Stage { guests, guest_parts, slab_parts, .. }, part)) => exchange
                    .all_to_all_during(guests, guest_parts, part, slab_parts, &mut |more| {
                        trace_present(&mut || {
                            progress();
                            more();
                        })
                    }),
                None => trace_present(progress),
            };
            match &mut arriving {
                Some((Stage { guests, guest_parts, slab_parts, .. }, part)) => exchange
                    .all_to_all_during(part, slab_parts, guests, guest_parts, &mut also_return),
                None => also_return(&mut || {}),
            }
            [arriving, present, returning] = [waiting.next(), arriving, present];
        }
    }
}

//! One stage of the MPI transpose: a group of bundles that is exchanged at once, and divided among the ranks.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Mutex;

use ldi_model::share;

thread_local! {
    static WHOLE_BUNDLE: RefCell<Vec<f32>> = RefCell::default();
}

pub(crate) struct Stage {
    /// How much of the buffer its bundles take.
    pub len: usize,
    /// The bundles that this rank traces, and their place in the stage's part of the buffer. They are not sent.
    own: Range<usize>,
    own_part: Range<usize>,
    /// Where each other process's bundles are in it.
    pub slab_parts: Vec<Range<usize>>,
    /// The other ranks' rows of the bundles that this rank traces.
    pub guests: Vec<f32>,
    pub guest_parts: Vec<Range<usize>>,
}

impl Stage {
    pub fn new(bundles: Range<usize>, array_lens: &[usize], rank: usize) -> Self {
        let (ranks, bundle_len) = (array_lens.len(), 2 * array_lens[rank]);
        let own = share(bundles.len(), ranks, rank);
        let (mut slab_parts, mut guest_parts, mut len) = (Vec::new(), Vec::new(), 0);
        for (other, array_len) in array_lens.iter().enumerate() {
            let theirs = share(bundles.len(), ranks, other);
            slab_parts.push(theirs.start * bundle_len..theirs.end * bundle_len);
            let received = if other == rank { 0 } else { 2 * array_len * own.len() };
            guest_parts.push(len..len + received);
            len += received;
        }
        Self {
            len: bundles.len() * bundle_len,
            own: bundles.start + own.start..bundles.start + own.end,
            own_part: std::mem::replace(&mut slab_parts[rank], 0..0),
            slab_parts,
            guests: vec![0.0; len],
            guest_parts,
        }
    }

    /// Traces this process's bundles on all threads. The calling thread calls `progress` after each of its bundles.
    pub fn trace(
        &mut self,
        buffer: &mut [f32],
        (array_lens, rank): (&[usize], usize),
        trace: &(impl Fn(usize, &mut [f32]) + Sync),
        progress: &mut dyn FnMut(),
    ) {
        let mut rest = &mut self.guests[..];
        let mut slabs: Vec<&mut [f32]> = (self.guest_parts.iter())
            .map(|part| rest.split_off_mut(..part.len()).unwrap_or_default())
            .collect();
        slabs[rank] = &mut buffer[self.own_part.clone()];
        let queue = Mutex::new(self.own.clone().map(|bundle| {
            let parts = slabs.iter_mut().zip(array_lens);
            (bundle, parts.filter_map(|(slab, len)| slab.split_off_mut(..2 * len)).collect())
        }));
        let trace_next = || {
            let next = queue.lock().expect("no thread panics").next();
            next.map(|(bundle, parts)| with_whole_bundle(parts, |whole| trace(bundle, whole)))
        };
        rayon::in_place_scope(|scope| {
            for _ in 1..rayon::current_num_threads() {
                scope.spawn(|_| while trace_next().is_some() {});
            }
            while trace_next().is_some() {
                progress();
            }
        });
    }
}

/// Joins a bundle's part of each slab, lets `trace` change the whole, and copies the parts back.
fn with_whole_bundle(mut parts: Vec<&mut [f32]>, trace: impl FnOnce(&mut [f32])) {
    WHOLE_BUNDLE.with_borrow_mut(|whole| {
        let array =
            |part: &[f32], index: usize| index * part.len() / 2..(index + 1) * part.len() / 2;
        whole.clear();
        for index in 0..2 {
            parts.iter().for_each(|part| whole.extend_from_slice(&part[array(part, index)]));
        }
        trace(whole);
        let mut rest = &whole[..];
        for index in 0..2 {
            for part in &mut parts {
                let array = array(part, index);
                part[array.clone()]
                    .copy_from_slice(rest.split_off(..array.len()).unwrap_or_default());
            }
        }
    });
}

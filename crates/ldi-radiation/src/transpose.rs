//! Between processes: trades every ray's few rows for a few rays' every row, and back.

use std::cell::RefCell;
use std::ops::Range;

use ldi_model::{Exchange, share};
use rayon::prelude::*;

use crate::bundles::Bundles;

thread_local! {
    static WHOLE_BUNDLE: RefCell<Vec<f32>> = RefCell::default();
}

pub(crate) struct Transpose {
    rank: usize,
    /// The bundles that this process traces, and where they are in its buffer. They stay there.
    own: Range<usize>,
    own_part: Range<usize>,
    /// Every process's rows.
    slabs: Vec<Range<usize>>,
    /// Where each other process's bundles are in this one's buffer.
    slab_parts: Vec<Range<usize>>,
    /// Each other process's rows of this one's bundles.
    pieces: Vec<f32>,
    piece_parts: Vec<Range<usize>>,
}

impl Transpose {
    pub fn new(bundles: &Bundles, rows: usize, exchange: &dyn Exchange) -> Self {
        let (ranks, rank) = (exchange.ranks(), exchange.rank());
        let slabs: Vec<_> = (0..ranks).map(|other| share(rows, ranks, other)).collect();
        let (own, piece_len) =
            (share(bundles.count(), ranks, rank), 2 * slabs[rank].len() * bundles.width);
        let (mut slab_parts, mut piece_parts, mut len) = (Vec::new(), Vec::new(), 0);
        for (other, slab) in slabs.iter().enumerate() {
            let theirs = share(bundles.count(), ranks, other);
            slab_parts.push(theirs.start * piece_len..theirs.end * piece_len);
            let received =
                if other == rank { 0 } else { 2 * slab.len() * bundles.width * own.len() };
            piece_parts.push(len..len + received);
            len += received;
        }
        let own_part = std::mem::replace(&mut slab_parts[rank], 0..0);
        Self { rank, own, own_part, slabs, slab_parts, pieces: vec![0.0; len], piece_parts }
    }

    /// Has some process call `trace` on each whole bundle, and brings the results back to `buffer`.
    pub fn with_whole_rays(
        &mut self,
        width: usize,
        buffer: &mut [f32],
        exchange: &dyn Exchange,
        trace: &(impl Fn(usize, &mut [f32]) + Sync),
    ) {
        exchange.all_to_all(buffer, &self.slab_parts, &mut self.pieces, &self.piece_parts);
        let (slabs, mut rest) = (&self.slabs, &mut self.pieces[..]);
        let mut parts: Vec<&mut [f32]> = (self.piece_parts.iter())
            .map(|part| rest.split_off_mut(..part.len()).unwrap_or_default())
            .collect();
        parts[self.rank] = &mut buffer[self.own_part.clone()];
        // Bundle by bundle, a piece from each slab.
        let mut pieces = Vec::with_capacity(self.own.len() * slabs.len());
        for _ in self.own.clone() {
            let next = parts.iter_mut().zip(slabs);
            pieces.extend(
                next.filter_map(|(part, slab)| part.split_off_mut(..2 * slab.len() * width)),
            );
        }

        let by_bundle = pieces.par_chunks_mut(slabs.len()).zip(self.own.clone());
        by_bundle.with_max_len(1).for_each(|(pieces, bundle)| {
            WHOLE_BUNDLE.with_borrow_mut(|whole| {
                whole.clear();
                for array in 0..2 {
                    for piece in pieces.iter() {
                        whole.extend_from_slice(
                            &piece[array * piece.len() / 2..][..piece.len() / 2],
                        );
                    }
                }
                trace(bundle, whole);
                let (outward, inward) = whole.split_at(whole.len() / 2);
                for (piece, slab) in pieces.iter_mut().zip(slabs) {
                    let (first, second) = piece.split_at_mut(slab.len() * width);
                    first.copy_from_slice(&outward[slab.start * width..slab.end * width]);
                    second.copy_from_slice(&inward[slab.start * width..slab.end * width]);
                }
            });
        });
        exchange.all_to_all(&self.pieces, &self.piece_parts, buffer, &self.slab_parts);
    }
}

//! Between processes: trades every ray's few rows for a few rays' every row, and back.

use std::ops::Range;

use ldi_model::{Exchange, share};
use rayon::prelude::*;

use crate::bundles::Bundles;

pub(crate) struct Transpose {
    rows: usize,
    /// The bundles that this process traces.
    own: Range<usize>,
    /// Every process's rows.
    slabs: Vec<Range<usize>>,
    /// Where each process's bundles are in this one's buffer.
    slab_parts: Vec<Range<usize>>,
    /// Each process's rows of this one's bundles.
    pieces: Vec<f32>,
    piece_parts: Vec<Range<usize>>,
}

impl Transpose {
    pub fn new(bundles: &Bundles, rows: usize, exchange: &dyn Exchange) -> Self {
        let (ranks, rank) = (exchange.ranks(), exchange.rank());
        let scaled = |range: Range<usize>, by: usize| 2 * by * range.start..2 * by * range.end;
        let rays_of = |rank: usize| {
            let own = share(bundles.count(), ranks, rank);
            own.start * bundles.width..own.end * bundles.width
        };
        let slabs: Vec<_> = (0..ranks).map(|other| share(rows, ranks, other)).collect();
        Self {
            rows,
            own: share(bundles.count(), ranks, rank),
            slab_parts: (0..ranks).map(|other| scaled(rays_of(other), slabs[rank].len())).collect(),
            pieces: vec![0.0; 2 * rows * rays_of(rank).len()],
            piece_parts: slabs
                .iter()
                .map(|slab| scaled(slab.clone(), rays_of(rank).len()))
                .collect(),
            slabs,
        }
    }

    /// The values in this process's whole bundles.
    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    /// Has some process call `trace` on each whole bundle, and brings the results back to `buffer`.
    /// In between, `buffer` holds this process's whole bundles.
    pub fn with_whole_rays(
        &mut self,
        bundles: &Bundles,
        buffer: &mut [f32],
        exchange: &dyn Exchange,
        trace: &(impl Fn(usize, &mut [f32]) + Sync),
    ) {
        exchange.all_to_all(buffer, &self.slab_parts, &mut self.pieces, &self.piece_parts);
        let whole = &mut buffer[..self.pieces.len()];
        let Self { rows, slabs, pieces, piece_parts, .. } = self;
        let (rays, bundle_len) = (bundles.width, 2 * *rows * bundles.width);
        whole.par_chunks_mut(bundle_len).with_max_len(1).enumerate().for_each(|(index, bundle)| {
            for (slab, part) in slabs.iter().zip(piece_parts.iter()) {
                let piece = &pieces[part.start + 2 * slab.len() * rays * index..];
                for (array, piece) in
                    bundle.chunks_mut(*rows * rays).zip(piece.chunks(slab.len() * rays))
                {
                    array[slab.start * rays..slab.end * rays].copy_from_slice(piece);
                }
            }
            trace(self.own.start + index, bundle);
        });
        for (slab, part) in slabs.iter().zip(piece_parts.iter()) {
            let pieces = pieces[part.clone()].par_chunks_mut(2 * slab.len() * rays);
            pieces.zip(whole.par_chunks(bundle_len)).for_each(|(piece, bundle)| {
                for (array, piece) in
                    bundle.chunks(*rows * rays).zip(piece.chunks_mut(slab.len() * rays))
                {
                    piece.copy_from_slice(&array[slab.start * rays..slab.end * rays]);
                }
            });
        }
        exchange.all_to_all(&self.pieces, &self.piece_parts, buffer, &self.slab_parts);
    }
}

//! The narrow tables, rearranged so that the inner loops find every row from one base address.

use ldi_simd::Aligned;

use super::BINS;
use crate::fast::tables::{Layout, ROW, SHAPES, Tables};
use crate::kernel::Lines;

pub(super) const SUB_BINS: usize = 32;
/// This and the next two are the offsets of a sub-bin's other rows from its row of T or yφ.
const PROFILE: usize = BINS;
const WEIGHT: usize = 2 * BINS;
const WEIGHT_SLOPE: usize = 3 * BINS;
/// Where the rows of `Tables::between` start.
const BETWEEN: usize = SUB_BINS * SHAPES * ROW;
/// The array's length. Any `u16` offset lies within it, so the loops need no bounds checks. Only the
/// first 10 kB are ever read.
const LEN: usize = BETWEEN + (1 << 16) + ROW;

pub(in crate::fast) struct PackedTables {
    pub(super) narrow: Tables<SUB_BINS, 2>,
    rows: Box<Aligned<[f32; LEN]>>,
}

/// A view of the packed tables. Each method takes the same `start` as its namesake in `Tables`.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a>(&'a [f32; LEN]);

impl PackedTables {
    pub fn new(gentle: f32, lines: Lines) -> Self {
        let narrow = Tables::new(Layout::plain(BINS), gentle, lines);
        let mut rows = Box::new(Aligned([0.0; LEN]));
        let mut put = |at: usize, row: &[f32]| rows.0[at..at + BINS].copy_from_slice(&row[..BINS]);
        for start in (0..BETWEEN).step_by(ROW) {
            let [weight, slope] = narrow.weights(start as i32);
            put(start, narrow.shape(start as i32));
            put(start + PROFILE, narrow.profile(start as i32));
            put(start + WEIGHT, weight);
            put(start + WEIGHT_SLOPE, slope);
            put(start + BETWEEN, narrow.between(start as i32));
        }
        Self { narrow, rows }
    }

    #[inline(always)]
    pub(super) fn rows(&self) -> Rows<'_> {
        Rows(&self.rows.0)
    }
}

impl<'a> Rows<'a> {
    #[inline(always)]
    fn at(self, start: i32, offset: usize) -> &'a [f32] {
        &self.0[usize::from(start as u16) + offset..][..BINS]
    }

    #[inline(always)]
    pub fn shape(self, start: i32) -> &'a [f32] {
        self.at(start, 0)
    }

    #[inline(always)]
    pub fn profile(self, start: i32) -> &'a [f32] {
        self.at(start, PROFILE)
    }

    #[inline(always)]
    pub fn weights(self, start: i32) -> [&'a [f32]; 2] {
        [self.at(start, WEIGHT), self.at(start, WEIGHT_SLOPE)]
    }

    #[inline(always)]
    pub fn between(self, start: i32) -> &'a [f32] {
        self.at(start, BETWEEN)
    }
}

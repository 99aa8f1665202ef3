//! The memory in which a thread traces a bundle. It grows to fit and is then reused.

use std::ops::Range;

use ldi_simd::Aligned;

use super::nodes::{BATCH, Places, Shares};
use super::tables::{THIN, WIDEST};
use crate::kernel::Bundle;

pub(super) struct Workspace {
    /// The bundle, with its first and last rows doubled.
    pub opacity: Vec<f32>,
    pub velocity: Vec<f32>,
    pub depths: Depths,
    pub places: Vec<Places>,
    pub shares: Box<Shares>,
    /// For each node, its arriving and its leaving share of Δτ.
    pub kept: Vec<Aligned<[f32; 16]>>,
    /// Eight partial sums of b for each node of a batch.
    pub partial: Box<Aligned<[f32; 8 * (BATCH + 1)]>>,
}

/// THIN·(1 + τ) on (ray, bin), at every frequency that a window can touch.
pub(super) struct Depths {
    pub rays: usize,
    pub values: Vec<f32>,
    /// For each node of a batch, where its window would start in `values` if its u were zero.
    pub origins: [f32; BATCH],
    bins: Range<i32>,
}

impl Default for Workspace {
    fn default() -> Self {
        Self {
            opacity: Vec::new(),
            velocity: Vec::new(),
            depths: Depths { rays: 0, values: Vec::new(), origins: [0.0; BATCH], bins: 0..0 },
            places: Vec::new(),
            shares: Box::new(Shares::ZERO),
            kept: Vec::new(),
            partial: Box::new(Aligned([0.0; 8 * (BATCH + 1)])),
        }
    }
}

impl Workspace {
    /// Makes ready for a bundle and windows of `width` bins.
    #[inline(always)]
    pub fn load(&mut self, bundle: &Bundle, width: usize) {
        let (rays, nodes) = (bundle.surface_velocity.len(), bundle.opacity.len());
        for (copy, field) in
            [(&mut self.opacity, &*bundle.opacity), (&mut self.velocity, &*bundle.velocity)]
        {
            copy.clear();
            for part in [&field[..rays], field, &field[nodes - rays..], &[0.0; WIDEST]] {
                copy.extend_from_slice(part);
            }
        }
        self.places
            .resize(self.places.len().max(nodes.div_ceil(BATCH / rays * rays)), Places::ZERO);
        self.kept.resize(self.kept.len().max(2 * width * nodes / 16), Aligned([0.0; 16]));

        // As integers, floats of one sign sort by size, and the compiler can vectorise the search.
        let (mut rising, mut falling) = (0_i32, 1_u32 << 31);
        for u in bundle.velocity.iter() {
            (rising, falling) = (rising.max(u.to_bits() as i32), falling.max(u.to_bits()));
        }
        let lowest = f32::from_bits(falling) as i32 - WIDEST as i32;
        let span = f32::from_bits(rising as u32) as i32 + 2 * WIDEST as i32 - lowest;
        // An odd number of cache lines, so that the rays' windows fall in different sets.
        let span = ((span / 16 + 1) | 1) * 16;
        assert!(
            rays * (span as usize) < 1 << f32::MANTISSA_DIGITS,
            "the gas spans too many frequencies"
        );
        (self.depths.rays, self.depths.bins) = (rays, lowest..lowest + span);
        for (origin, ray) in self.depths.origins.iter_mut().zip((0..rays as i32).cycle()) {
            *origin = (ray * span - lowest + 1 - width as i32 / 2) as f32;
        }
        self.depths.clear();
    }
}

impl Depths {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.values.clear();
        self.values.resize(self.rays * self.bins.len(), THIN);
    }

    pub fn add(&mut self, ray: usize, bins: Range<i32>, depth: impl Fn(i32) -> f32) {
        for bin in bins.filter(|bin| self.bins.contains(bin)) {
            self.values[ray * self.bins.len() + (bin - self.bins.start) as usize] += depth(bin);
        }
    }
}

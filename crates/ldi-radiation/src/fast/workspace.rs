//! The memory in which a thread traces a bundle.

use std::ops::Range;

use ldi_simd::Aligned;

use super::nodes::{BATCH, Nodes};
use super::tables::{THIN, WIDEST};
use crate::kernel::Bundle;

/// It grows to fit and is then reused.
pub(super) struct Workspace {
    pub rays: usize,
    /// The bundle, with its first and last rows doubled.
    pub opacity: Vec<f32>,
    pub velocity: Vec<f32>,
    /// THIN·(1 + τ) on (ray, bin), over `bins`: every frequency that a window can touch.
    pub depth: Vec<f32>,
    pub bins: Range<i32>,
    pub nodes: Box<Nodes>,
    /// Eight partial sums of b for each node of a batch.
    pub partial: Box<Aligned<[f32; 8 * BATCH]>>,
}

impl Default for Workspace {
    fn default() -> Self {
        let (nodes, partial) = (Box::default(), Box::new(Aligned([0.0; 8 * BATCH])));
        Self {
            rays: 0,
            opacity: vec![],
            velocity: vec![],
            depth: vec![],
            bins: 0..0,
            nodes,
            partial,
        }
    }
}

impl Workspace {
    #[inline(always)]
    pub fn load(&mut self, bundle: &Bundle) {
        self.rays = bundle.surface_velocity.len();
        for (copy, field) in
            [(&mut self.opacity, &*bundle.opacity), (&mut self.velocity, &*bundle.velocity)]
        {
            copy.clear();
            for part in
                [&field[..self.rays], field, &field[field.len() - self.rays..], &[0.0; WIDEST]]
            {
                copy.extend_from_slice(part);
            }
        }
        // As integers, floats of one sign sort by size, and the compiler can vectorise the search.
        let (mut rising, mut falling) = (0_i32, 1_u32 << 31);
        for u in bundle.velocity.iter() {
            (rising, falling) = (rising.max(u.to_bits() as i32), falling.max(u.to_bits()));
        }
        let lowest = f32::from_bits(falling) as i32 - WIDEST as i32;
        let span = f32::from_bits(rising as u32) as i32 + 2 * WIDEST as i32 - lowest;
        // An odd number of cache lines, so that the rays' windows fall in different sets.
        self.bins = lowest..lowest + ((span / 16 + 1) | 1) * 16;
        self.clear_depth();
    }

    /// Prepares the inward pass. It reverses the order of the rays too, which does not matter.
    #[inline(always)]
    pub fn turn_round(&mut self) {
        let len = self.opacity.len() - WIDEST;
        self.opacity[..len].reverse();
        self.velocity[..len].reverse();
        self.clear_depth();
    }

    pub fn add_depth(&mut self, ray: usize, bins: Range<i32>, depth: impl Fn(i32) -> f32) {
        for bin in bins.filter(|bin| self.bins.contains(bin)) {
            self.depth[ray * self.bins.len() + (bin - self.bins.start) as usize] += depth(bin);
        }
    }

    #[inline(always)]
    fn clear_depth(&mut self) {
        self.depth.clear();
        self.depth.resize(self.rays * self.bins.len(), THIN);
    }
}

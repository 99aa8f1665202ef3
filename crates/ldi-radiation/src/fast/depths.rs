//! The running optical depths of a bundle's rays.

use std::ops::Range;

use ldi_simd::{CACHE_LINE, ExponentTable};

use super::batch::BATCH;
use super::power::THIN;
use super::ramp::LONGEST_STRETCH;
use super::sums::DITHERS;

/// The running THIN·(1 + τ), indexed by (ray, bin), at every frequency that a window or a ramp can
/// touch.
#[repr(C, align(64))]
pub(super) struct Depths {
    /// For each node of a batch, the stored value that corresponds to an optical depth of 1.
    pub units: [f32; BATCH],
    /// For each node, THIN divided by its entry of `units`.
    pub per_count: [f32; BATCH],
    /// For each node, the index at which its window would start if its u were zero.
    pub origins: [f32; BATCH],
    /// For each node, its entry of `DITHERS`.
    pub dithers: [f32; BATCH],
    pub rays: usize,
    /// The depths of the outward march. Their initial value includes the photospheric line.
    pub outward: Vec<f32>,
    /// The depths of the inward march. On the fixed-point paths, this holds τ in counts.
    pub inward: Vec<f32>,
    /// The window of a node faster than this, in bins, misses every ray's photospheric line.
    pub shadow_edge: f32,
    bins: Range<i32>,
}

impl Depths {
    pub const EMPTY: Self = Self {
        rays: 0,
        outward: Vec::new(),
        inward: Vec::new(),
        units: [THIN; BATCH],
        per_count: [1.0; BATCH],
        origins: [0.0; BATCH],
        dithers: [0.0; BATCH],
        shadow_edge: 0.0,
        bins: 0..0,
    };

    /// Sizes and resets the arrays for rays with these velocities, and windows of `width` bins. On the
    /// fixed-point paths, `counts` gives each ray's number of counts per unit of optical depth.
    #[inline(always)]
    pub fn fit(&mut self, velocity: &[f32], rays: usize, width: usize, counts: Option<&[f32]>) {
        // As integers, floats of one sign sort by size, and the compiler can vectorise the search.
        let (mut rising, mut falling) = (0_i32, 1_u32 << 31);
        for u in velocity {
            (rising, falling) = (rising.max(u.to_bits() as i32), falling.max(u.to_bits()));
        }
        let margin = (width / 2 + LONGEST_STRETCH) as i32;
        let lowest = f32::from_bits(falling) as i32 - margin;
        let span = f32::from_bits(rising as u32) as i32 + margin - lowest;
        // Use an odd number of cache lines per ray, so that the rays' windows fall in different cache
        // sets.
        let span = ((span / 16 + 1) | 1) * 16;
        assert!(
            rays * (span as usize) < 1 << f32::MANTISSA_DIGITS,
            "the gas spans too many frequencies"
        );
        if rays != self.rays {
            self.dithers = std::array::from_fn(|node| DITHERS[node / rays % DITHERS.len()]);
        }
        (self.rays, self.bins) = (rays, lowest..lowest + span);
        for (origin, ray) in self.origins.iter_mut().zip((0..rays as i32).cycle()) {
            *origin = (ray * span - lowest + 1 - width as i32 / 2) as f32;
        }
        let start = if counts.is_some() { 0.0 } else { THIN };
        for (unit, counts) in self.units.iter_mut().zip(counts.unwrap_or(&[THIN]).iter().cycle()) {
            *unit = *counts;
        }
        self.per_count = self.units.map(|unit| THIN / unit);
        for (values, start) in [(&mut self.outward, THIN), (&mut self.inward, start)] {
            values.clear();
            values.resize(rays * span as usize, start);
        }
    }

    /// An upper bound on the bins in which any ray's fixed-point τ is so large that it needs the second
    /// half of the `ExponentTable`.
    #[inline(always)]
    pub fn highest_deep_bin(&self) -> f32 {
        let mut highest = 0;
        for (ray, unit) in self.inward.chunks_exact(self.bins.len()).zip(&self.units) {
            let limit = (0.99 * ExponentTable::FIRST_HALF / THIN * unit) as i32;
            for (line, counts) in ray.as_chunks::<CACHE_LINE>().0.iter().enumerate() {
                if counts.iter().fold(false, |deep, count| deep | (count.to_bits() as i32 > limit))
                {
                    highest = highest.max((line + 1) * CACHE_LINE);
                }
            }
        }
        (self.bins.start + highest as i32) as f32
    }

    /// Adds the photospheric line `depths` to a ray's outward bins, from bin `first` on. Bins outside
    /// the stored range are skipped.
    pub fn add_line(&mut self, ray: usize, first: i32, depths: &[f32]) {
        for (bin, depth) in (first..).zip(depths).filter(|(bin, _)| self.bins.contains(bin)) {
            self.outward[ray * self.bins.len() + (bin - self.bins.start) as usize] += depth;
        }
    }
}

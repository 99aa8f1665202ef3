//! The running optical depths of a bundle's rays.

use std::ops::Range;

use super::batch::BATCH;
use super::power::THIN;
use super::ramp::STRETCH;
use super::sums::dither;

/// THIN·(1 + τ) on (ray, bin), at every frequency that a window or a ramp can touch.
pub(super) struct Depths {
    pub rays: usize,
    /// Starts with the photospheric line.
    pub outward: Vec<f32>,
    /// If the rays are counted, this holds τ in counts.
    pub inward: Vec<f32>,
    /// What an optical depth of 1 adds to those.
    pub unit: f32,
    /// For each node of a batch, where its window would start in those if its u were zero.
    pub origins: [f32; BATCH],
    /// Likewise its `dither`.
    pub dithers: [f32; BATCH],
    bins: Range<i32>,
}

impl Depths {
    pub const EMPTY: Self = Self {
        rays: 0,
        outward: Vec::new(),
        inward: Vec::new(),
        unit: THIN,
        origins: [0.0; BATCH],
        dithers: [0.0; BATCH],
        bins: 0..0,
    };

    /// Makes room for rays with these velocities, and windows of `width` bins.
    #[inline(always)]
    pub fn fit(&mut self, velocity: &[f32], rays: usize, width: usize, counts: Option<f32>) {
        // As integers, floats of one sign sort by size, and the compiler can vectorise the search.
        let (mut rising, mut falling) = (0_i32, 1_u32 << 31);
        for u in velocity {
            (rising, falling) = (rising.max(u.to_bits() as i32), falling.max(u.to_bits()));
        }
        let margin = (width / 2 + STRETCH) as i32;
        let lowest = f32::from_bits(falling) as i32 - margin;
        let span = f32::from_bits(rising as u32) as i32 + margin - lowest;
        // An odd number of cache lines, so that the rays' windows fall in different sets.
        let span = ((span / 16 + 1) | 1) * 16;
        assert!(
            rays * (span as usize) < 1 << f32::MANTISSA_DIGITS,
            "the gas spans too many frequencies"
        );
        if rays != self.rays {
            self.dithers = std::array::from_fn(|node| dither(node / rays));
        }
        (self.rays, self.bins) = (rays, lowest..lowest + span);
        for (origin, ray) in self.origins.iter_mut().zip((0..rays as i32).cycle()) {
            *origin = (ray * span - lowest + 1 - width as i32 / 2) as f32;
        }
        let start;
        (self.unit, start) = counts.map_or((THIN, THIN), |counts| (counts, 0.0));
        for (values, start) in [(&mut self.outward, THIN), (&mut self.inward, start)] {
            values.clear();
            values.resize(rays * span as usize, start);
        }
    }

    /// Adds to a ray's outward bins from `first` on, as far as the gas reaches them.
    pub fn add_line(&mut self, ray: usize, first: i32, depths: &[f32]) {
        for (bin, depth) in (first..).zip(depths).filter(|(bin, _)| self.bins.contains(bin)) {
            self.outward[ray * self.bins.len() + (bin - self.bins.start) as usize] += depth;
        }
    }
}

//! When a ray's τ+ may be taken as its whole τ less τ−, which spares the outward march.
//!
//! The march inward rounds each node's share to the last digit of the running τ. So thin gas loses
//! digits where it lies below thick gas of its own velocity.

use super::NARROW_FORCE;
use super::columns::thinnest;
use super::depths::Depths;
use crate::kernel::{Bundle, MOST_RAYS};

/// The last digit of a τ below this is at most 6e-5.
const THICKEST: f32 = 1024.0;
/// A node with this much less opacity than τ still adds hundreds of last digits to it.
const CONTRAST: f32 = 16384.0;
/// Rows that are judged together, so that the thin outer wind is not set against the τ below it.
/// A batch's rows divide this.
const ZONE: usize = 1024;

pub(super) struct Shortcut {
    /// For each ray, whether it may still be taken.
    pub is_open: [bool; MOST_RAYS],
    /// Strong lines need more digits.
    share_of_limit: f32,
}

impl Shortcut {
    pub fn new(thin_force: f64) -> Self {
        let share_of_limit = (NARROW_FORCE / thin_force).min(1.0) as f32;
        Self { is_open: [true; MOST_RAYS], share_of_limit }
    }

    /// Judges a zone if the march inward has just ended one, with the node `first`.
    #[inline(always)]
    pub fn judge(&mut self, bundle: &Bundle, first: usize, depths: &Depths) {
        let zone = ZONE * depths.rays;
        if !first.is_multiple_of(zone) {
            return;
        }
        let thinnest = thinnest(bundle, first..bundle.opacity.len().min(first + zone));
        for (ray, is_open) in self.is_open[..depths.rays].iter_mut().enumerate() {
            let limit = THICKEST.min(CONTRAST * thinnest[ray]) * self.share_of_limit;
            *is_open = *is_open && depths.is_within(ray, limit);
        }
    }
}

//! When a ray's τ+ may be taken as its whole τ less τ−, which spares the outward march.
//!
//! The march inward rounds each node's share to the last digit of the running τ. So thin gas loses
//! digits where it lies below thick gas of its own velocity.

use super::NARROW_FORCE;
use super::columns::Column;

/// The last digit of a τ below this is at most 6e-5.
const THICKEST: f32 = 1024.0;
/// A node with this much less opacity than τ still adds hundreds of last digits to it.
const CONTRAST: f32 = 16384.0;

/// The most that the ray's whole 1 + τ may be in any bin, over the photosphere's own 1 + τ.
pub(super) fn depth_limit(column: Column, thin_force: f64) -> f32 {
    THICKEST.min(CONTRAST * column.thinnest) * (NARROW_FORCE / thin_force).min(1.0) as f32
}

//! Vector types chosen at run time. Internal to the ldi tools: no stable interface.
//!
//! A kernel is written once, as [`Vectorized`] work that is generic over [`Simd`], and [`InstructionSet::run`]
//! compiles it for each instruction set. Everything that it calls with a vector must be
//! `#[inline(always)]`, closures too, or it is compiled without that set's features and crawls.
//!
//! The vector types are private and reach a kernel only after feature detection. That is
//! what makes their safe methods sound.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod blocks;
mod denormals;
mod dispatch;
#[cfg(target_arch = "aarch64")]
mod neon;
mod pair;
mod portable;
mod powers;
mod prefetch;
mod runs;
mod traits;
mod window;

pub use blocks::{RowArrays, RowBlocks};
pub use dispatch::{InstructionSet, Vectorized};
pub use powers::{ExponentTable, rough_offset};
pub use prefetch::{CACHE_LINE, Hint};
pub use runs::Runs;
pub use traits::{Lanes, Octet, Powers, Vector};
pub use window::{Simd, Window};

/// Starts its content on a cache line.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Aligned<T>(pub T);

impl Aligned<[f32; 16]> {
    /// Whole cache lines as one array.
    pub fn flatten(lines: &mut [Self]) -> &mut [f32] {
        // SAFETY: each line is 16 floats and 64 bytes, so there is no padding; the borrow passes on.
        unsafe { std::slice::from_raw_parts_mut(lines.as_mut_ptr().cast(), 16 * lines.len()) }
    }
}

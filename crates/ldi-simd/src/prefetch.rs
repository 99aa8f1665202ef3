//! Software prefetching. A prefetch never changes a result.

/// Values in a cache line.
pub const CACHE_LINE: usize = 16;

/// A place in an array that will be needed soon. It is never read, so it may lie beyond the end.
#[derive(Clone, Copy)]
pub struct Hint(*const f32);

impl Hint {
    #[inline(always)]
    pub fn start_of(values: &[f32]) -> Self {
        Self(values.as_ptr())
    }

    /// The address that lies `values` floats further on.
    #[inline(always)]
    pub fn plus(self, values: usize) -> Self {
        Self(self.0.wrapping_add(values))
    }

    /// Prefetches this place's cache line.
    #[inline(always)]
    pub fn fetch(self) {
        // SAFETY: every x86-64 processor has the instruction, and it accepts any address.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T1>(self.0.cast());
        }
        // SAFETY: likewise, and it changes nothing that a program can see.
        #[cfg(target_arch = "aarch64")]
        unsafe {
            use std::arch::asm;
            asm!("prfm pldl2keep, [{}]", in(reg) self.0, options(nostack, readonly, preserves_flags));
        }
    }

    /// Prefetches the lines that hold `len` values from here on.
    #[inline(always)]
    pub fn fetch_run(self, len: usize) {
        (0..len + CACHE_LINE - 1).step_by(CACHE_LINE).for_each(|place| self.plus(place).fetch());
    }
}

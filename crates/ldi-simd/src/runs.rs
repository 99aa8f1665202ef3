//! Slices of eight values, called runs, that start at scattered offsets in one array. The constructor
//! checks the bounds of all the slices at once, so that reading or writing one needs no such check.

/// The length of each slice.
const RUN: usize = 8;

/// An array, and the offsets at which `N` slices of it start. `T` is `&[f32]` or `&mut [f32]`.
pub struct Runs<'a, T, const N: usize> {
    values: T,
    starts: &'a [i32; N],
}

/// # Panics
/// If a run does not lie within `len` values.
#[inline(always)]
fn check(starts: &[i32], len: usize) {
    // The cast turns a negative start into a very large one, so the same test refuses it.
    let last = starts.iter().fold(0, |last, &start| last.max(start as u32));
    assert!(u64::from(last) + RUN as u64 <= len as u64, "a run lies outside the array");
}

impl<'a, const N: usize> Runs<'a, &'a [f32], N> {
    /// Panics if any run does not lie within `values`.
    #[inline(always)]
    pub fn new(values: &'a [f32], starts: &'a [i32; N]) -> Self {
        check(starts, values.len());
        Self { values, starts }
    }

    #[inline(always)]
    pub fn get(&self, run: usize) -> &'a [f32] {
        let start = self.starts[run] as u32 as usize;
        // SAFETY: `new` checked every start, and both arrays have been borrowed since.
        unsafe { self.values.get_unchecked(start..start + RUN) }
    }
}

impl<'a, const N: usize> Runs<'a, &'a mut [f32], N> {
    /// Panics if any run does not lie within `values`.
    #[inline(always)]
    pub fn new_mut(values: &'a mut [f32], starts: &'a [i32; N]) -> Self {
        check(starts, values.len());
        Self { values, starts }
    }

    #[inline(always)]
    pub fn shared(&self) -> Runs<'_, &[f32], N> {
        Runs { values: self.values, starts: self.starts }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, run: usize) -> &mut [f32] {
        let start = self.starts[run] as u32 as usize;
        // SAFETY: `new_mut` checked every start, and both arrays have been borrowed since.
        unsafe { self.values.get_unchecked_mut(start..start + RUN) }
    }

    /// The whole array.
    #[inline(always)]
    pub fn values(&mut self) -> &mut [f32] {
        self.values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_outside_the_array_is_refused() {
        let values: Vec<f32> = (0..12_u8).map(f32::from).collect();
        assert_eq!(Runs::new(&values, &[0, 4]).get(1), &values[4..]);
        for start in [5, -1, i32::MIN, i32::MAX] {
            assert!(
                std::panic::catch_unwind(|| Runs::new(&values, &[0, start]).get(0)[0]).is_err()
            );
        }
    }
}

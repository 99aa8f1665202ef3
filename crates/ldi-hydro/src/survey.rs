//! Finds what limits the time step, and whether the state is still sound.

use ldi_simd::{Job, Simd};

/// The largest squared speed in some cells, or infinity if any value there is not finite.
pub(crate) struct Survey<'a>(pub [&'a [f32]; 4]);

impl Job for Survey<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<S: Simd>(self) -> f32 {
        let [density, first, second, third] = self.0;
        // The bits of floats that are not negative sort as the floats do, with NaN last.
        let rank = |density: f32, squared: f32| (density * 0.0 + squared).abs().to_bits();
        let planar = density
            .iter()
            .zip(first)
            .zip(second)
            .map(|((&density, u), v)| (density, u * u + v * v));
        let mut largest = 0;
        if third.is_empty() {
            for (density, squared) in planar {
                largest = largest.max(rank(density, squared));
            }
        } else {
            for ((density, squared), w) in planar.zip(third) {
                largest = largest.max(rank(density, squared + w * w));
            }
        }
        f32::from_bits(largest.min(f32::INFINITY.to_bits()))
    }
}

//! Constants and tables for computing powers from the exponent and mantissa bits of floats.

/// Leaves the mantissa, and the highest and lowest bits of the exponent.
pub(crate) const MANTISSA_BITS: u32 = 0x40ff_ffff;

/// A geometric sequence, with an entry for each factor of four from 2 to 2³³.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct ExponentTable {
    pub(crate) entries: [f32; 16],
    /// 1 and ratio⁸ by turns, for processors that look up only eight entries at once.
    #[cfg(target_arch = "x86_64")]
    pub(crate) strides: [f32; 8],
}

impl ExponentTable {
    /// The first eight entries serve the values below this.
    pub const FIRST_HALF: f32 = (1 << 17) as f32;

    /// `first` for [2, 8), and `ratio` times as much for each factor of four above.
    pub fn new(first: f64, ratio: f64) -> Self {
        Self {
            entries: std::array::from_fn(|k| (first * ratio.powi(k as i32)) as f32),
            #[cfg(target_arch = "x86_64")]
            strides: std::array::from_fn(|k| ratio.powi(8 * (k as i32 % 2)) as f32),
        }
    }
}

/// The `offset` with which `Octet::rough_power` gives `value` at `x`.
pub fn rough_offset(exponent: f32, x: f32, value: f32) -> f32 {
    (f64::from(value.to_bits()) - f64::from(exponent) * f64::from(x.to_bits())) as f32
}

//! One component of the random velocity field: a sum of travelling waves of equal amplitude.
//!
//! It depends on time and lateral position alone, so a restart has nothing to store.

use std::f64::consts::TAU;

use ldi_model::Config;
use ldi_model::units::KMS;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use crate::initial::uniform;

const WAVES: usize = 32;
/// The band of the Lorentzian spectrum, in units of its half width ν_char. Slower waves would
/// outlast a run, and so shift its averages by more than their errors show.
const FREQUENCY_BAND: [f64; 2] = [0.25, 10.0];
/// Multiples of the golden ratio fill the unit interval evenly, so every band of frequencies gets
/// all wavelengths.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

pub(super) struct RandomField {
    /// In units of the sound speed.
    amplitude: f64,
    waves: Vec<Wave>,
    values: Vec<f32>,
}

/// sin(ωt + phase − k·x).
struct Wave {
    /// ω, in 1/s.
    frequency: f64,
    phase: f64,
    /// The cosine and the sine of k·x in each cell of a row.
    pattern: [Vec<f32>; 2],
}

impl RandomField {
    /// The field for one component of the velocity. It does not depend on the size of the cells.
    pub fn new(config: &Config, axis: usize) -> Self {
        let ([_, n_y, n_z], geometry) = (config.grid.shape(), config.grid.geometry());
        let mut random = ChaCha8Rng::seed_from_u64(config.boundary.seed);
        random.set_stream(1 + axis as u64);
        let first_size = uniform(&mut random);
        // The pattern is fixed to the star's surface, which moves through a box that does not turn.
        let boxes_per_s = (config.star.rotation_kms * KMS - config.box_speed())
            / (geometry.box_width(1) * config.star.radius());
        let wave = |index: usize| {
            let [within, phase, heading] = [(); 3].map(|()| uniform(&mut random));
            // Each wave has an equal share of the spectrum, whose integral is an arctangent.
            let ([low, high], quantile) =
                (FREQUENCY_BAND.map(f64::atan), (index as f64 + within) / WAVES as f64);
            let frequency = (low + quantile * (high - low)).tan() / config.stirring_period();
            // Log-uniform, from half to twice the given length.
            let size = (first_size + GOLDEN_RATIO * index as f64).fract();
            let length = config.boundary.stirring_length_rstar * (2.0 * size - 1.0).exp2();
            let boxes = [1, 2].map(|axis| geometry.box_width(axis) / length);
            let [along_y, along_z] = wave_numbers(boxes, [n_y, n_z], TAU * heading);
            let angle = |cell: usize| {
                let [y, z] = [(cell / n_z, n_y), (cell % n_z, n_z)]
                    .map(|(place, cells)| (place as f64 + 0.5) / cells as f64);
                TAU * (along_y * y + along_z * z)
            };
            Wave {
                frequency: TAU * (frequency + along_y * boxes_per_s),
                phase: TAU * phase,
                pattern: [f64::cos, f64::sin]
                    .map(|part| (0..n_y * n_z).map(|cell| part(angle(cell)) as f32).collect()),
            }
        };
        let rms = config.stirring_speed() / config.star.sound_speed();
        Self {
            amplitude: rms * (2.0 / WAVES as f64).sqrt(),
            waves: (0..WAVES).map(wave).collect(),
            values: vec![0.0; n_y * n_z],
        }
    }

    /// The field in each cell of a row, in units of the sound speed.
    #[inline(always)]
    pub fn at(&mut self, time_s: f64) -> &[f32] {
        self.values.fill(0.0);
        for Wave { frequency, phase, pattern: [cosines, sines] } in &self.waves {
            let (sin, cos) = (frequency * time_s + phase).sin_cos();
            let [sin, cos] = [sin, cos].map(|part| (self.amplitude * part) as f32);
            for ((value, cosine), sine) in self.values.iter_mut().zip(cosines).zip(sines) {
                *value += sin * cosine - cos * sine;
            }
        }
        &self.values
    }
}

/// The whole numbers of waves across the periodic box, along y and z, for a wave that travels at
/// the angle `heading` to y. `boxes` are the box's sides over the wavelength. At least one is not zero.
fn wave_numbers(boxes: [f64; 2], cells: [usize; 2], heading: f64) -> [f64; 2] {
    let (sin, cos) = heading.sin_cos();
    let direction = match cells {
        [_, 1] => [cos.signum(), 0.0],
        [1, _] => [0.0, sin.signum()],
        _ => [cos, sin],
    };
    let exact = [0, 1].map(|axis| boxes[axis] * direction[axis]);
    let main_axis = usize::from(exact[1].abs() > exact[0].abs());
    [0, 1].map(|axis| {
        // A wave of under two cells would alias.
        let (least, most) = (f64::from(axis == main_axis), (cells[axis] / 2) as f64);
        exact[axis].abs().round().max(least).min(most).copysign(exact[axis])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stirred(more: &[&str]) -> Config {
        let sets = ["boundary.stirring=true", "star.v_macro_kms=80", "star.nu_char_per_day=2"];
        let sets: Vec<_> = sets.iter().chain(more).map(ToString::to_string).collect();
        Config::load("test", b"", &sets).unwrap()
    }

    /// The mean product of the field with itself `lag_s` later, in (km/s)².
    fn covariance(config: &Config, lag_s: f64) -> f64 {
        let mut field = RandomField::new(config, 0);
        let product = |step: u32| {
            let now = field.at(f64::from(step) * 77e3).to_vec();
            let later = field.at(f64::from(step) * 77e3 + lag_s);
            now.iter().zip(later).map(|(a, b)| f64::from(a * b)).sum::<f64>() / now.len() as f64
        };
        (0..2000).map(product).sum::<f64>() / 2000.0 * config.star.sound_speed_kms.powi(2)
    }

    #[test]
    fn it_has_half_the_macroturbulence_and_a_lorentzian_spectrum() {
        for box_keys in [["grid.n_y=100", "grid.n_z=1"], ["grid.n_y=12", "grid.n_z=9"]] {
            let config = stirred(&box_keys);
            for periods in [0.0, 0.05, 0.15, 0.4] {
                // Wiener–Khinchin: the autocorrelation is the spectrum's cosine transform.
                let band = || (250..10_000).map(|step| f64::from(step) / 1e3);
                let power = |nu: f64| (1.0 + nu * nu).recip();
                let expected = band().map(|nu| power(nu) * (TAU * nu * periods).cos()).sum::<f64>()
                    / band().map(power).sum::<f64>();
                let found = covariance(&config, periods * 43_200.0) / 40.0_f64.powi(2);
                assert!((found - expected).abs() < 0.07, "{periods}: {found} for {expected}");
            }
        }
    }

    #[test]
    fn its_pattern_moves_with_the_star_through_a_fixed_box() {
        let still = stirred(&[]);
        let rotating = stirred(&["star.rotation_kms=200"]);
        let time_s = 7.0 * still.spacing() / (200.0 * KMS);
        let mut expected = RandomField::new(&still, 1).at(time_s).to_vec();
        expected.rotate_right(7);
        let mut field = RandomField::new(&rotating, 1);
        assert!(field.at(time_s).iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-4));
    }
}

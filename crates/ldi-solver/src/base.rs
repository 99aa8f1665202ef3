//! The density at the lower boundary: steady, a sound wave, or turbulence.
//!
//! It is a function of time and position alone, so a restart has nothing to remember.

use std::f64::consts::{PI, TAU};

use ldi_model::Config;
use ldi_model::config::Perturbation;
use ldi_model::units::KS;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use crate::initial::uniform;

const TURBULENT_MODES: usize = 32;

pub(crate) struct BaseDensity {
    is_log_normal: bool,
    amplitude: f64,
    modes: Vec<Mode>,
    /// The density below each column, in units of the configured base density.
    density: Vec<f32>,
}

/// sin(ωt + phase − k_y y − k_z z).
struct Mode {
    frequency: f64,
    phase: f64,
    along_y: Vec<f64>,
    /// The sine and cosine of k_z z.
    along_z: Vec<(f32, f32)>,
}

impl BaseDensity {
    pub fn new(config: &Config) -> Self {
        let (boundary, [_, n_y, n_z]) = (&config.boundary, config.grid.shape());
        let geometry = config.grid.geometry();
        let frequency = TAU / (boundary.period_ks * KS);
        // The whole number of waves across an axis that comes nearest to the configured length.
        let waves =
            |axis: usize| match config.grid.shape()[axis] > 1 && boundary.wavelength_rstar > 0.0 {
                true => (geometry.box_width(axis) / boundary.wavelength_rstar).round(),
                false => 0.0,
            };
        let mode = |frequency: f64, phase: f64, waves_y: f64, waves_z: f64| {
            let angles = |waves: f64, cells: usize| {
                (0..cells).map(move |cell| TAU * waves * cell as f64 / cells as f64)
            };
            let along_z = angles(waves_z, n_z)
                .map(|angle| (angle.sin() as f32, angle.cos() as f32))
                .collect();
            Mode { frequency, phase, along_y: angles(waves_y, n_y).collect(), along_z }
        };
        let mut random = ChaCha8Rng::seed_from_u64(boundary.seed);
        let turbulent = |index: usize| {
            let [within, phase, y, z] = [(); 4].map(|()| uniform(&mut random));
            // Equal shares of a Lorentzian spectrum, cut off at ten times its half width.
            let quantile = (index as f64 + within) / TURBULENT_MODES as f64;
            let any = |most: f64, draw: f64| (draw * (2.0 * most + 1.0)).floor() - most;
            let frequency = frequency * (quantile * 10f64.atan()).tan();
            mode(frequency, 2.0 * PI * phase, any(waves(1), y), any(waves(2), z))
        };
        let (modes, is_log_normal) = match boundary.perturbation {
            Perturbation::SoundWave => (vec![mode(frequency, 0.0, waves(1), 0.0)], false),
            Perturbation::Turbulence => ((0..TURBULENT_MODES).map(turbulent).collect(), true),
            Perturbation::None => (Vec::new(), false),
            other => unimplemented!("the perturbation {other:?}"),
        };
        let density = vec![1.0; n_y * n_z];
        Self { is_log_normal, amplitude: boundary.amplitude, modes, density }
    }

    pub fn at(&mut self, time_s: f64) -> &[f32] {
        if self.modes.is_empty() {
            return &self.density;
        }
        self.density.fill(0.0);
        for mode in &self.modes {
            for (line, angle) in self.density.chunks_mut(mode.along_z.len()).zip(&mode.along_y) {
                let (sin, cos) = (mode.frequency * time_s + mode.phase - angle).sin_cos();
                for (sum, (sin_z, cos_z)) in line.iter_mut().zip(&mode.along_z) {
                    *sum += sin as f32 * cos_z - cos as f32 * sin_z;
                }
            }
        }
        // Turbulence is log-normal, with a mean of 1 and the amplitude as its rms.
        let variance = self.amplitude.powi(2).ln_1p();
        let scale = (2.0 * variance / TURBULENT_MODES as f64).sqrt();
        for value in &mut self.density {
            *value = match self.is_log_normal {
                true => (scale * f64::from(*value) - variance / 2.0).exp() as f32,
                false => (1.0 + self.amplitude * f64::from(*value)) as f32,
            };
        }
        &self.density
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn base(perturbation: Perturbation) -> BaseDensity {
        let mut config = Config::default();
        config.boundary.perturbation = perturbation;
        config.boundary.wavelength_rstar = 0.02;
        BaseDensity::new(&config)
    }

    #[test]
    fn a_sound_wave_has_its_amplitude_period_and_wavelength() {
        for (column, &density) in base(Perturbation::SoundWave).at(1500.0).iter().enumerate() {
            let expected = 1.0 + 0.1 * (TAU * (1500.0 / 4000.0 - column as f64 / 20.0)).sin();
            assert!((f64::from(density) - expected).abs() < 1e-6);
        }
    }

    #[test]
    fn turbulence_keeps_the_mean_and_has_the_amplitude_as_rms() {
        let mut base = base(Perturbation::Turbulence);
        let samples: Vec<f32> =
            (0..2000).flat_map(|step| base.at(f64::from(step) * 777.0).to_vec()).collect();
        let mean_of = |power| {
            samples.iter().map(|&x| f64::from(x - 1.0).powi(power)).sum::<f64>()
                / samples.len() as f64
        };
        assert!(mean_of(1).abs() < 2e-3, "{}", mean_of(1));
        assert!((mean_of(2).sqrt() - 0.1).abs() < 5e-3, "{}", mean_of(2));
    }
}

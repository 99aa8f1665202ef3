//! Fills the box with a wind, and adds noise, without which an unstirred wind would stay 1D for ever.

use ldi_model::units::KMS;
use ldi_model::{Config, SmoothWind, Wind};
use ndarray::Array3;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::Error;

/// The smooth wind in every column, with v_y = v_rot R*/r and noise.
pub fn initial_wind(config: &Config, smooth: &SmoothWind) -> Wind {
    let (shape, geometry) = (config.grid.shape(), config.grid.geometry());
    let by_row =
        |value: &dyn Fn(usize) -> f64| Array3::from_shape_fn(shape, |(row, _, _)| value(row));
    let wind = Wind {
        rho: by_row(&|row| smooth.rho[row]),
        v_r: by_row(&|row| smooth.v[row]),
        v_y: by_row(&|row| config.star.rotation_kms * KMS / geometry.radii()[row]),
        v_z: Array3::zeros(shape),
    };
    with_noise(config, wind)
}

/// A state of fewer dimensions, or a narrower box, repeated across the configured one, with fresh noise.
pub fn widen(config: &Config, source: &Wind) -> Result<Wind, Error> {
    let (from, to) = (<[usize; 3]>::from(source.rho.dim()), config.grid.shape());
    if from[0] != to[0] || (1..3).any(|axis| to[axis].checked_rem(from[axis]) != Some(0)) {
        return Err(Error::DoesNotTile { from, to });
    }
    let repeat = |field: &Array3<f64>| {
        Array3::from_shape_fn(to, |(r, y, z)| field[[r, y % from[1], z % from[2]]])
    };
    let Wind { rho, v_r, v_y, v_z } = source;
    Ok(with_noise(
        config,
        Wind { rho: repeat(rho), v_r: repeat(v_r), v_y: repeat(v_y), v_z: repeat(v_z) },
    ))
}

fn with_noise(config: &Config, mut wind: Wind) -> Wind {
    let mut random = ChaCha8Rng::seed_from_u64(config.init.seed);
    for rho in &mut wind.rho {
        *rho *= 1.0 + config.init.noise * (2.0 * uniform(&mut random) - 1.0);
    }
    wind
}

/// Uniform in [0, 1), straight from the generator's bits, which no new version of a crate will change.
pub(crate) fn uniform(random: &mut ChaCha8Rng) -> f64 {
    (random.next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

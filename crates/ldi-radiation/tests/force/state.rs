//! Test states, in physical units, and their force.

use ldi_model::config::Kernel;
use ldi_model::{Alone, Config};
use ldi_radiation::{GasView, LineForce};
use ldi_simd::InstructionSet;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub type Gamma = [Vec<f32>; 3];

pub fn config(shape: [usize; 3], kernel: Kernel) -> Config {
    let mut config = Config::default();
    [config.grid.n_r, config.grid.n_y, config.grid.n_z] = shape;
    config.radiation.kernel = kernel;
    config
}

pub fn loaded(sets: &[&str]) -> Config {
    Config::load("test", b"", &sets.iter().map(ToString::to_string).collect::<Vec<_>>()).unwrap()
}

/// `gas(i, j, k)` gives ρ in g/cm³ and the three velocities in Doppler widths.
pub fn force(config: &Config, gas: impl Fn(usize, usize, usize) -> [f64; 4]) -> Gamma {
    force_on(InstructionSet::available()[0], config, gas)
}

pub fn force_on(
    set: InstructionSet,
    config: &Config,
    gas: impl Fn(usize, usize, usize) -> [f64; 4],
) -> Gamma {
    let [n_r, n_y, n_z] = config.grid.shape();
    let geometry = config.grid.geometry();
    let mut fields: [Vec<f32>; 4] = Default::default();
    for cell in 0..n_r * n_y * n_z {
        let row = cell / (n_y * n_z);
        let [rho, velocity @ ..] = gas(row, cell / n_z % n_y, cell % n_z);
        fields[0]
            .push((rho * geometry.radii()[row].powi(2) / config.boundary.base_density_gcm3) as f32);
        for axis in 0..if n_z > 1 { 3 } else { 2 } {
            fields[axis + 1].push((velocity[axis] * config.lines.thermal_speed_ratio) as f32);
        }
    }
    let [density, v_r, v_y, v_z] = &fields;
    let mut gamma = [v_r, v_y, v_z].map(|v| vec![f32::NAN; v.len()]);
    let gas = GasView { density, velocity: [v_r, v_y, v_z] };
    LineForce::new(config, set, &Alone).compute(
        &gas,
        gamma.each_mut().map(|part| &mut part[..]),
        &Alone,
    );
    gamma
}

/// The largest difference in any component, over 1 + |Γ| of that component.
pub fn mismatch(found: &Gamma, expected: &Gamma) -> f32 {
    let pairs = found.iter().flatten().zip(expected.iter().flatten());
    let errors = pairs.map(|(found, expected)| (found - expected).abs() / (1.0 + expected.abs()));
    errors.fold(0.0, |worst, error| if error.is_nan() { f32::INFINITY } else { worst.max(error) })
}

/// Holds the fast kernel to the reference kernel, on every instruction set.
#[track_caller]
pub fn assert_kernels_agree(
    mut config: Config,
    gas: impl Fn(usize, usize, usize) -> [f64; 4],
    case: &str,
) {
    config.radiation.kernel = Kernel::Reference;
    let expected = force(&config, &gas);
    config.radiation.kernel = Kernel::Fast;
    for set in InstructionSet::available() {
        let error = mismatch(&force_on(set, &config, &gas), &expected);
        assert!(error < 2e-3, "{case}, {}: {error:e}", set.name());
    }
}

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * f64::from(self.0.next_u32()) / 2f64.powi(32)
    }

    /// A wind of plateaus, gentle slopes and shocks, with infall and streams of 4000 km/s, on (r, column).
    pub fn wind(&mut self, rows: usize, columns: usize) -> Vec<Vec<[f64; 4]>> {
        let mut wind = Vec::new();
        let (mut log_rho, mut u, mut slope, mut roughness) = (-11.5, 0.5, 0.3, 0.2);
        for _ in 0..rows {
            match self.between(0.0, 40.0) as u32 {
                0 => (slope, roughness) = (0.0, 0.0),
                1 => slope = self.between(-0.3, 0.3),
                2 => slope = self.between(-6.0, 6.0),
                3 => (u, log_rho) = (self.between(-150.0, 620.0), self.between(-18.0, -12.0)),
                4 => u = self.between(-5.0, 5.0),
                5 => log_rho = self.between(-18.0, -12.0),
                6 => roughness = 10f64.powf(self.between(-2.0, 1.0)),
                _ => {}
            }
            u += slope;
            let cell = |_| {
                let [rho, r, y, z] = [(); 4].map(|()| roughness * self.between(-1.0, 1.0));
                [10f64.powf(log_rho + rho.clamp(-1.0, 1.0)), u + r, y, z]
            };
            wind.push((0..columns).map(cell).collect());
        }
        wind
    }
}

//! Synthetic winds of the standard star, and a short way to observe them.

use std::f64::consts::{PI, TAU};

use ldi_model::units::MSUN_PER_YEAR;
use ldi_model::{Config, Wind};
use ldi_simd::InstructionSet;
use ldi_spectra::transfer::Kernel;
use ldi_spectra::{Observable, Observation, Observer, Settings, Snapshots, Value};

pub const V_INF: f64 = 2010e5;
pub const MDOT: f64 = 2e-6 * MSUN_PER_YEAR;
/// The grid of 1000 cells out to 2 R*, and one that is quicker.
pub const STANDARD: [&str; 1] = ["grid.n_y=1"];
pub const COARSE: [&str; 3] = ["grid.n_y=1", "grid.n_r=200", "grid.spacing_rstar=0.005"];

pub fn star_radius() -> f64 {
    Config::default().star.radius()
}

/// ρ and v of a β = 1 law.
pub fn smooth(r: f64) -> [f64; 2] {
    let v = V_INF * (1.0 - 1.0 / r);
    [MDOT / (4.0 * PI * (r * star_radius()).powi(2) * v), v]
}

/// The same with dense, slow shells, and a velocity that is not monotonic.
pub fn shells(r: f64) -> [f64; 2] {
    let wave = ((r - 1.1) / 0.2).clamp(0.0, 1.0) * (TAU * (r - 1.0) / 0.05).sin();
    let [rho, v] = smooth(r);
    [rho * (2.0 * wave).exp(), v * (1.0 - 0.1 * wave)]
}

pub struct Run {
    pub config: Config,
    pub snapshots: Snapshots,
}

impl Run {
    /// One laterally uniform snapshot.
    pub fn uniform(grid: &[&str], wind: fn(f64) -> [f64; 2]) -> Self {
        Self::new(grid, &[(0.0, 1.0)], |_, r, _| [wind(r)[0], wind(r)[1], 0.0, 0.0])
    }

    /// A snapshot for each time and weight. `cell(snapshot, r, [y, z])` gives ρ, v_r, v_y and v_z.
    pub fn new(
        grid: &[&str],
        times: &[(f64, f64)],
        cell: impl Fn(usize, f64, [usize; 2]) -> [f64; 4],
    ) -> Self {
        let config = Config::load("test", b"", &strings(grid)).unwrap();
        let (geometry, mut snapshots) = (config.grid.geometry(), Snapshots::new(&config));
        for (snapshot, &(time_s, weight)) in times.iter().enumerate() {
            let mut wind = Wind::zeros(config.grid.shape());
            for place @ (row, y, z) in ndarray::indices(wind.rho.dim()) {
                [wind.rho[place], wind.v_r[place], wind.v_y[place], wind.v_z[place]] =
                    cell(snapshot, geometry.radii()[row], [y, z]);
            }
            snapshots.add(&wind, time_s, weight);
        }
        Self { config, snapshots }
    }

    /// With one view of 800 rays, unless `sets` say otherwise.
    pub fn observe(&self, observable: Observable, sets: &[&str]) -> Seen {
        let [seen] = self.observe_with(observable, sets, |_| {});
        seen
    }

    /// The same with the observer's options, which can add further observations.
    pub fn observe_with<const N: usize>(
        &self,
        observable: Observable,
        sets: &[&str],
        prepare: impl FnOnce(&mut Observer),
    ) -> [Seen; N] {
        let sets = [&["sphere.views=1", "sphere.rays=800"], sets].concat();
        let settings = Settings::from_sets(&strings(&sets)).unwrap();
        let kernel = Kernel::Fast(InstructionSet::chosen().unwrap());
        let mut observer = Observer::new(&self.config, &settings, &self.snapshots, kernel).unwrap();
        prepare(&mut observer);
        let all: [_; N] = observer.observe(&[observable], &|_| {}).unwrap().try_into().unwrap();
        all.map(Seen)
    }
}

fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.into()).collect()
}

#[derive(Debug, PartialEq)]
pub struct Seen(pub Observation);

impl Seen {
    /// Nulls become NaN.
    pub fn column(&self, name: &str) -> Vec<f64> {
        let column = self.0.columns.iter().find(|column| column.name == name).unwrap();
        column.values.iter().map(|value| value.unwrap_or(f64::NAN)).collect()
    }

    pub fn at(&self, name: &str, velocity_kms: f64) -> f64 {
        self.column(name)
            [self.column("velocity_kms").iter().position(|&v| v == velocity_kms).unwrap()]
    }

    pub fn value(&self, key: &str) -> Value {
        self.0.quantities.iter().find(|quantity| quantity.key == key).unwrap().value
    }

    pub fn error(&self, key: &str) -> Value {
        self.0.quantities.iter().find(|found| found.key == key).unwrap().error.clone().unwrap().1
    }

    pub fn number(&self, key: &str) -> f64 {
        self.value(key).unwrap()
    }
}

/// The largest magnitude, which is NaN if any value is.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0)
}

pub fn standard_error(values: &[f64]) -> f64 {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0) / count).sqrt()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() < share, "{found} for {expected}");
}

#[track_caller]
pub fn assert_same_profile(one: &[f64], other: &[f64], tolerance: f64) {
    assert_eq!(one.len(), other.len());
    for (row, (one, other)) in one.iter().zip(other).enumerate() {
        assert!((one - other).abs() < tolerance, "{one} and {other} in row {row}");
    }
}

//! Synthetic winds, and a driver for the two passes.

use std::f64::consts::{LN_2, PI};

use ldi_model::{Config, Moment, SmoothWind, TimeIntegrals, Wind};
use ldi_stats::{CheckStatus, FirstPass, Options, Report, Statistic, StatisticsTable};
use ndarray::{Array1, Array3, Axis};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub const RHO: f64 = 1e-14;
pub const SPEED: f64 = 1e8;
/// The standard cell, in R*.
pub const CELL: f64 = 0.001;

pub fn config([n_r, n_y, n_z]: [usize; 3]) -> Config {
    let mut config = Config::default();
    (config.grid.n_r, config.grid.n_y, config.grid.n_z) = (n_r, n_y, n_z);
    config
}

pub fn config_of(toml: &str) -> Config {
    Config::load("test", toml.as_bytes(), &[]).unwrap()
}

/// The running trapezoid sums of a wind that is known at every one of these times.
pub fn integrate(times: &[f64], winds: &[Wind]) -> Vec<TimeIntegrals> {
    let mut sums = TimeIntegrals::zeros(winds[0].rho.dim().0, times[0]);
    let mut all = vec![sums.clone()];
    for (times, winds) in times.windows(2).zip(winds.windows(2)) {
        for Wind { rho, v_r, v_y, .. } in winds {
            for (moment, field) in [
                (Moment::Density, rho.clone()),
                (Moment::DensitySquared, rho * rho),
                (Moment::MassFlux, rho * v_r),
                (Moment::RadialVelocity, v_r.clone()),
                (Moment::RadialVelocitySquared, v_r * v_r),
                (Moment::VelocityY, v_y.clone()),
                (Moment::VelocityYSquared, v_y * v_y),
            ] {
                for (sum, plane) in sums.of_mut(moment).iter_mut().zip(field.outer_iter()) {
                    *sum += 0.5 * (times[1] - times[0]) * plane.mean().unwrap();
                }
            }
        }
        all.push(sums.clone());
    }
    all
}

pub fn every<T: Clone>(stride: usize, all: &[T]) -> Vec<T> {
    all.iter().step_by(stride).cloned().collect()
}

pub fn even_times(count: usize) -> Vec<f64> {
    (0..count).map(|index| 2000.0 * index as f64).collect()
}

/// A uniform outflow whose density is `RHO` times `contrast`.
pub fn wind(contrast: Array3<f64>) -> Wind {
    let mut wind = Wind::zeros(contrast.dim().into());
    wind.rho = contrast * RHO;
    wind.v_r.fill(SPEED);
    wind
}

pub struct Noise(ChaCha8Rng);

impl Noise {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn normal(&mut self) -> f64 {
        let mut uniform = || (f64::from(self.0.next_u32()) + 0.5) / 2f64.powi(32);
        (-2.0 * uniform().ln()).sqrt() * (2.0 * PI * uniform()).cos()
    }

    /// A periodic field of unit variance whose autocorrelation is a Gaussian of these FWHM, in cells.
    pub fn field(&mut self, shape: [usize; 3], fwhm: [f64; 3]) -> Array3<f64> {
        let mut field = Array3::from_shape_simple_fn(shape, || self.normal());
        for (axis, fwhm) in fwhm.into_iter().enumerate().filter(|&(_, fwhm)| fwhm > 0.0) {
            let reach = fwhm.ceil();
            let kernel = Array1::range(-reach, reach + 1.0, 1.0)
                .mapv(|lag| (-8.0 * LN_2 * (lag / fwhm).powi(2)).exp());
            let kernel = &kernel / kernel.dot(&kernel).sqrt();
            for mut lane in field.lanes_mut(Axis(axis)) {
                let repeated: Array1<f64> =
                    lane.iter().cycle().take(lane.len() + kernel.len()).copied().collect();
                for (value, near) in lane.iter_mut().zip(repeated.windows(kernel.len())) {
                    *value = near.dot(&kernel);
                }
            }
        }
        field
    }
}

pub struct Outcome {
    pub report: Report,
    /// For each snapshot.
    pub clumps: Vec<StatisticsTable>,
}

/// Options whose window is the whole run.
pub fn whole_run() -> Options {
    let mut options = Options::default();
    options.from_s = Some(0.0);
    options
}

pub fn analyze(config: &Config, times: &[f64], winds: &[Wind], options: &Options) -> Outcome {
    analyze_with_integrals(config, times, winds, &[], options)
}

/// Snapshots beyond the end of `integrals` have none.
pub fn analyze_with_integrals(
    config: &Config,
    times: &[f64],
    winds: &[Wind],
    integrals: &[TimeIntegrals],
    options: &Options,
) -> Outcome {
    let mut first_pass = FirstPass::new(config, times, options).unwrap();
    for (index, wind) in winds.iter().enumerate() {
        first_pass.add_with_integrals(wind, integrals.get(index));
    }
    let mut analysis = first_pass.finish();
    let clumps = winds[analysis.window()].iter().map(|wind| analysis.add(wind)).collect();
    let line = |value| Array1::from_elem(config.grid.shape()[0], value);
    Outcome { report: analysis.finish(&SmoothWind { rho: line(RHO), v: line(SPEED) }), clumps }
}

/// Analyses the whole of an evenly spaced run on the standard cells.
pub fn analyze_evenly(winds: &[Wind]) -> Outcome {
    analyze(&config(winds[0].rho.dim().into()), &even_times(winds.len()), winds, &whole_run())
}

impl Outcome {
    pub fn figure(&self, key: &str) -> &Statistic {
        self.report.statistic(key).unwrap()
    }

    #[track_caller]
    pub fn value(&self, key: &str) -> f64 {
        self.figure(key).value.unwrap()
    }

    #[track_caller]
    pub fn expect(&self, key: &str, expected: f64, tolerance: f64) {
        assert_near(key, self.value(key), expected, tolerance);
    }

    pub fn check(&self, name: &str) -> CheckStatus {
        self.report.health.checks.iter().find(|check| check.name == name).unwrap().status
    }

    pub fn table(&self, name: &str) -> &StatisticsTable {
        self.report.tables.iter().find(|table| table.name == name).unwrap()
    }

    #[track_caller]
    pub fn column(&self, table: &str, name: &str) -> Vec<f64> {
        column(self.table(table), name)
    }
}

/// A NaN is stored as a null, and a loop that skipped nulls would pass it.
#[track_caller]
pub fn column(table: &StatisticsTable, name: &str) -> Vec<f64> {
    let values = without_nulls(table, name);
    assert_eq!(values.len(), table.columns[0].values.len(), "{name} has nulls");
    values
}

pub fn without_nulls(table: &StatisticsTable, name: &str) -> Vec<f64> {
    let column = table.columns.iter().find(|column| column.name == name).unwrap();
    column.values.iter().flatten().copied().collect()
}

#[track_caller]
pub fn assert_near(what: &str, found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() <= tolerance, "{what} is {found}, not {expected}");
}

//! Runs written directly, with no simulation.

use std::f64::consts::TAU;

use ldi_io::{Header, Provenance, StateWriter};
use ldi_model::{Config, SmoothWind, Wind};
use ldi_tests::Sandbox;
use ndarray::{Array1, Array3};

pub fn config(sets: &str) -> Config {
    let sets: Vec<String> = sets.split_whitespace().map(String::from).collect();
    Config::load("test", b"", &sets).unwrap()
}

/// Writes the folder `run`. `contrast` gives ρ/ρ_smooth from the time in ks and the cell.
/// The smooth speed is 1000 km/s · (r − 1), and dense gas is a little slower.
pub fn write_run(
    sandbox: &Sandbox,
    config: &Config,
    times_ks: &[f64],
    contrast: impl Fn(f64, [usize; 3]) -> f64,
) {
    let (grid, radius) = (&config.grid, |row| config.grid.r_rstar(row));
    let v = Array1::from_shape_fn(grid.shape()[0], |row| 1e8 * (radius(row) - 1.0));
    let rho = Array1::from_shape_fn(grid.shape()[0], |row| 3e-6 / (v[row] * radius(row).powi(2)));
    let smooth = SmoothWind { rho, v };
    std::fs::create_dir_all(sandbox.path("run/snapshots")).unwrap();
    for (number, &time) in times_ks.iter().enumerate() {
        let field = |value: &dyn Fn(usize, f64) -> f64| {
            Array3::from_shape_fn(grid.shape(), |(i, j, k)| value(i, contrast(time, [i, j, k])))
        };
        let lateral = |cells| field(&|_, ratio| if cells > 1 { 2e6 * ratio.ln() } else { 0.0 });
        let wind = Wind {
            rho: field(&|row, ratio| smooth.rho[row] * ratio),
            v_r: field(&|row, ratio| smooth.v[row] * (1.0 - 0.1 * ratio.ln())),
            v_y: lateral(grid.shape()[1]),
            v_z: lateral(grid.shape()[2]),
        };
        let mut header = Header::new(config, &smooth, &Provenance::new("test", "<made & up>"));
        header.time_s = 1e3 * time;
        let path = sandbox.path(&format!("run/snapshots/{number:06}.nc"));
        let mut writer = StateWriter::snapshot(&path, &header).unwrap();
        writer.append(&wind, None).unwrap();
        writer.finish().unwrap();
    }
}

/// Moving clumps about ten cells wide, from waves that fit the box.
pub fn clumpy(config: &Config) -> impl Fn(f64, [usize; 3]) -> f64 + use<> {
    let [n_r, n_y, n_z] = config.grid.shape().map(|cells| cells as f64);
    move |time, cell| {
        let [i, j, k] = cell.map(|index| index as f64);
        let wave = |mode: f64| {
            let across =
                |at: f64, cells: f64| TAU * (mode * cells / 60.0).round().max(1.0) * at / cells;
            let [y, z] = [across(j, n_y), across(k, n_z)].map(|phase| (phase + mode * time).cos());
            (0.11 * mode * i - 1.7 * mode * mode * time).sin() * y * z
        };
        (1.2 * (i / n_r).sqrt() * [1.0, 2.3, 3.1].map(wave).iter().sum::<f64>()).exp()
    }
}

/// `count` times, `step` apart, from 0.
pub fn every(step: f64, count: u32) -> Vec<f64> {
    (0..count).map(|index| step * f64::from(index)).collect()
}

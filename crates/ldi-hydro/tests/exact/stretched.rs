//! Rows of unequal width must keep the order of the scheme, the mass and the bits.

use ldi_hydro::{Base, Rows, Setup};

use crate::conservation::rough;
use crate::flow::{Flow, moving, plane};
use crate::smooth::{assert_second_order, parker, wave};

/// Centres and widths of rows from 0 to `length`, the last of them four times as wide as the first.
fn stretching(rows: usize, length: f64) -> (Vec<f64>, Vec<f64>) {
    let place = |row: f64| length * (4f64.powf(row / rows as f64) - 1.0) / 3.0;
    (0..rows)
        .map(|row| row as f64)
        .map(|row| (place(row + 0.5), place(row + 1.0) - place(row)))
        .unzip()
}

fn setup(shape: [usize; 3], length: f64, first_radius: f64) -> Setup {
    let (centres, widths) = stretching(shape[0], length);
    let radii = centres.iter().map(|centre| first_radius + centre).collect();
    Setup { rows: Rows::Stretched { radii, widths }, ..plane(shape) }
}

#[test]
fn a_sound_wave_converges() {
    let error = |cells: usize| {
        let (rows, wavelength) = (4 * cells, cells as f64);
        let phases: Vec<f64> = stretching(rows, 4.0).0;
        let gas = |[row, ..]: [usize; 3]| moving(0, wave(phases[row], 0.0));
        let mut flow = Flow::new(setup([rows, 1, 1], 4.0 * wavelength, f64::INFINITY), gas);
        flow.run(wavelength, Base::Open);
        let watched = (0..rows).filter(|&row| (1.5..2.5).contains(&phases[row]));
        watched.map(|row| (flow.on_axis(0, row)[1] - wave(phases[row], 1.0)[1]).abs()).sum::<f64>()
            / wavelength
    };
    assert_second_order([32, 64, 128].map(error), 5e-5);
}

#[test]
fn parkers_wind_stays_steady() {
    let error = |rows: usize| {
        let sonic = rows as f64 / 3.0;
        let radii: Vec<f64> = stretching(rows, 3.0).0.iter().map(|height| 0.3 + height).collect();
        let setup = Setup { gravity: 2.0 * sonic, ..setup([rows, 1, 1], 3.0 * sonic, 0.3 * sonic) };
        let gas =
            |[row, ..]: [usize; 3]| moving(0, [parker(radii[row]).recip(), parker(radii[row])]);
        let mut flow = Flow::new(setup, gas);
        flow.run(0.25 * sonic, Base::Open);
        let watched = (0..rows).filter(|&row| (0.8..2.3).contains(&radii[row]));
        watched.map(|row| (flow.on_axis(0, row)[1] - parker(radii[row])).abs()).sum::<f64>() * 2.0
            / rows as f64
    };
    assert_second_order([60, 120, 240].map(error), 5e-5);
}

#[test]
fn a_rough_flow_keeps_its_mass_and_its_bits_on_any_threads() {
    for shape in [[3000, 1, 1], [150, 37, 1], [40, 5, 19]] {
        let (length, row_len) = (shape[0] as f64, shape[1] * shape[2]);
        let widths = stretching(shape[0], length).1;
        let mass = |flow: &Flow| -> f64 {
            flow.cells().iter().enumerate().map(|(cell, gas)| gas[0] * widths[cell / row_len]).sum()
        };
        let start = || Flow::new(Setup { gravity: 500.0, ..setup(shape, length, 100.0) }, rough);
        let on = |threads: usize| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let mut flow = start();
                flow.run(3.0, Base::Star { density: &vec![30.0; row_len], rotation: 0.0 });
                flow
            })
        };
        let flow = on(1);
        let drift = (mass(&flow) + flow.crossed.left - flow.crossed.entered) / mass(&start()) - 1.0;
        assert!(flow.crossed.left > 0.0 && drift.abs() < 2e-7, "{shape:?}: {drift}");
        assert!(on(3).cells() == flow.cells(), "{shape:?}");
    }
}

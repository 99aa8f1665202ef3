//! The preset `wind`, on a coarse grid: its stirred layer, its wide rays and its 8-bin kernel together.

use ldi_model::{Config, Wind};
use ldi_solver::{initial_wind, relax};
use ndarray::{Array3, s};

use crate::resolved::{on_threads, started};
use crate::stepping::run_to;

fn model(more: &[&str]) -> (Config, Wind) {
    let coarse = ["grid.spacing_rstar=0.006", "grid.n_y=16", "grid.outer_rstar=1.3"];
    let sets: Vec<String> = coarse.iter().chain(more).map(ToString::to_string).collect();
    let text = include_bytes!("../../../../configs/wind.toml");
    let config = Config::load("wind", text, &sets).unwrap();
    let start = on_threads(1, || initial_wind(&config, &relax(&config, |_, _| {}).unwrap().smooth));
    (config, start)
}

#[test]
fn threads_and_restarts_change_no_bit_of_a_stirred_wind() {
    let cases: [&[&str]; 3] = [
        &[],
        &["grid.n_y=5", "grid.n_z=4", "star.rotation_kms=200"],
        &["grid.n_y=6", "gas.energy=true"],
    ];
    for sets in cases {
        let (config, start) = model(sets);
        let result = |threads: usize, restart: bool| {
            on_threads(threads, || {
                let mut simulation = started(&config, &start);
                run_to(&mut simulation, 700.0);
                if restart {
                    let mut fresh = started(&config, &simulation.export(simulation.rows()));
                    if let Some(heat) = simulation.export_heat(simulation.rows()) {
                        fresh.load_heat(0, &heat);
                    }
                    fresh.set_clock(simulation.clock());
                    fresh.set_absorber_mean(&simulation.absorber_mean().unwrap());
                    simulation = fresh;
                }
                run_to(&mut simulation, 1500.0);
                simulation.export(simulation.rows())
            })
        };
        let expected = result(1, false);
        let last_axis = if config.grid.n_z > 1 { &expected.v_z } else { &expected.v_y };
        assert!(last_axis.std(0.0) > 1e5, "{sets:?} is not stirred");
        assert!(result(2, false) == expected && result(3, true) == expected, "{sets:?}");
    }
}

#[test]
fn the_layer_moves_as_fast_as_it_is_stirred_and_keeps_the_stars_rotation() {
    for rotation_kms in [0.0, 200.0] {
        let rotation = format!("star.rotation_kms={rotation_kms}");
        let (config, start) = model(&["star.v_macro_kms=40", "grid.n_y=32", &rotation]);
        let [bottom, top] = config.stirred_layer_rstar().unwrap();
        let row = config.grid.geometry().nearest_row((bottom + top) / 2.0);
        let samples: Vec<[f64; 3]> = on_threads(1, || {
            let mut simulation = started(&config, &start);
            let sample = |index: u32| {
                run_to(&mut simulation, 4e3 * f64::from(index));
                let wind = simulation.export(row..row + 1);
                let kms = |field: &Array3<f64>| &field.slice(s![0, .., 0]) / 1e5;
                let (v_r, v_y) = (kms(&wind.v_r), kms(&wind.v_y));
                [v_r.var(0.0), v_y.var(0.0), v_y.mean().unwrap()]
            };
            (5..30).map(sample).collect()
        });
        let [radial, lateral, flow] =
            [0, 1, 2].map(|part| samples.iter().map(|sample| sample[part]).sum::<f64>() / 25.0);
        // The gas lags behind the field, whose rms is 20 km/s, and pressure resists it.
        for speed in [radial.sqrt(), lateral.sqrt()] {
            assert!((12.0..26.0).contains(&speed), "{speed} km/s at {rotation}");
        }
        assert!((flow - rotation_kms).abs() < 8.0, "a mean flow of {flow} km/s at {rotation}");
    }
}

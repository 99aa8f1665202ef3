//! A clumped wind to measure on: a smooth one has no shocks to cross, and flatters the kernel.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use ldi_model::{Alone, Config, Wind};
use ldi_simd::InstructionSet;
use ldi_solver::{Simulation, initial_wind, relax, widen};
use ndarray::Array3;

const SHAPE: [usize; 3] = [1000, 25, 1];
pub const FILE: &str = "clumped-wind.f64";

pub fn path() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(FILE)
}

/// The paper's wind after 250 ks in 1D and 40 ks more in 2D. It is made once and kept in target/tmp.
pub fn wind() -> Wind {
    let path = path();
    let cells: usize = SHAPE.iter().product();
    let bytes = std::fs::read(&path)
        .ok()
        .filter(|bytes| bytes.len() == 3 * 8 * cells)
        .unwrap_or_else(|| {
            eprintln!("making a clumped wind, once");
            let Wind { rho, v_r, v_y, .. } = evolve();
            let bytes: Vec<u8> =
                [rho, v_r, v_y].iter().flatten().flat_map(|value| value.to_le_bytes()).collect();
            std::fs::write(&path, &bytes).expect("target/tmp is writable");
            bytes
        });
    let mut values = bytes.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes));
    let mut field = || Array3::from_shape_simple_fn(SHAPE, || values.next().unwrap_or_default());
    Wind { rho: field(), v_r: field(), v_y: field(), v_z: Array3::zeros(SHAPE) }
}

fn evolve() -> Wind {
    let mut config = Config::default();
    config.grid.n_y = 1;
    let mut wind =
        initial_wind(&config, &relax(&config, |_, _| {}).expect("the paper's wind settles").smooth);
    for (n_y, end_s) in [(1, 250e3), (SHAPE[1], 40e3)] {
        (config.grid.n_y, config.init.noise) = (n_y, 1e-2);
        let mut simulation =
            Simulation::new(&config, Rc::new(Alone)).expect("the config is the default");
        simulation.load(0, &widen(&config, &wind).expect("a column tiles any box"));
        while simulation.time() < end_s {
            simulation.step(end_s).expect("the paper's wind stays finite");
        }
        wind = simulation.export(0..SHAPE[0]);
    }
    wind
}

/// That wind on any grid: repeated sideways, slanted in z, and repeated outward at constant ρr².
pub fn simulation(wind: &Wind, config: &Config, instructions: InstructionSet) -> Simulation {
    let mut simulation =
        Simulation::with_instruction_set(config, Rc::new(Alone), instructions).expect("one rank");
    let [n_r, n_y, n_z] = config.grid.shape();
    let (geometry, paper) = (config.grid.geometry(), Config::default().grid.geometry());
    for row in 0..n_r {
        // The whole profile again and again, there and back, so that the share of shocks stays.
        let source = match geometry.is_uniform() {
            true => (row % 2000).min(1999 - row % 2000),
            false => paper.nearest_row(geometry.radii()[row]),
        };
        let dilution = (paper.radii()[source] / geometry.radii()[row]).powi(2);
        let field = |field: &Array3<f64>, scale: f64| {
            Array3::from_shape_fn([1, n_y, n_z], |(_, y, z)| {
                field[[source, (y + z) % SHAPE[1], 0]] * scale
            })
        };
        let lateral = f64::from(n_y > 1);
        let (v_y, v_z) = (field(&wind.v_y, lateral), field(&wind.v_y, lateral));
        simulation.load(
            row,
            &Wind { rho: field(&wind.rho, dilution), v_r: field(&wind.v_r, 1.0), v_y, v_z },
        );
    }
    simulation
}

//! Clumped winds to measure on: a smooth one has no shocks or voids, and flatters the kernel.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use ldi_model::{Alone, Config, Wind};
use ldi_simd::InstructionSet;
use ldi_solver::{Simulation, relax, settle, widen};
use ndarray::Array3;

/// A preset, with what its wind needs besides.
#[derive(Clone, Copy, PartialEq)]
pub struct Model {
    pub name: &'static str,
    text: &'static str,
    keys: &'static str,
    /// The width of the box in which its wind is made, in cells.
    columns: usize,
}

// The mean speeds are those that ldi-init finds.
pub const WIND: Model = Model {
    name: "wind",
    text: include_str!("../../../../configs/wind.toml"),
    keys: "grid.riding_speed_kms=1250 grid.riding_beta=0.8",
    columns: 96,
};
// These three have the width that the release's benchmark expects.
pub const WIND_2D: Model = Model {
    name: "wind-2d",
    text: include_str!("../../../../configs/wind-2d.toml"),
    keys: "grid.riding_speed_kms=1050 grid.riding_beta=0.72",
    columns: 25,
};
pub const PAPER_CONVERGED: Model = Model {
    name: "paper-converged",
    text: include_str!("../../../../configs/paper-converged.toml"),
    keys: "grid.riding_speed_kms=1129 grid.riding_beta=0.69",
    columns: 25,
};
/// Its shells are still whole when it is measured.
pub const PAPER: Model = Model { name: "paper", text: "", keys: "init.settle_ks=250", columns: 25 };

impl Model {
    /// `keys` are as for `--set`, with spaces between.
    pub fn config(self, keys: &str) -> Config {
        let keys = self.keys.split(' ').chain(keys.split_whitespace());
        let keys: Vec<String> = keys.map(String::from).collect();
        Config::load(self.name, self.text.as_bytes(), &keys).expect("the keys are valid")
    }

    fn narrow(self) -> Config {
        self.config(&format!("grid.n_y={}", self.columns))
    }

    pub fn path(self) -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}.f64", self.name))
    }

    /// The settled wind after 40 ks in 2D. It is made once and kept in target/tmp.
    pub fn wind(self) -> Wind {
        let shape = self.narrow().grid.shape();
        let is_whole = |bytes: &Vec<u8>| bytes.len() == 3 * 8 * shape.iter().product::<usize>();
        let bytes = std::fs::read(self.path()).ok().filter(is_whole).unwrap_or_else(|| {
            eprintln!("making the wind of {}, once", self.name);
            let Wind { rho, v_r, v_y, .. } = evolve(&self.narrow());
            let bytes: Vec<u8> =
                [rho, v_r, v_y].iter().flatten().flat_map(|value| value.to_le_bytes()).collect();
            std::fs::write(self.path(), &bytes).expect("target/tmp is writable");
            bytes
        });
        let mut values = bytes.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes));
        let mut field =
            || Array3::from_shape_simple_fn(shape, || values.next().unwrap_or_default());
        Wind { rho: field(), v_r: field(), v_y: field(), v_z: Array3::zeros(shape) }
    }

    /// That wind on any grid: repeated sideways, and slanted in z.
    pub fn simulation(self, wind: &Wind, config: &Config, set: InstructionSet) -> Simulation {
        let mut simulation =
            Simulation::with_instruction_set(config, Rc::new(Alone), set).expect("one rank");
        let ([_, n_y, n_z], own) = (config.grid.shape(), self.narrow().grid.geometry());
        for (row, &radius) in config.grid.geometry().radii().iter().enumerate() {
            let source = own.nearest_row(radius);
            let field = |field: &Array3<f64>| {
                Array3::from_shape_fn([1, n_y, n_z], |(_, y, z)| {
                    field[[source, (y + z) % self.columns, 0]]
                })
            };
            let lateral = field(&wind.v_y) * f64::from(n_y > 1);
            let (rho, v_r) = (field(&wind.rho), field(&wind.v_r));
            simulation.load(row, &Wind { rho, v_r, v_y: lateral.clone(), v_z: lateral });
        }
        simulation
    }
}

fn evolve(config: &Config) -> Wind {
    let smooth = relax(config, |_, _| {}).expect("a preset's wind is steady").smooth;
    let column = settle(config, &smooth, |_| {}).expect("a preset's wind stays finite");
    let mut simulation = Simulation::new(config, Rc::new(Alone)).expect("a preset is valid");
    simulation.load(0, &widen(config, &column).expect("a column tiles any box"));
    while simulation.time() < 40e3 {
        simulation.step(40e3).expect("a preset's wind stays finite");
    }
    simulation.export(simulation.rows())
}

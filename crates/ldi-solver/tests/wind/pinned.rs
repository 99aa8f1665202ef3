//! The state of each main preset after a few steps, before chaos has amplified any rounding.
//!
//! If a pin fails, the step has changed. Unless that was an accident, raise `REVISION` in `ldi-simd`,
//! so that resumed runs say so, and replace `pins.txt` by the table that the failure prints.

use std::rc::Rc;

use ldi_model::{Alone, Config, SmoothWind, Wind};
use ldi_simd::InstructionSet;
use ldi_solver::{Simulation, initial_wind};

use crate::resolved::on_threads;
use crate::riding::preset;

const PINS: &str = include_str!("pins.txt");
const STEPS: usize = 40;
/// How far another instruction set, or another system's math library, may move a pinned number.
const TOLERANCE: f64 = 1e-4;

/// Each preset, with the keys that make its box small.
const MODELS: [(&str, &str); 11] = [
    ("wind", "grid.outer_rstar=1.2 grid.n_y=8"),
    ("wind", "grid.outer_rstar=1.2 grid.n_y=4 grid.n_z=3"),
    ("wind", "grid.outer_rstar=1.2 grid.n_y=8 gas.energy=true"),
    ("paper", "grid.n_r=200 grid.n_y=8"),
    ("rotating", "grid.n_r=200 grid.n_y=8"),
    ("paper-converged", "grid.outer_rstar=1.2 grid.n_y=8"),
    ("star", "grid.outer_rstar=1.2"),
    ("wind-1d", "grid.outer_rstar=1.2"),
    ("wind-2d", "grid.outer_rstar=1.2 grid.n_y=8"),
    ("wind-3d", "grid.outer_rstar=1.2 grid.n_y=4 grid.n_z=3"),
    ("wind-xray", "grid.outer_rstar=1.2"),
];

/// A β = 1 wind, where a relaxed one would depend on the processor's own instruction set.
fn start(config: &Config) -> Wind {
    let (geometry, sound_speed) = (config.grid.geometry(), config.star.sound_speed());
    let mach = |r: &f64| 0.1 + 100.0 * (1.0 - 1.0 / r);
    let density = |r: &f64| 0.1 * config.scaled_base_density() / (mach(r) * r * r);
    let smooth = SmoothWind {
        rho: geometry.radii().iter().map(density).collect(),
        v: geometry.radii().iter().map(|r| sound_speed * mach(r)).collect(),
    };
    initial_wind(config, &smooth)
}

fn stepped(config: &Config, start: &Wind, instructions: InstructionSet) -> Wind {
    let mut simulation =
        Simulation::with_instruction_set(config, Rc::new(Alone), instructions).unwrap();
    simulation.load(0, start);
    (0..STEPS).for_each(|_| simulation.step(f64::MAX).unwrap());
    simulation.export(simulation.rows())
}

/// The rms change of ln ρ, and that of the velocity in km/s.
fn changes(start: &Wind, end: &Wind) -> [f64; 2] {
    let velocity = (&end.v_r - &start.v_r).pow2() + (&end.v_y - &start.v_y).pow2() + end.v_z.pow2();
    [(&end.rho / &start.rho).ln().pow2(), velocity / 1e10].map(|all| all.mean().unwrap().sqrt())
}

/// FNV-1a over the values in f32, which is how the solver holds them.
fn hash(Wind { rho, v_r, v_y, v_z }: &Wind) -> u64 {
    let bits = [rho, v_r, v_y, v_z].into_iter().flatten().map(|&value| (value as f32).to_bits());
    bits.fold(0xcbf2_9ce4_8422_2325, |hash, bits| {
        (hash ^ u64::from(bits)).wrapping_mul(0x100_0000_01b3)
    })
}

/// What follows `label: ` in the pins.
fn pinned(label: &str) -> Option<&'static str> {
    PINS.lines().find_map(|line| line.strip_prefix(label)?.strip_prefix(": "))
}

#[test]
fn the_step_is_that_of_this_revision() {
    // The bits rest on the math library too, and were taken with glibc's on x86-64.
    let has_pinned_bits =
        cfg!(all(target_arch = "x86_64", target_os = "linux", target_env = "gnu"));
    let (mut table, mut misses) = (String::new(), Vec::new());
    for (name, keys) in MODELS {
        let config = preset(name, &format!("{keys} init.noise=0.1"));
        let gas = if config.gas.energy { "hot" } else { "isothermal" };
        let name = &format!("{name}, {}D, {gas}", config.grid.dimensions());
        let start = start(&config);
        let expected: Vec<f64> =
            pinned(name).unwrap_or("0 0").split(' ').map(|x| x.parse().unwrap()).collect();
        for (index, instructions) in InstructionSet::available().into_iter().enumerate() {
            let end = on_threads(1, || stepped(&config, &start, instructions));
            let (found, bits) = (changes(&start, &end), format!("{:016x}", hash(&end)));
            let label = format!("{name}, {}", instructions.arithmetic());
            let is_near =
                found.iter().zip(&expected).all(|(x, pin)| (x / pin - 1.0).abs() < TOLERANCE);
            if !is_near || has_pinned_bits && pinned(&label) != Some(&bits) {
                misses.push(format!("{label}: {found:?}"));
            }
            if index == 0 {
                table += &format!("{name}: {:.6e} {:.6e}\n", found[0], found[1]);
            }
            table += &format!("{label}: {bits}\n");
        }
    }
    assert!(misses.is_empty(), "{misses:#?}\nThe pins would now be:\n{table}");
}

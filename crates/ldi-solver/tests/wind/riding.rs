//! The riding grid, and short runs of the presets that use it.

use ldi_model::units::{KMS, MSUN_PER_YEAR};
use ldi_model::{Config, Moment};
use ldi_solver::{Simulation, find_riding_speed};

use crate::resolved::on_threads;
use crate::stepping::run_to;

pub fn preset(name: &str, sets: &str) -> Config {
    let path = format!("{}/../../configs/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    let sets: Vec<String> = sets.split_whitespace().map(String::from).collect();
    Config::load(name, &std::fs::read(path).unwrap(), &sets).unwrap()
}

#[test]
fn a_row_is_as_wide_as_the_mean_wind_travels_in_a_step() {
    let model = "grid.riding_speed_kms=1500 grid.riding_beta=0.9 grid.outer_rstar=6";
    let [coarse, fine] =
        [1, 2].map(|n| preset("paper-converged", &format!("{model} grid.refinement={n}")));
    for config in [&coarse, &fine] {
        let (geometry, step) = (config.grid.geometry(), config.longest_step_s());
        for (&r, width) in geometry.radii().iter().zip(geometry.widths()).filter(|(r, _)| **r > 1.6)
        {
            let travelled = 1500.0 * KMS * (2.0 - 2.0 / r).powf(0.9) * step / config.star.radius();
            assert!((width / travelled - 1.0).abs() < 1e-4, "at {r} R*");
        }
        let base = config.star.scale_height_rstar() / 5.0 / config.grid.refinement as f64;
        assert!((geometry.widths()[0] / base - 1.0).abs() < 1e-4);
        assert!((geometry.radii().last().unwrap() - 6.0).abs() < 1e-3);
    }
    let fine = fine.grid.geometry();
    assert!(coarse.grid.geometry().radii().iter().eq(fine.radii()[1..].iter().step_by(2)));
}

#[test]
fn the_trial_run_is_the_same_for_a_twin() {
    let found =
        |sets: &str| on_threads(1, || find_riding_speed(&preset("wind-2d", sets)).unwrap().grid);
    let short = "grid.outer_rstar=1.5 init.settle_ks=0";
    let [run, twin] = [found(short), found(&format!("{short} grid.refinement=2 grid.n_y=8"))];
    assert_eq!((run.riding_speed_kms, run.riding_beta), (twin.riding_speed_kms, twin.riding_beta));
    assert_ne!(run.riding_speed_kms, preset("wind-2d", short).grid.riding_speed_kms);
}

/// The wind is chaotic, so the limits are what another processor's rounding may do to so short a run.
#[test]
fn the_presets_have_their_mass_loss_and_clumping_and_ride_on_their_mean_speed() {
    let mut misses = Vec::new();
    for (name, box_keys, end_ks, mdot, clumping) in [
        ("wind-1d", "", 300.0, 2.18e-6, 11.8),
        ("wind-2d", "grid.n_y=8", 80.0, 2.11e-6, 9.1),
        ("wind-3d", "grid.n_y=2 grid.n_z=2", 80.0, 2.11e-6, 8.8),
        ("paper-converged", "grid.n_y=8", 80.0, 1.245e-6, 2.7),
    ] {
        let sets = format!("{box_keys} grid.outer_rstar=1.6");
        let (config, integrals) = on_threads(1, || {
            let mut simulation = Simulation::start(&preset(name, &sets).request()).unwrap();
            run_to(&mut simulation, 20e3);
            simulation.set_clock(simulation.clock());
            run_to(&mut simulation, end_ks * 1e3);
            (simulation.config().clone(), simulation.time_integrals())
        });
        let (geometry, time) = (config.grid.geometry(), end_ks * 1e3 - 20e3);
        let mean = |moment: Moment, row: usize| integrals.of(moment)[row] / time;
        let rate =
            |row| config.star.mass_loss_rate(geometry.radii()[row], mean(Moment::MassFlux, row));
        let over = |value: &dyn Fn(usize) -> f64| geometry.outer_half_mean(value);
        let found = [
            over(&rate) / MSUN_PER_YEAR,
            over(&|row| mean(Moment::DensitySquared, row) / mean(Moment::Density, row).powi(2)),
            over(&|row| {
                let speed = mean(Moment::MassFlux, row) / mean(Moment::Density, row);
                speed * config.longest_step_s() / (geometry.widths()[row] * config.star.radius())
            }),
        ];
        let limits = [(mdot, 0.05), (clumping, 0.3), (1.0, 0.15)];
        let is_near =
            |(found, (pinned, limit)): (&f64, (f64, f64))| (found / pinned - 1.0).abs() <= limit;
        if !found.iter().zip(limits).all(is_near) {
            misses.push((name, found));
        }
    }
    assert!(misses.is_empty(), "Ṁ, f_cl and rows per step: {misses:?}");
}

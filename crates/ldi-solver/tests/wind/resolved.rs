//! The stretched grid, the absorber, the time integrals and the settled start.

use std::rc::Rc;

use ldi_model::{Alone, Config, Moment, Wind};
use ldi_solver::{Error, Simulation, initial_wind, relax, settle, widen};
use ndarray::{Array3, Axis};

use crate::stepping::run_to;

fn resolved(sets: &[&str]) -> Config {
    let sets: Vec<String> = sets.iter().map(ToString::to_string).collect();
    Config::load("resolved", include_bytes!("../../../../configs/resolved.toml"), &sets).unwrap()
}

pub fn started(config: &Config, wind: &Wind) -> Simulation {
    let mut simulation = Simulation::new(config, Rc::new(Alone)).unwrap();
    simulation.load(0, wind);
    simulation
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

fn smooth_start(config: &Config) -> Wind {
    initial_wind(config, &relax(config, |_, _| {}).unwrap().smooth)
}

#[test]
fn the_mass_is_kept_and_threads_and_restarts_change_no_bit() {
    let boxes = [
        ["grid.n_y=1", "grid.n_z=1", "radiation.rays=disk"],
        ["grid.n_y=21", "grid.n_z=1", "radiation.rays=triad"],
        ["grid.n_y=5", "grid.n_z=3", "radiation.rays=disk-triad"],
    ];
    let grids = [
        ["grid.outer_rstar=1.15", "grid.grow_from_rstar=1.08", "star.rotation_kms=0"],
        ["grid.outer_rstar=1.3", "grid.riding=true", "star.rotation_kms=100"],
    ];
    for sets in boxes.iter().flat_map(|&one| grids.map(|grid| [one, grid].concat())) {
        let config = resolved(&[&sets[..], &["init.noise=0.3"]].concat());
        let start = on_threads(1, || smooth_start(&config));
        let result = |threads: usize, restart: bool| {
            on_threads(threads, || {
                let mut simulation = started(&config, &start);
                let before = simulation.diagnostics().mass_g;
                run_to(&mut simulation, 252.0);
                if restart {
                    let mut fresh = started(&config, &simulation.export(simulation.rows()));
                    fresh.set_clock(simulation.clock());
                    fresh.set_time_integrals(&simulation.time_integrals());
                    fresh.set_absorber_mean(&simulation.absorber_mean().unwrap());
                    simulation = fresh;
                }
                run_to(&mut simulation, 600.0);
                let (clock, after) = (simulation.clock(), simulation.diagnostics().mass_g);
                assert!(((after + clock.mass_out_g - clock.mass_in_g) / before - 1.0).abs() < 1e-6);
                (
                    simulation.export(simulation.rows()),
                    simulation.time_integrals(),
                    simulation.absorber_mean(),
                )
            })
        };
        let expected = result(1, false);
        assert!(result(2, false) == expected && result(3, true) == expected, "{sets:?}");
    }
}

#[test]
fn the_time_integrals_are_the_sums_over_every_step() {
    for shape in [
        ["grid.n_y=1", "grid.n_z=1"],
        ["grid.n_y=11", "grid.n_z=3"],
        ["grid.n_y=1030", "grid.n_z=1"],
    ] {
        let config = resolved(&[
            shape[0],
            shape[1],
            "grid.n_r=61",
            "init.noise=0.3",
            "star.rotation_kms=50",
        ]);
        let mut simulation = started(&config, &on_threads(1, || smooth_start(&config)));
        let mut expected = vec![[0.0; 61]; 9];
        for _ in 0..20 {
            simulation.step(f64::INFINITY).unwrap();
            let Wind { rho, v_r, v_y, v_z } = &simulation.export(0..61);
            let fields: [Array3<f64>; 9] = [
                rho.clone(),
                rho * rho,
                rho * v_r,
                v_r.clone(),
                v_r * v_r,
                v_y.clone(),
                v_y * v_y,
                v_z.clone(),
                v_z * v_z,
            ];
            for (sums, field) in expected.iter_mut().zip(fields) {
                for (sum, row) in sums.iter_mut().zip(field.axis_iter(Axis(0))) {
                    *sum += simulation.clock().dt_s * row.mean().unwrap();
                }
            }
        }
        let integrals = simulation.time_integrals();
        for (&moment, expected) in Moment::ALL.iter().zip(&expected) {
            // v_z has a mean of nearly zero, so it is measured against the sound speed.
            let scale = if moment == Moment::VelocityZ { 2e6 * simulation.time() } else { 0.0 };
            for (found, expected) in integrals.of(moment).iter().zip(expected) {
                assert!(
                    (found - expected).abs() <= 1e-5 * expected.abs().max(scale),
                    "{shape:?}, {moment:?}"
                );
            }
        }
        assert!(integrals.of(Moment::Floored).iter().all(|&seconds| seconds == 0.0));
    }
}

#[test]
fn the_absorber_stills_a_base_that_was_kicked_and_moves_no_steady_wind() {
    let outcome = |absorber: &str| {
        let sets = ["grid.n_y=1", "grid.outer_rstar=1.1", "boundary.perturbation=none", absorber];
        let config = resolved(&sets);
        let column = settle(&config, &relax(&config, |_, _| {}).unwrap().smooth, |_| {}).unwrap();
        let mut simulation = started(&config, &column);
        let (steady, mut kicked) = (simulation.diagnostics(), column.clone());
        kicked.rho *= 1.02;
        simulation.load(0, &kicked);
        let excess = |sample: i32| {
            run_to(&mut simulation, 15e3 + 500.0 * f64::from(sample));
            (simulation.diagnostics().base_mach - steady.base_mach).abs()
        };
        ((0..30).map(excess).max_by(f64::total_cmp).unwrap(), steady.mdot_volume_msun_yr)
    };
    let [with, without] = ["boundary.absorber=true", "boundary.absorber=false"]
        .map(|set| on_threads(1, || outcome(set)));
    assert!(
        with.0 < 0.5 * without.0 && (with.1 / without.1 - 1.0).abs() < 2e-3,
        "{with:?} and {without:?}"
    );
}

#[test]
fn shells_break_into_clumps_in_2d() {
    let config = resolved(&["grid.n_y=12", "grid.outer_rstar=1.55", "init.settle_ks=150"]);
    let wind = on_threads(1, || {
        let column = settle(&config, &relax(&config, |_, _| {}).unwrap().smooth, |_| {}).unwrap();
        let mut simulation = started(&config, &widen(&config, &column).unwrap());
        run_to(&mut simulation, 40e3);
        simulation.export(config.grid.geometry().rows_between(1.4, 2.0))
    });
    // In a shell the density is the same all along a row; the noise began at 1e-3.
    let contrasts = wind.rho.axis_iter(Axis(0)).map(|row| row.std(0.0) / row.mean().unwrap());
    let contrast = contrasts.sum::<f64>() / wind.rho.dim().0 as f64;
    assert!(contrast > 0.3, "{contrast}");
}

#[test]
fn the_integrated_outer_wind_is_the_relaxed_one() {
    let coarse = [
        "grid.n_y=1",
        "grid.outer_rstar=3.5",
        "grid.cells_per_scale_height=0",
        "boundary.absorber=false",
    ];
    let [whole, extended] =
        [resolved(&coarse), resolved(&[&coarse[..], &["grid.grow_from_rstar=2.5"]].concat())]
            .map(|config| on_threads(1, || relax(&config, |_, _| {}).unwrap()));
    assert!(
        (extended.v_outer_kms / whole.v_outer_kms - 1.0).abs() < 2e-3,
        "{} and {}",
        extended.v_outer_kms,
        whole.v_outer_kms
    );
    assert!((extended.mdot_msun_yr / whole.mdot_msun_yr - 1.0).abs() < 2e-3);
}

#[test]
fn an_invalid_or_stale_configuration_is_refused() {
    let (mut invalid, mut stale) = (Config::default(), Config::default());
    invalid.lines.alpha = 1.5;
    stale.grid.cells_per_scale_height = 5.0;
    for (config, words) in [(&invalid, "lines.alpha must be"), (&stale, "Config::resolve")] {
        for error in [Simulation::new(config, Rc::new(Alone)).err(), relax(config, |_, _| {}).err()]
        {
            assert!(
                matches!(&error, Some(Error::InvalidConfig(text)) if text.contains(words)),
                "{error:?}"
            );
        }
    }
    assert!(Simulation::new(&stale.resolve().unwrap(), Rc::new(Alone)).is_ok());
}

/// A new choice or switch that the solver does not handle panics here, or repeats another's result.
#[test]
fn every_choice_of_the_physics_changes_the_result() {
    let small =
        ["grid.n_r=60", "grid.n_y=3", "boundary.base_density_gcm3=3e-11", "star.rotation_kms=50"];
    let (text, mut tried) = (Config::default().to_commented_toml(), 0);
    let (mut table, mut comment) = ("", "");
    for line in text.lines() {
        table = line.strip_prefix('[').map_or(table, |name| name.trim_end_matches(']'));
        let allowed = std::mem::replace(&mut comment, line).rsplit('(').next().unwrap();
        let words = allowed.trim_end_matches(')').split(" or ").flat_map(|part| part.split(", "));
        let words: Vec<&str> =
            words.filter(|word| word.chars().all(|c| c.is_ascii_lowercase() || c == '-')).collect();
        let Some((key, _)) = line.split_once(" = ") else { continue };
        // A recipe only names a target for ldi-init.
        if words.len() < 2 || key.starts_with('#') || table == "output" || key == "mdot_recipe" {
            continue;
        }
        let result = |word: &&str| {
            let config = resolved(&[&small[..], &[&format!("{table}.{key}={word}")]].concat());
            let mut simulation = started(&config, &smooth_start(&config));
            run_to(&mut simulation, 50.0);
            simulation.export(0..60)
        };
        let results: Vec<Wind> = on_threads(1, || words.iter().map(result).collect());
        for (index, result) in results.iter().enumerate() {
            assert!(
                !results[..index].contains(result),
                "{table}.{key} = {} does nothing",
                words[index]
            );
        }
        tried += 1;
    }
    assert!(tried >= 8, "only {tried} keys were found");
}

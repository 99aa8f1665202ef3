//! The whole step, on a small box that is stirred hard.

use std::rc::Rc;
use std::sync::LazyLock;

use ldi_model::config::{Perturbation, Rays};
use ldi_model::{Alone, Config, SmoothWind};
use ldi_solver::{Error, Simulation, estimated_memory, initial_wind, relax, widen};

const ROWS: usize = 300;

static SMOOTH: LazyLock<SmoothWind> =
    LazyLock::new(|| relax(&config(1, 1), |_, _| {}).unwrap().smooth);

fn config(n_y: usize, n_z: usize) -> Config {
    let mut config = Config::default();
    (config.grid.n_r, config.grid.n_y, config.grid.n_z, config.init.noise) = (ROWS, n_y, n_z, 0.3);
    config
}

fn started(config: &Config) -> Simulation {
    let mut simulation = Simulation::new(config, Rc::new(Alone)).unwrap();
    simulation.load(0, &initial_wind(config, &SMOOTH));
    simulation
}

pub fn run_to(simulation: &mut Simulation, end_s: f64) {
    while simulation.time() < end_s {
        simulation.step(end_s).unwrap();
    }
}

#[test]
fn the_box_keeps_the_mass_that_did_not_cross_its_ends() {
    let mut simulation = started(&config(6, 1));
    let before = simulation.diagnostics().mass_g;
    run_to(&mut simulation, 10e3);
    let (clock, after) = (simulation.clock(), simulation.diagnostics().mass_g);
    assert!(clock.mass_out_g > 0.1 * before);
    let drift = (after + clock.mass_out_g - clock.mass_in_g) / before - 1.0;
    assert!(drift.abs() < 1e-5, "{drift}");
}

#[test]
fn threads_and_restarts_change_no_bit() {
    for (n_y, n_z, rays) in [(1, 1, Rays::Triad), (21, 1, Rays::Triad), (5, 3, Rays::Order(2))] {
        let mut config = config(n_y, n_z);
        (config.radiation.rays, config.boundary.perturbation) = (rays, Perturbation::Turbulence);
        let result = |threads: usize, restart: bool| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let mut simulation = started(&config);
                run_to(&mut simulation, 52.0);
                if restart {
                    let (wind, clock) = (simulation.export(0..ROWS), simulation.clock());
                    simulation = Simulation::new(&config, Rc::new(Alone)).unwrap();
                    simulation.load(0, &wind);
                    simulation.set_clock(clock);
                    simulation.force();
                }
                run_to(&mut simulation, 150.0);
                (simulation.export(0..ROWS), simulation.clock(), simulation.diagnostics())
            })
        };
        let expected = result(1, false);
        assert!(result(2, false) == expected && result(3, true) == expected, "{n_y} × {n_z}");
    }
}

#[test]
fn a_wind_that_does_not_vary_in_z_evolves_as_in_2d() {
    let (mut flat, mut deep_config) = (started(&config(7, 1)), config(7, 3));
    deep_config.init.noise = 0.0;
    let mut deep = Simulation::new(&deep_config, Rc::new(Alone)).unwrap();
    deep.load(0, &widen(&deep_config, &flat.export(0..ROWS)).unwrap());
    run_to(&mut flat, 500.0);
    run_to(&mut deep, 500.0);
    let (flat, deep) = (flat.export(0..ROWS), deep.export(0..ROWS));
    assert!(deep.v_z.iter().all(|&v| v == 0.0));
    assert!(
        deep.rho
            .indexed_iter()
            .all(|((r, y, _), rho)| (rho / flat.rho[[r, y, 0]] - 1.0).abs() < 1e-4)
    );
}

#[test]
fn a_step_allocates_nothing() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let config = config(9, 1);
    LazyLock::force(&SMOOTH);
    pool.install(|| {
        let mut simulation = started(&config);
        run_to(&mut simulation, 10.0);
        assert_eq!(allocation_counter::measure(|| run_to(&mut simulation, 30.0)).count_total, 0);
    });
}

#[test]
fn the_memory_estimate_covers_what_a_step_holds() {
    let cores = std::thread::available_parallelism().unwrap().get() as f64;
    for (n_y, n_z) in [(400, 1), (20, 20)] {
        let config = config(n_y, n_z);
        // Allocations are counted by thread, and a new one has no scratch space yet.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let run = || {
            let mut simulation = started(&config);
            run_to(&mut simulation, 5.0);
            std::mem::forget(simulation);
        };
        LazyLock::force(&SMOOTH);
        let held = pool.install(|| allocation_counter::measure(run)).bytes_current as f64;
        let estimate = estimated_memory(&config, 1) as f64;
        assert!(held < estimate && estimate < 2.0 * held + 1e6 * cores, "{held} and {estimate}");
    }
}

#[test]
fn a_limit_just_beyond_a_step_leaves_no_sliver() {
    let mut simulation = started(&config(1, 1));
    run_to(&mut simulation, 5.001);
    let clock = simulation.clock();
    assert!(clock.time_s == 5.001 && clock.step == 3 && clock.dt_s > 1.0, "{clock:?}");
}

#[test]
fn a_state_that_is_not_finite_names_its_cell() {
    for (in_density, value) in
        [(true, f64::NAN), (true, f64::INFINITY), (false, f64::NAN), (false, -1e11)]
    {
        let mut simulation = started(&config(4, 3));
        let mut row = simulation.export(17..18);
        (if in_density { &mut row.rho } else { &mut row.v_z })[[0, 2, 1]] = value;
        simulation.load(17, &row);
        let error = simulation.step(f64::INFINITY).unwrap_err();
        assert!(matches!(error, Error::NotFinite { cell: [17, 2, 1], .. }), "{error}");
    }
}

#[test]
fn a_near_vacuum_is_raised_to_the_floor() {
    let mut simulation = started(&config(1, 1));
    let mut row = simulation.export(99..100);
    row.rho.fill(1e-70);
    simulation.load(99, &row);
    assert!((simulation.export(99..100).rho[[0, 0, 0]] * 1.21 / 1e-20 - 1.0).abs() < 1e-6);
    run_to(&mut simulation, 100.0);
}

#[test]
fn the_papers_1d_wind_has_its_mass_loss_speed_and_clumping() {
    let mut config = Config::default();
    config.grid.n_y = 1;
    let mut simulation = Simulation::new(&config, Rc::new(Alone)).unwrap();
    simulation.load(0, &initial_wind(&config, &relax(&config, |_, _| {}).unwrap().smooth));
    let (mut mdot, mut speed, mut moments) = (0.0, 0.0, vec![[0.0; 2]; 1000]);
    for sample in 0..300 {
        run_to(&mut simulation, 250e3 + 500.0 * f64::from(sample));
        let wind = simulation.export(0..1000);
        mdot += simulation.diagnostics().mdot_volume_msun_yr / 300.0;
        speed += wind.v_r[[999, 0, 0]] / 300e5;
        for (sums, rho) in moments.iter_mut().zip(&wind.rho) {
            *sums = [sums[0] + rho / 300.0, sums[1] + rho * rho / 300.0];
        }
    }
    let clumping = |row: usize| moments[row][1] / moments[row][0].powi(2);
    let outer = (900..1000).map(clumping).sum::<f64>() / 100.0;
    assert!(
        (mdot / 1.3e-6 - 1.0).abs() < 0.1 && (speed / 1230.0 - 1.0).abs() < 0.1,
        "{mdot}, {speed}"
    );
    assert!(outer > 7.0 && clumping(99) < 1.02, "{outer}, {}", clumping(99));
}

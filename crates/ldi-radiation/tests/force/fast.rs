//! The fast kernel, on every instruction set, against the reference kernel.

use ldi_model::config::Kernel;
use ldi_simd::InstructionSet;

use crate::state::{Random, config, force, force_on, mismatch};

#[test]
fn it_matches_the_reference_on_rough_random_winds() {
    for seed in 0..48 {
        let mut random = Random::new(seed);
        let shape = [
            random.between(100.0, 300.0) as usize,
            1 + seed as usize % 7,
            1 + usize::from(seed % 8 == 7),
        ];
        let mut config = config(shape, Kernel::Reference);
        if seed % 2 == 1 {
            config.lines.alpha = random.between(0.35, 0.85);
            config.lines.q_max = 10f64.powf(random.between(0.0, 3.3));
        }
        config.star.rotation_kms = [0.0, 300.0, -40.0][seed as usize % 3];
        let u_y = config.star.rotation_kms * 1e5 / config.thermal_speed();
        let wind = random.wind(shape[0], shape[1] * shape[2]);
        let gas = |row: usize, y: usize, z: usize| {
            let [rho, u_r, drift, u_z] = wind[row][y * shape[2] + z];
            [rho, u_r, drift + u_y / (1.0 + row as f64 / 1000.0), u_z]
        };
        let expected = force(&config, gas);
        config.radiation.kernel = Kernel::Fast;
        for set in InstructionSet::available() {
            let error = mismatch(&force_on(set, &config, gas), &expected);
            assert!(error < 2e-3, "seed {seed}, {}: {error:e}", set.name());
        }
    }
}

#[test]
fn depths_beyond_its_table_do_not_wrap_round() {
    let mut config = config([40, 2, 1], Kernel::Reference);
    (config.lines.alpha, config.lines.q_max, config.lines.q0) = (0.2, 1e6, 1e6);
    let gas = |row, _, _| [1e-11, 0.3 * row as f64, 0.0, 0.0];
    let expected = force(&config, gas);
    config.radiation.kernel = Kernel::Fast;
    assert!(mismatch(&force(&config, gas), &expected) < 2e-3);
}

#[test]
fn a_rays_bits_do_not_depend_on_its_bundle() {
    // Dense columns need the wide window and thin ones do not; the thread count sets the bundles.
    let config = config([90, 37, 1], Kernel::Fast);
    let wind = Random::new(3).wind(90, 37);
    let gas = |row: usize, y: usize, _| {
        let [rho, velocity @ ..] = wind[row][y];
        [if y.is_multiple_of(5) { 2e-11 } else { rho }, velocity[0], velocity[1], 0.0]
    };
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| force(&config, gas))
    };
    for threads in [4, 12, 40] {
        assert!(on(threads) == on(1), "{threads} threads");
    }
}

//! The step of 0.8 Doppler widths: its fast kernel against the reference kernel, and against the fine step.

use ldi_model::Config;
use ldi_model::config::Kernel;
use ldi_simd::InstructionSet;

use crate::state::{Random, force, force_on, loaded, mismatch};

/// The radiation of the preset `wind`.
fn coarse(shape: [usize; 3], more: &[&str]) -> Config {
    let [n_r, n_y, n_z] = shape;
    let grid = [format!("grid.n_r={n_r}"), format!("grid.n_y={n_y}"), format!("grid.n_z={n_z}")];
    let keys = ["radiation.rays=disk-diffuse", "radiation.frequency_step=0.8", "grid.riding=true"];
    loaded(&[&keys, &grid.each_ref().map(String::as_str), more].concat())
}

/// The largest mismatch of the fast kernel on any instruction set.
fn kernel_error(mut config: Config, gas: impl Fn(usize, usize, usize) -> [f64; 4]) -> f32 {
    config.radiation.kernel = Kernel::Reference;
    let expected = force(&config, &gas);
    config.radiation.kernel = Kernel::Fast;
    let errors = InstructionSet::available().into_iter();
    errors.map(|set| mismatch(&force_on(set, &config, &gas), &expected)).fold(0.0, f32::max)
}

#[test]
fn the_fast_kernel_matches_the_reference_on_rough_random_winds() {
    // Eight bins leave out the profile beyond 3.2 Doppler widths, which matters beside gas much
    // thicker than a wind's clumps. So each case has a greatest density, and then the error allowed.
    let cases = [
        ("lines.q_max=8", 1e-13, 2e-3),
        // Γ_thin is 150, near the most that gets 8 bins.
        ("lines.q_max=61", 1e-14, 4e-3),
        // The real lines get 16 bins.
        ("lines.q_max=2000", 1.0, 2e-3),
    ];
    for seed in 0..36 {
        let (lines, densest, limit) = cases[seed % 3];
        let [n_y, n_z] = [[1, 1], [3, 1], [8, 1], [2, 3]][seed % 4];
        let mut config = coarse([150 + seed, n_y, n_z], &[lines]);
        config.star.rotation_kms = if seed % 5 == 0 { 300.0 } else { 0.0 };
        let wind = Random::new(seed as u64).wind(150 + seed, n_y * n_z);
        let error = kernel_error(config, |row, y, z| {
            let [rho, u_r, u_y, u_z] = wind[row][y * n_z + z];
            [rho.min(densest), u_r, u_y, u_z]
        });
        assert!(error < limit, "seed {seed}, {lines}: {error:e}");
    }
}

#[test]
fn thin_gas_keeps_its_digits_above_a_thick_photosphere() {
    // These bases give the rays from the most counts to the fewest, and then floats.
    let mut random = Random::new(1);
    for (base, limit) in [(1e-12, 2e-3), (3e-11, 2e-3), (1e-10, 4e-3), (1e-9, 2e-3)] {
        for _ in 0..6 {
            let thin = 10f64.powf(random.between(-19.0, -14.0));
            let (u_r, u_y) = (random.between(20.0, 21.0), random.between(0.0, 1.0));
            let gas = |row: usize, _, _| match row {
                ..60 => [base, 0.1 * row as f64, 0.0, 0.0],
                _ => [thin, u_r, u_y, 0.0],
            };
            let error = kernel_error(coarse([300, 2, 1], &[]), gas);
            assert!(error < limit, "{thin:e} above {base:e}: {error:e}");
        }
    }
}

#[test]
fn a_smooth_wind_has_the_force_of_the_fine_step() {
    for q_max in ["lines.q_max=8", "lines.q_max=2000"] {
        let mut config = coarse([1000, 2, 1], &[q_max]);
        let radii = config.grid.geometry().radii().to_vec();
        let gas = |row: usize, _, _| {
            let u = 0.1 + 300.0 * (1.0 - 1.0 / radii[row]);
            [5e-12 / (radii[row].powi(2) * u), u, 0.0, 0.0]
        };
        let found = force(&config, gas);
        config.radiation.frequency_step = 0.3333;
        let error = mismatch(&found, &force(&config, gas));
        assert!(error < 2e-3, "{q_max}: {error:e}");
    }
}

#[test]
fn the_lines_see_no_gas_denser_than_the_cap() {
    let wind = Random::new(5).wind(100, 4);
    let capped = |row: usize, y: usize, _| {
        let [rho, velocity @ ..] = wind[row][y];
        [rho.min(1e-13), velocity[0], velocity[1], 0.0]
    };
    let expected = force(&coarse([100, 4, 1], &[]), capped);
    let found = |keys: &[&str]| force(&coarse([100, 4, 1], keys), |row, y, _| wind[row][y]);
    assert!(mismatch(&found(&["radiation.density_cap_gcm3=1e-13"]), &expected) < 1e-3);
    assert!(mismatch(&found(&[]), &expected) > 0.05);
}

#[test]
fn a_rays_bits_do_not_depend_on_its_bundle() {
    // The thread count sets the width of the bundles. The dense columns get fewer counts, or floats.
    let (config, wind) = (coarse([90, 8, 1], &[]), Random::new(3).wind(90, 8));
    for dense in [1e-12, 2e-10, 5e-9] {
        let gas = |row: usize, y: usize, _| {
            let [rho, velocity @ ..] = wind[row][y];
            let is_dense = y.is_multiple_of(5) && (20..24).contains(&row);
            [if is_dense { dense } else { rho }, velocity[0], velocity[1], 0.0]
        };
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| force(&config, gas))
        };
        for threads in [4, 8, 16, 32] {
            assert!(on(threads) == on(1), "{threads} threads, {dense:e} g/cm³");
        }
    }
}

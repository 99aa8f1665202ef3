//! One wind, on other grids and other numbers of threads.

use ldi_spectra::Observable::{self, Column, Uv};

use crate::winds::*;

fn assert_same_observations(one: &Run, other: &Run, outer: &str, tolerance: f64) {
    for observable in Observable::ALL {
        // The orbit lies below the shells, since its inflow is a point value.
        let sets = [
            "sphere.rays=100",
            "uv.step_kms=50",
            "halpha.step_kms=50",
            "orbit.radius_rstar=1.08",
            outer,
        ];
        let [one, other] = [one, other].map(|run| run.observe(observable, &sets));
        for (ours, theirs) in one.0.columns.iter().zip(&other.0.columns) {
            let values = |column: &ldi_spectra::Column| {
                column.values.iter().flatten().copied().collect::<Vec<_>>()
            };
            let peak = largest(values(ours));
            assert_same_profile(&values(ours), &values(theirs), tolerance * peak);
        }
        assert_close(
            one.number("mdot_factor.smooth"),
            other.number("mdot_factor.smooth"),
            2.0 * tolerance,
        );
    }
}

#[test]
fn laterally_uniform_copies_give_the_1d_result() {
    let line = Run::uniform(&COARSE, shells);
    for lateral in [&["grid.n_y=6"][..], &["grid.n_y=4", "grid.n_z=3"]] {
        assert_same_observations(
            &line,
            &Run::uniform(&[&COARSE[..], lateral].concat(), shells),
            "sphere.outer_structure=true",
            1e-3,
        );
    }
}

#[test]
fn a_stretched_copy_gives_the_result_of_equal_cells() {
    let stretched = [
        "grid.n_y=1",
        "grid.outer_rstar=2",
        "grid.cells_per_scale_height=4",
        "grid.grow_from_rstar=1.5",
    ];
    // Below the first of the equal cells, both grids must hold the same gas.
    let wind = |r: f64| shells(r.max(1.02));
    let (equal, stretched) = (Run::uniform(&STANDARD, wind), Run::uniform(&stretched, wind));
    assert!(!stretched.config.grid.geometry().is_uniform());
    // The copies of these grids would begin at different rows, and so at other phases of the shells.
    assert_same_observations(&equal, &stretched, "sphere.outer_structure=false", 5e-3);
}

#[test]
fn the_bits_follow_the_seed_and_not_the_threads() {
    let grid = [&COARSE[..], &["grid.n_y=5", "grid.n_z=4"]].concat();
    let run = Run::new(&grid, &[(0.0, 0.3), (2e3, 0.7)], |snapshot, r, [y, z]| {
        let [rho, v] = shells(r + 0.01 * (snapshot + y + 2 * z) as f64);
        [rho, v, 1e6 * y as f64, -1e6 * z as f64]
    });
    for observable in [Uv, Column] {
        let observe = |threads, seed| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| run.observe(observable, &["sphere.rays=150", "sphere.views=5", seed]))
        };
        let alone = observe(1, "sphere.seed=1");
        assert!(alone == observe(3, "sphere.seed=1"));
        assert!(alone.0.columns != observe(3, "sphere.seed=2").0.columns);
    }
}

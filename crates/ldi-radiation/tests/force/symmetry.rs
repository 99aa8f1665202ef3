//! Mirror images, shifts, and models of fewer dimensions.

use ldi_model::config::{Kernel, Ray, Rays, Sampling};

use crate::state::{Gamma, Random, config, force, mismatch};

const ROWS: usize = 60;

fn rearranged(gamma: &Gamma, cells: usize, value: impl Fn(&Gamma, usize, usize) -> f32) -> Gamma {
    [0, 1, 2].map(|axis| {
        (0..cells.min(gamma[axis].len() * cells)).map(|cell| value(gamma, axis, cell)).collect()
    })
}

#[test]
fn mirroring_y_flips_the_lateral_force() {
    let wind = Random::new(11).wind(ROWS, 7);
    for (kernel, rays, sampling) in [
        (Kernel::Reference, Rays::Triad, Sampling::Linear),
        (Kernel::Fast, Rays::Triad, Sampling::Linear),
        (Kernel::Fast, Rays::Order(3), Sampling::Linear),
        (Kernel::Fast, Rays::Order(3), Sampling::Nearest),
        (Kernel::Fast, Rays::DiskTriad, Sampling::Nearest),
        (Kernel::Fast, Rays::DiskDiffuse, Sampling::Nearest),
    ] {
        let mut config = config([ROWS, 7, 1], kernel);
        (config.radiation.rays, config.radiation.sampling) = (rays, sampling);
        let gamma = force(&config, |row, y, _| wind[row][y]);
        let mirrored = force(&config, |row, y, _| {
            let [rho, u_r, u_y, _] = wind[row][6 - y];
            [rho, u_r, -u_y, 0.0]
        });
        let expected = rearranged(&gamma, ROWS * 7, |gamma, axis, cell| {
            gamma[axis][cell / 7 * 7 + 6 - cell % 7] * if axis == 1 { -1.0 } else { 1.0 }
        });
        assert!(gamma[1].iter().any(|gamma| gamma.abs() > 0.02));
        assert!(mismatch(&mirrored, &expected) < 1e-4);
    }
}

#[test]
fn rays_that_take_the_nearest_node_do_not_smooth_the_gas() {
    // The ray drifts by a third of a cell, so the nearest node is always in its own column.
    let (fast, slow) = (|row: usize| 200.0 + row as f64, |row: usize| 20.0 + row as f64);
    let mut config = config([ROWS, 2, 1], Kernel::Fast);
    config.radiation.rays = Rays::List(vec![Ray { direction: [1.0, 0.005, 0.0], weight: 1.0 }]);
    let errors = |sampling: Sampling| {
        let mut config = config.clone();
        config.radiation.sampling = sampling;
        let both = force(&config, |row, y, _| [1e-14, [slow(row), fast(row)][y], 0.0, 0.0]);
        let alone = force(&config, |row, _, _| [1e-14, slow(row), 0.0, 0.0]);
        (0..ROWS).map(|row| (both[0][2 * row] / alone[0][2 * row] - 1.0).abs()).collect::<Vec<_>>()
    };
    assert!(errors(Sampling::Nearest).iter().all(|&error| error < 1e-4));
    assert!(errors(Sampling::Linear).iter().any(|&error| error > 0.1));
}

#[test]
fn a_laterally_uniform_wind_has_the_1d_force_and_no_lateral_one() {
    let wind = Random::new(2).wind(ROWS, 1);
    let gas = |row: usize, _, _| [wind[row][0][0], wind[row][0][1], 0.0, 0.0];
    let line = force(&config([ROWS, 1, 1], Kernel::Fast), gas);
    for shape in [[ROWS, 5, 1], [ROWS, 3, 4], [ROWS, 1, 3]] {
        let (gamma, row_len) = (force(&config(shape, Kernel::Fast), gas), shape[1] * shape[2]);
        assert!(gamma[1..].iter().flatten().all(|&gamma| gamma == 0.0));
        let expected = rearranged(&gamma, ROWS * row_len, |_, axis, cell| {
            if axis == 0 { line[0][cell / row_len] } else { 0.0 }
        });
        assert!(mismatch(&gamma, &expected) < 1e-6);
    }
}

#[test]
fn a_wind_that_does_not_vary_in_z_has_the_2d_force() {
    let wind = Random::new(3).wind(ROWS, 5);
    let gas = |row: usize, y: usize, _| [wind[row][y][0], wind[row][y][1], wind[row][y][2], 0.0];
    let (flat, deep) = (
        force(&config([ROWS, 5, 1], Kernel::Fast), gas),
        force(&config([ROWS, 5, 3], Kernel::Fast), gas),
    );
    let expected = rearranged(
        &deep,
        ROWS * 15,
        |_, axis, cell| if axis < 2 { flat[axis][cell / 3] } else { 0.0 },
    );
    assert!(mismatch(&deep, &expected) < 1e-5);
    assert!(deep[2].iter().all(|&gamma| gamma == 0.0));
}

#[test]
fn swapping_y_and_z_swaps_the_lateral_forces() {
    let wind = Random::new(4).wind(ROWS, 15);
    for rays in [Rays::Triad, Rays::Order(2), Rays::DiskDiffuse] {
        let (mut wide, mut deep) =
            (config([ROWS, 5, 3], Kernel::Fast), config([ROWS, 3, 5], Kernel::Fast));
        (wide.radiation.rays, deep.radiation.rays) = (rays.clone(), rays);
        let gamma = force(&wide, |row, y, z| wind[row][3 * y + z]);
        let swapped = force(&deep, |row, y, z| {
            let [rho, u_r, u_y, u_z] = wind[row][3 * z + y];
            [rho, u_r, u_z, u_y]
        });
        let expected = rearranged(&gamma, ROWS * 15, |gamma, axis, cell| {
            gamma[[0, 2, 1][axis]][cell / 15 * 15 + cell % 5 * 3 + cell % 15 / 5]
        });
        assert!(gamma[2].iter().any(|gamma| gamma.abs() > 0.02));
        assert!(mismatch(&swapped, &expected) < 1e-3);
    }
}

#[test]
fn the_triad_as_a_list_is_the_triad() {
    let wind = Random::new(5).wind(ROWS, 6);
    let mut config = config([ROWS, 6, 1], Kernel::Fast);
    let built_in = force(&config, |row, y, _| wind[row][y]);
    let oblique = (1.0 + 3f64.powf(-0.5)) / 4.0;
    config.radiation.rays = Rays::List(vec![
        Ray { direction: [1.0, 0.0, 0.0], weight: 1.0 - 2.0 * oblique },
        Ray { direction: [1.0, 1.0, 1.0], weight: oblique },
        Ray { direction: [1.0, -1.0, 1.0], weight: oblique },
    ]);
    assert!(force(&config, |row, y, _| wind[row][y]) == built_in);
}

//! What a rough flow must keep, and what it must not depend on.

use ldi_hydro::{Base, Rows, Setup};

use crate::flow::{Flow, plane};

/// Supersonic noise, with density contrasts of 1e4.
pub fn rough([i, j, k]: [usize; 3]) -> [f64; 4] {
    let noise = |salt: usize| ((i * 131 + j * 37 + k * 17 + salt).pow(2) as f64).sin();
    [100f64.powf(noise(1)), 5.0 + 8.0 * noise(2), 3.0 * noise(3), 3.0 * noise(4)]
}

fn stirred(shape: [usize; 3], gas: impl Fn([usize; 3]) -> [f64; 4]) -> Flow {
    let mut flow = Flow::new(
        Setup { rows: Rows::Uniform { first_radius: 100.0 }, gravity: 500.0, ..plane(shape) },
        gas,
    );
    flow.run(3.0, Base::Star { density: &vec![30.0; shape[1] * shape[2]], rotation: 0.0 });
    flow
}

#[test]
fn mass_is_conserved_to_round_off() {
    let mass = |flow: &Flow| flow.cells().iter().map(|cell| cell[0]).sum::<f64>();
    for shape in [[3000, 1, 1], [150, 37, 1], [40, 5, 19], [16, 2100, 1]] {
        let (before, flow) = (mass(&Flow::new(plane(shape), rough)), stirred(shape, rough));
        assert!(flow.crossed.left > 1e-3 * before);
        let drift = (mass(&flow) + flow.crossed.left - flow.crossed.entered) / before - 1.0;
        assert!(drift.abs() < 1e-7, "{shape:?}: {drift}");
    }
}

#[test]
fn threads_and_tiles_leave_no_trace() {
    let on = |threads: usize, shape| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let flow = stirred(shape, rough);
            (flow.cells(), flow.crossed.entered, flow.crossed.left)
        })
    };
    for shape in [[300, 35, 1], [70, 9, 17]] {
        assert!(on(1, shape) == on(2, shape) && on(1, shape) == on(3, shape), "{shape:?}");
    }
}

#[test]
fn a_repeated_box_stays_repeated() {
    // Wide enough for several strips and for a row longer than a tile.
    let (narrow, wide) =
        (stirred([20, 3, 1], rough), stirred([20, 2103, 1], |[i, j, k]| rough([i, j % 3, k])));
    assert!((0..20).all(|i| (0..2103).all(|j| wide.at([i, j, 0]) == narrow.at([i, j % 3, 0]))));
}

#[test]
fn a_flow_that_does_not_vary_in_z_evolves_as_in_2d() {
    let flat = |[i, j, _]: [usize; 3]| {
        let [density, u, v, _] = rough([i, j, 0]);
        [density, u, v, 0.0]
    };
    let (two, three) = (stirred([30, 11, 1], flat), stirred([30, 11, 3], flat));
    assert!(three.cells().chunks(3).zip(two.cells()).all(|(column, cell)| column == [cell; 3]));
}

#[test]
fn a_mirrored_flow_stays_mirrored() {
    let mirror = |[density, u, v, w]: [f64; 4]| [density, u, -v, w];
    let run = |gas: &dyn Fn([usize; 3]) -> [f64; 4]| {
        let mut flow = Flow::new(plane([20, 13, 1]), gas);
        flow.run(0.2, Base::Open);
        flow
    };
    let (flow, image) = (run(&rough), run(&|[i, j, k]| mirror(rough([i, 12 - j, k]))));
    for (i, j) in (0..20).flat_map(|i| (0..13).map(move |j| (i, j))) {
        for (found, expected) in
            mirror(image.at([i, 12 - j, 0])).into_iter().zip(flow.at([i, j, 0]))
        {
            assert!(
                (found - expected).abs() < 1e-3 * (1.0 + expected.abs()),
                "({i}, {j}): {found}, {expected}"
            );
        }
    }
}

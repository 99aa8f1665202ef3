//! Smooth flows, where the error must fall at least as the square of the cell size.

use std::f64::consts::TAU;

use ldi_hydro::{Base, Rows, Setup};

use crate::flow::{Flow, along, moving, plane, root};

/// A sound wave of finite amplitude, exactly: u is constant along x = x₀ + (u + 1)t, and ρ = exp(u).
pub fn wave(phase: f64, periods: f64) -> [f64; 2] {
    let u = root(-1.0, 1.0, |u| u - 0.05 * (TAU * (phase - (1.0 + u) * periods)).sin());
    [u.exp(), u]
}

pub fn assert_second_order(errors: [f64; 3], finest: f64) {
    assert!(
        errors[0] > 14.0 * errors[2] && errors[1] > 3.5 * errors[2] && errors[2] < finest,
        "{errors:?}"
    );
}

#[test]
fn a_sound_wave_converges_along_each_axis() {
    for axis in 0..3 {
        let error = |cells: usize| {
            // The radial axis is not periodic, so the wave is watched far from its ends.
            let mut flow = Flow::new(plane(along(axis, 4 * cells)), |cell| {
                moving(axis, wave(cell[axis] as f64 / cells as f64, 0.0))
            });
            flow.run(cells as f64, Base::Open);
            let error = |index: usize| {
                (flow.on_axis(axis, index)[1] - wave(index as f64 / cells as f64, 1.0)[1]).abs()
            };
            (3 * cells / 2..5 * cells / 2).map(error).sum::<f64>() / cells as f64
        };
        assert_second_order([16, 32, 64].map(error), 1e-4);
    }
}

#[test]
fn a_diagonal_sound_wave_converges() {
    let error = |cells: usize| {
        let gas = |[_, j, k]: [usize; 3], periods: f64| {
            let [density, u] = wave((j + k) as f64 / cells as f64, periods);
            [density, 0.0, u / 2f64.sqrt(), u / 2f64.sqrt()]
        };
        let mut flow = Flow::new(plane([2, cells, cells]), |cell| gas(cell, 0.0));
        flow.run(cells as f64 / 2f64.sqrt(), Base::Open);
        (0..cells).map(|j| (flow.at([0, j, 0])[0] - gas([0, j, 0], 1.0)[0]).abs()).sum::<f64>()
            / cells as f64
    };
    assert_second_order([16, 32, 64].map(error), 2e-4);
}

/// Parker's wind: v at r, in units of the sound speed and the sonic radius GM/2a².
pub fn parker(r: f64) -> f64 {
    let excess = |v: f64| v * v - 2.0 * v.ln() - (4.0 * r.ln() + 4.0 / r - 3.0);
    if r < 1.0 { root(1e-6, 1.0, |v| -excess(v)) } else { root(1.0, 10.0, excess) }
}

#[test]
fn parkers_wind_stays_steady() {
    let error = |cells: usize| {
        // From 0.3 to 3.3 sonic radii; the ends' first-order errors do not reach 0.8 to 2.3 in this time.
        let sonic = cells as f64 / 3.0;
        let v = |row: usize| parker(0.3 + row as f64 / sonic);
        let setup = Setup {
            rows: Rows::Uniform { first_radius: 0.3 * sonic },
            gravity: 2.0 * sonic,
            ..plane([cells, 1, 1])
        };
        let mut flow = Flow::new(setup, |[row, ..]| moving(0, [v(row).recip(), v(row)]));
        flow.run(0.25 * sonic, Base::Open);
        (cells / 6..2 * cells / 3).map(|row| (flow.on_axis(0, row)[1] - v(row)).abs()).sum::<f64>()
            * 2.0
            / cells as f64
    };
    assert_second_order([60, 120, 240].map(error), 5e-5);
}

#[test]
fn parkers_wind_grows_out_of_a_static_start() {
    let (cells, sonic) = (400, 200.0);
    let setup = Setup {
        rows: Rows::Uniform { first_radius: 0.5 * sonic },
        gravity: 2.0 * sonic,
        ..plane([cells, 1, 1])
    };
    let mut flow = Flow::new(setup, |[row, ..]| moving(0, [(-(row as f64) / 50.0).exp(), 0.0]));
    flow.run(40.0 * sonic, Base::Star { density: &[1.0], rotation: 0.0 });
    for row in (20..cells).step_by(20) {
        assert!(
            (flow.on_axis(0, row)[1] / parker(0.5 + row as f64 / sonic) - 1.0).abs() < 1e-3,
            "row {row}"
        );
    }
}

#[test]
fn a_rotating_flow_keeps_its_angular_momentum_and_energy() {
    let error = |cells: usize| {
        // Without gravity, v_r²/2 + v_y²/2 + ln ρ is constant, with ρ v_r r² and r v_y.
        let radius = |row: usize| 1.0 + row as f64 / cells as f64;
        let gas = |row: usize| {
            let r = radius(row);
            let v = root(1.0, 10.0, |v| v * v / 2.0 + 2.0 / (r * r) - (v * r * r).ln() - 6.0);
            [v.recip(), v, 1.2 / r, 1.6 / r]
        };
        let mut flow = Flow::new(
            Setup { rows: Rows::Uniform { first_radius: cells as f64 }, ..plane([cells, 1, 2]) },
            |[row, ..]| gas(row),
        );
        flow.run(0.08 * cells as f64, Base::Open);
        let error = |row| {
            (1..4).map(|field| (flow.at([row, 0, 0])[field] - gas(row)[field]).abs()).sum::<f64>()
        };
        (cells / 2..3 * cells / 4).map(error).sum::<f64>() * 4.0 / cells as f64
    };
    assert_second_order([32, 64, 128].map(error), 2e-5);
}

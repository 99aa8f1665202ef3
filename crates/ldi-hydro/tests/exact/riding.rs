//! The remap that reaches over several rows, and the grid that moves along y.

use ldi_hydro::{Base, Rows, Setup};
use ldi_model::Alone;

use crate::conservation::rough;
use crate::flow::{Flow, moving, plane};
use crate::smooth::{assert_second_order, wave};

fn riding(shape: [usize; 3], width: impl Fn(usize) -> f64) -> Setup {
    let (radii, widths) = (vec![f64::INFINITY; shape[0]], (0..shape[0]).map(width).collect());
    let mut setup = Setup { rows: Rows::Stretched { radii, widths }, ..plane(shape) };
    setup.slab.riding = true;
    setup
}

/// Returns the mass that entered, less that which left.
fn advance(flow: &mut Flow, steps: usize, dt: f64) -> f64 {
    let step = |step: usize| flow.hydro.step(dt, step.is_multiple_of(2), Base::Open, &Alone);
    (0..steps).map(step).map(|crossing| crossing.entered - crossing.left).sum()
}

#[test]
fn a_shell_that_moves_by_whole_rows_keeps_its_shape() {
    // So fast that sound crosses only 1e-4 of a cell on the way.
    let (speed, steps) = (f64::from(1 << 20), 100);
    let shell =
        |row: usize| [1e-3, 30.0, 1e3, 5.0].get(row.wrapping_sub(20)).copied().unwrap_or(1e-3);
    let error = |rows_per_step: f64| {
        let mut flow =
            Flow::new(riding([400, 1, 1], |_| 1.0), |[row, ..]| moving(0, [shell(row), speed]));
        advance(&mut flow, steps, rows_per_step / speed);
        let moved = (steps as f64 * rows_per_step) as usize;
        let error = |row: usize| (flow.on_axis(0, row + moved)[0] - shell(row)) / 1e3;
        // `total_cmp` puts NaN last, where `f64::max` would drop it.
        (0..100).map(|row| error(row).abs()).max_by(f64::total_cmp).unwrap()
    };
    for rows_per_step in [1.0, 2.0] {
        // It does expand into the void, at a few times the speed of sound.
        let spread = 5.0 * steps as f64 * rows_per_step / speed;
        assert!(error(rows_per_step) < spread, "{rows_per_step}: {}", error(rows_per_step));
    }
    assert!(error(0.5) > 0.5);
}

#[test]
fn a_sound_wave_in_a_fast_flow_converges_at_any_share_of_the_reach() {
    const MACH: f64 = 20.0;
    for rows_per_step in [-0.7, 0.9, 1.4, 2.6_f64] {
        let error = |cells: usize| {
            let (rows, speed) = (16 * cells, MACH.copysign(rows_per_step));
            // Widths vary by a tenth, and the face below a row is at this many wavelengths.
            let face =
                |row: usize| row as f64 / cells as f64 + 0.1 * (row as f64 / cells as f64).sin();
            let centre = |row: usize| (face(row) + face(row + 1)) / 2.0;
            let gas = |row: usize, periods: f64| {
                let [density, u] = wave(centre(row) - speed * periods, periods);
                moving(0, [density, u + speed])
            };
            let setup = riding([rows, 1, 1], |row| (face(row + 1) - face(row)) * cells as f64);
            let mut flow = Flow::new(setup, |[row, ..]| gas(row, 0.0));
            let (steps, dt) = (2 * cells, rows_per_step / speed);
            advance(&mut flow, steps, dt);
            let periods = steps as f64 * dt / cells as f64;
            let error = |row: usize| (flow.on_axis(0, row)[1] - gas(row, periods)[1]).abs();
            (9 * cells..10 * cells).map(error).sum::<f64>() / cells as f64
        };
        assert_second_order([12, 24, 48].map(error), 2e-4);
    }
}

#[test]
fn a_rough_flow_keeps_its_mass_its_momentum_and_its_bits_on_any_threads() {
    let width = |row: usize| 1.0 + 0.3 * (row as f64 / 40.0).sin();
    for shape in [[3000, 1, 1], [300, 37, 1], [160, 5, 19]] {
        let row_len = shape[1] * shape[2];
        // It is rough in the middle alone, so that its ends pass a known momentum.
        let gas = |cell: [usize; 3]| {
            let is_rough = (40..shape[0] - 80).contains(&cell[0]);
            let [density, u, v, w] = if is_rough { rough(cell) } else { [1.0, 5.0, 0.0, 0.0] };
            [density, u + 45.0, v, w]
        };
        let totals = |flow: &Flow| {
            let cells = flow.cells().into_iter().enumerate();
            cells.fold([0.0; 3], |sums, (cell, [density, u, v, _])| {
                let mass = density * width(cell / row_len);
                [sums[0] + mass, sums[1] + mass * u, sums[2] + mass * v]
            })
        };
        let start = || Flow::new(riding(shape, width), gas);
        let on = |threads: usize| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let mut flow = start();
                let gained = advance(&mut flow, 12, 0.025);
                (flow, gained)
            })
        };
        let ((flow, gained), before) = (on(1), totals(&start()));
        let after = totals(&flow);
        let drifts = [after[0] - gained, after[1] - 50.0 * gained, after[2]];
        for ((drift, before), scale) in
            drifts.iter().zip(before).zip([before[0], before[1], before[1]])
        {
            assert!(
                (drift - before).abs() < 2e-7 * scale,
                "{shape:?}: {:e}",
                (drift - before) / scale
            );
        }
        assert!(on(3).0.cells() == flow.cells(), "{shape:?}");
    }
}

#[test]
fn the_slow_base_keeps_its_mass() {
    let mut flow = Flow::new(riding([200, 1, 1], |_| 0.4), |[row, ..]| {
        moving(0, [1.0 + 0.2 * (row as f64 / 9.0).sin(), 0.1])
    });
    let mass = |flow: &Flow| 0.4 * flow.cells().iter().map(|cell| cell[0]).sum::<f64>();
    let before = mass(&flow);
    let gained = advance(&mut flow, 4000, 0.02);
    let drift = (mass(&flow) - gained) / before - 1.0;
    // A steady flow rounds alike in every step, so the errors add up.
    assert!(drift.abs() < 4000.0 * f64::from(f32::EPSILON) / 10.0, "{drift:e}");
}

#[test]
fn a_grid_that_moves_with_the_gas_sees_it_at_rest() {
    let run = |box_speed: f64| {
        let mut flow = Flow::new(Setup { box_speed, ..plane([2, 40, 1]) }, |[_, column, _]| {
            [if (15..20).contains(&column) { 10.0 } else { 1.0 }, 0.0, box_speed, 0.0]
        });
        advance(&mut flow, 50, 0.1);
        flow.cells()
    };
    for (turning, still) in run(13.0).iter().zip(run(0.0)) {
        assert!((turning[0] - still[0]).abs() + (turning[2] - 13.0 - still[2]).abs() < 1e-3);
    }
}

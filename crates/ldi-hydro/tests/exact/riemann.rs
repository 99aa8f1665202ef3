//! Isothermal shock tubes.

use ldi_hydro::{Base, Setup};
use ldi_simd::InstructionSet;

use crate::flow::{Flow, along, moving, plane, root};

/// The exact density and velocity at x/t = `speed`.
fn exact(left: [f64; 2], right: [f64; 2], speed: f64) -> [f64; 2] {
    // The change of velocity across a shock or a rarefaction that multiplies the density by `ratio`.
    let jump =
        |ratio: f64| if ratio > 1.0 { ratio.sqrt() - ratio.sqrt().recip() } else { ratio.ln() };
    let mismatch =
        |log: f64| jump(log.exp() / left[0]) + jump(log.exp() / right[0]) + right[1] - left[1];
    let density = root(-40.0, 40.0, mismatch).exp();
    let velocity = left[1] - jump(density / left[0]);
    let ([outer_density, outer_velocity], side) =
        if speed < velocity { (left, -1.0) } else { (right, 1.0) };
    let ahead = side * (speed - outer_velocity);
    if ahead > (density / outer_density).max(1.0).sqrt() {
        [outer_density, outer_velocity]
    } else if density < outer_density && side * (speed - velocity) > 1.0 {
        [outer_density * (ahead - 1.0).exp(), speed - side]
    } else {
        [density, velocity]
    }
}

/// The L1 error of the density, relative to the mass, in the middle half of a tube.
fn error(
    set: InstructionSet,
    axis: usize,
    cells: usize,
    (left, right, time): ([f64; 2], [f64; 2], f64),
) -> f64 {
    let setup = Setup { instructions: set, ..plane(along(axis, cells)) };
    let mut flow =
        Flow::new(setup, |cell| moving(axis, if cell[axis] < cells / 2 { left } else { right }));
    let time = time * cells as f64;
    flow.run(time, Base::Open);
    let (mut error, mut mass) = (0.0, 0.0);
    for index in cells / 4..3 * cells / 4 {
        let place = |part: u32| index as f64 + (f64::from(part) + 0.5) / 16.0 - (cells / 2) as f64;
        let expected =
            (0..16).map(|part| exact(left, right, place(part) / time)[0]).sum::<f64>() / 16.0;
        (error, mass) = (error + (flow.on_axis(axis, index)[0] - expected).abs(), mass + expected);
    }
    error / mass
}

#[test]
fn tubes_converge_along_each_axis() {
    let tubes = [
        ([1.0, 0.0], [0.1, 0.0], 0.12),
        ([1.0, -1.5], [1.0, 1.5], 0.08),
        ([1.0, 2.0], [1.0, -2.0], 0.07),
        ([1.0, 0.0], [1e-6, 0.0], 0.01),
        ([1.0, 21.0], [0.2, 19.0], 0.007),
    ];
    for set in InstructionSet::available() {
        for axis in 0..3 {
            for tube in tubes {
                let (coarse, fine) = (error(set, axis, 200, tube), error(set, axis, 800, tube));
                assert!(
                    fine < 0.012 && fine < 0.45 * coarse,
                    "{set:?}, axis {axis}, {tube:?}: {coarse}, {fine}"
                );
            }
        }
    }
}

#[test]
fn a_mach_50_shock_has_its_density_and_speed() {
    // Seen from the shock's own frame, plus a drift. Its jump is 2500-fold.
    let (upstream, downstream) = ([1.0, 50.0 - 3.0], [2500.0, 0.02 - 3.0]);
    for axis in 0..3 {
        let tube = (upstream, downstream, 0.004);
        let [coarse, fine] =
            [800, 3200].map(|cells| error(InstructionSet::available()[0], axis, cells, tube));
        assert!(fine < 2e-3 && fine < 0.45 * coarse, "axis {axis}: {coarse}, {fine}");
    }
}

#[test]
fn streams_that_collide_at_mach_50_pile_up_2502_fold() {
    let mut flow = Flow::new(plane([80, 1, 1]), |[row, ..]| {
        moving(0, [1.0, if row < 40 { 50.0 } else { -50.0 }])
    });
    flow.run(1000.0, Base::Open);
    let expected = exact([1.0, 50.0], [1.0, -50.0], 0.0)[0];
    // A shock this slow sheds a ripple each time it enters a cell.
    let ratios: Vec<f64> = (24..56).map(|row| flow.on_axis(0, row)[0] / expected).collect();
    assert!((ratios.iter().sum::<f64>() / 32.0 - 1.0).abs() < 0.02, "{ratios:?}");
    assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 0.1), "{ratios:?}");
}

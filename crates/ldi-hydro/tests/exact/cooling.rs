//! Cooling alone, and behind a steady shock.

use ldi_hydro::{Base, CoolingCurve};
use ldi_model::Alone;

use crate::flow::{moving, plane, root};
use crate::hot::{hot, riding, run, temperatures};

#[test]
fn a_power_law_cools_exactly_at_any_step() {
    for power in [-1.0, -0.5, 0.5, 2.0] {
        let curve = CoolingCurve::new(|theta| theta.powf(power));
        let clock = |theta: f64| theta.powf(1.0 - power) / (1.0 - power);
        for (start, end) in
            [(700.0, 699.0), (700.0, 300.0), (2900.0, 310.0), (33.3, 4.0), (2.0, 1.1)]
        {
            for steps in [1, 7, 300] {
                let tau = ((clock(start) - clock(end)) / f64::from(steps)) as f32;
                let excess =
                    (0..steps).fold(start as f32 - 1.0, |excess, _| curve.cool(excess, tau));
                let error = (1.0 + f64::from(excess)) / end - 1.0;
                assert!(error.abs() < 1e-3, "θ^{power} from {start} in {steps} steps: {error}");
            }
        }
        assert_eq!(curve.cool(500.0, 1e9), 0.0);
    }
}

#[test]
fn what_a_cell_loses_is_counted_at_the_temperatures_that_it_passes() {
    let mut flow = hot(plane([20, 3, 1]), [0.5, 60.0], |_| (moving(0, [2.0, 0.0]), 100.0));
    flow.hydro.step(1.0, true, Base::Open, &Alone);
    let end = 100.0 * (-1.0_f64).exp();
    assert!(temperatures(&flow).iter().all(|theta| (theta / end - 1.0).abs() < 1e-4));
    for row in flow.hydro.radiated().chunks(2) {
        assert!((row[0] - 6.0 * (60.0 - end)).abs() < 0.02 && (row[1] - 240.0).abs() < 1e-3);
    }
}

/// Two streams collide, and each passes a steady shock into a cold shell. With the mass flux j and
/// the momentum flux Π, the gas behind one has θ = w(Π/j − w) at the speed w, and radiates what its
/// enthalpy and kinetic energy lose. Λ ∝ θ keeps that flow stable.
#[test]
fn a_radiative_shock_at_mach_50_gives_its_analytic_xrays() {
    const XRAYS_FROM: f64 = 30.0;
    // 500 km/s, where the sound speed is 23.4.
    let speed: f64 = 21.4;
    let total = speed + speed.recip();
    let theta = |w: f64| w * (total - w);
    let energy = |w: f64| 2.5 * theta(w) + w * w / 2.0;
    let behind = 1.25 * total - speed;
    let last = root(0.0, behind, |w| theta(w) - XRAYS_FROM);
    // In heat, which is two thirds of the energy.
    let expected = 2.0 * speed * (energy(behind) - energy(last)) / 1.5;

    // The fixed grid smears the cold shell into the cooling gas, and converges slowly.
    for (rides, at_16_cells) in [(false, 0.2), (true, 0.1)] {
        for (cells, tolerance) in [(4.0, 0.25), (16.0, at_16_cells)] {
            // The cooling length is the shocked gas's speed times its θ over dθ/dt.
            let cooling_time = cells / behind;
            let rate = behind / speed / cooling_time;
            let (settled, duration) = (6.0 * cooling_time, 6.0 * cooling_time);
            let setup = plane([(50.0 * (settled + duration)) as usize + 200, 1, 1]);
            let setup = if rides { riding(setup) } else { setup };
            // The shell lies at rest in the shocks' frame, but for the speed at which it grows.
            let inflow = speed - speed.recip();
            let mut flow = hot(setup, [rate, XRAYS_FROM], |[row, ..]| {
                (moving(0, [1.0, if row < 100 { 50.0 + inflow } else { 50.0 - inflow }]), 1.0)
            });
            let mut xrays_after = |time: f64| {
                run(&mut flow, time);
                flow.hydro.radiated().iter().skip(1).step_by(2).sum::<f64>()
            };
            let before = xrays_after(settled);
            let share = (xrays_after(duration) - before) / duration / expected;
            println!("{cells} cells, riding {rides}: {share:.3}");
            assert!((share - 1.0).abs() < tolerance, "{cells} cells, riding {rides}: {share}");
        }
    }
}

//! Structured winds whose result follows from how the patches are laid.

use std::f64::consts::TAU;

use ldi_spectra::Observable::{Column, Uv};

use crate::winds::*;

const EXACT: &str = "sphere.smoothing=0";

/// The density at the neutron star over the smooth wind's, around the orbit.
fn contrasts(seen: &Seen) -> Vec<f64> {
    let smooth = seen.column("inflow_smooth_gs");
    seen.column("inflow_structured_gs")
        .iter()
        .zip(smooth)
        .map(|(ours, smooth)| ours / smooth)
        .collect()
}

#[test]
fn snapshots_are_drawn_by_weight_and_gaps_in_velocity_stay_empty() {
    // Every ray crosses many patches, which hold gas at 1000 or 1600 km/s and none between.
    let run = Run::new(&COARSE, &[(0.0, 0.8), (2e3, 0.2)], |snapshot, r, _| {
        [if r > 1.9 { 1e-15 } else { 1e-30 }, [1000e5, 1600e5][snapshot], 0.0, 0.0]
    });
    let sets =
        ["sphere.patch_deg=0.05", "sphere.outer_rstar=2.00001", "sphere.beta=0", "uv.kappa0=1e-6"];
    let seen = run.observe(
        Uv,
        &[&sets[..], &["uv.doppler_kms=5", "uv.step_kms=5", "sphere.views=2"]].concat(),
    );
    let absorbed = |from: f64, to: f64| {
        let rows =
            seen.column("velocity_kms").into_iter().zip(seen.column("transmitted_structured"));
        rows.filter(|(v, _)| (from..to).contains(&-v)).map(|(_, share)| 1.0 - share).sum::<f64>()
    };
    assert_close(absorbed(800.0, 1050.0) / absorbed(1300.0, 1650.0), 4.0, 0.1);
    assert!(absorbed(1160.0, 1300.0) < 1e-9 * absorbed(1300.0, 1650.0));
}

#[test]
fn the_box_keeps_its_size_at_the_mapping_radius() {
    // One wave across a box of 0.1 R*, which fits 2π · 2/0.1 = 126 times around the equator.
    let grid = [&COARSE[..], &["grid.n_y=20"]].concat();
    let run = Run::new(&grid, &[(0.0, 1.0)], |_, r, [y, _]| {
        [smooth(r)[0] * (1.0 + 0.5 * (TAU * y as f64 / 20.0).sin()), smooth(r)[1], 0.0, 0.0]
    });
    let sets = [EXACT, "sphere.map_rstar=2", "orbit.samples=2520", "sphere.outer_rstar=2.01"];
    let contrasts = contrasts(&run.observe(Column, &sets));
    // Twenty rows fall in each sector, and rows half a wave apart in one sector mirror each other.
    let mirrored =
        contrasts.windows(11).filter(|rows| (rows[0] + rows[10] - 2.0).abs() < 0.01).count();
    assert_close(mirrored as f64, 1260.0, 0.05);
}

#[test]
fn lateral_speeds_broaden_a_line_but_rotation_does_not() {
    // A thin shell of gas that hardly moves outward.
    let variance = |lateral: &[&str], speeds: fn([usize; 2]) -> [f64; 2]| {
        let run = Run::new(&[&COARSE[..], lateral].concat(), &[(0.0, 1.0)], |_, r, place| {
            [if r > 1.9 { 1e-15 } else { 1e-30 }, 1e5, speeds(place)[0], speeds(place)[1]]
        });
        let sets = [
            "sphere.outer_rstar=2.00001",
            "sphere.v_inf_kms=600",
            "uv.kappa0=1e-9",
            "sphere.inclination_deg=50",
        ];
        let seen = run.observe(Uv, &sets);
        let emitted =
            seen.column("flux_structured").into_iter().zip(seen.column("transmitted_structured"));
        let emitted: Vec<_> = emitted.map(|(flux, transmitted)| flux - transmitted).collect();
        let moment: f64 =
            seen.column("velocity_kms").iter().zip(&emitted).map(|(v, flux)| v * v * flux).sum();
        moment / emitted.iter().sum::<f64>() - 0.5 * 20.0 * 20.0
    };
    fn wave(cell: usize) -> f64 {
        400e5 * (TAU * cell as f64 / 24.0).sin()
    }
    // Over the sphere, the sightline's squared component is sin²i/2 along ψ, and the rest of 2/3 along θ.
    // The star hides 7.1% of the shell, where both are 0.068.
    let along_psi = 0.5 * 50f64.to_radians().sin().powi(2);
    let expected = |square: f64| 0.5 * 400.0 * 400.0 * (square - 0.071 * 0.068) / 0.929;
    assert_close(
        variance(&["grid.n_y=24"], |[y, _]| [300e5 + wave(y), 0.0]),
        expected(along_psi),
        0.04,
    );
    assert_close(
        variance(&["grid.n_y=2", "grid.n_z=24"], |[_, z]| [0.0, wave(z)]),
        expected(2.0 / 3.0 - along_psi),
        0.04,
    );
    assert!(variance(&["grid.n_y=2"], |_| [300e5, 0.0]).abs() < 5.0);
}

#[test]
fn the_neutron_star_meets_the_snapshots_in_order_of_time() {
    // One patch covers the sphere. The window is two periods long, and its density counts the snapshots.
    let times: Vec<_> = (0..=20).map(|step| (30_153.0 * f64::from(step), 1.0 / 21.0)).collect();
    let run = Run::new(&COARSE, &times, |snapshot, r, _| {
        [smooth(r)[0] * (1.0 + snapshot as f64), smooth(r)[1], 0.0, 0.0]
    });
    let seen = run.observe(Column, &[EXACT, "sphere.patch_deg=180", "orbit.samples=10"]);
    let counts: Vec<_> =
        contrasts(&seen).iter().map(|contrast| (11.0 * contrast).round() as i32).collect();
    // A band of 180° has two sectors, so the orbit changes its patch twice.
    let in_step = counts.windows(2).filter(|pair| (pair[1] - pair[0]).rem_euclid(20) == 1).count();
    assert!(in_step >= 7, "{counts:?}");
}

use std::f64::consts::PI;

use ldi_stats::Missing;
use ndarray::Array3;

use crate::fields::*;

const SHAPE: [usize; 3] = [10, 100, 1];
const BOX_KM: f64 = 0.1 * 20.0 * 6.957e5;

/// Slanted streaks of these harmonics of the box, on shells that come and go, under a 300 km/s star.
fn streaks(speed_kms: f64, harmonics: &[f64], times: &[f64]) -> Outcome {
    let at = |&time: &f64| {
        wind(Array3::from_shape_fn(SHAPE, |(r, y, _)| {
            let turn = (y + r) as f64 / 100.0 - speed_kms * time / BOX_KM;
            let waves: f64 = harmonics.iter().map(|n| (2.0 * PI * n * turn + n * n).sin()).sum();
            (1.0 + 0.1 * waves) * (2.0 + (time + r as f64).sin())
        }))
    };
    let mut config = config(SHAPE);
    config.star.rotation_kms = 300.0;
    analyze(&config, times, &times.iter().map(at).collect::<Vec<_>>(), &whole_run())
}

#[test]
fn a_burst_gives_the_speed_and_shells_give_no_contrast() {
    for speed in [300.0, 120.0, -200.0] {
        let found = streaks(speed, &[1.0, 2.0, 3.0, 5.0], &[0.0, 9e3, 9.5e3, 10e3, 20e3]);
        found.expect("pattern_speed_base_kms", speed, 0.01);
        found.expect("lateral_contrast_base", 0.1 * 2f64.sqrt(), 1e-9);
        assert_near("by radius", found.column("by_radius", "pattern_speed_kms")[0], speed, 0.01);
    }
}

#[test]
fn an_aliased_speed_is_null() {
    let speed = |found: Outcome| found.figure("pattern_speed_base_kms").value;
    assert_eq!(speed(streaks(300.0, &[1.0, 2.0], &[0.0, 3e3, 6e3])), Err(Missing::Aliased));
    // These streaks lie closer together than they move between snapshots.
    assert_eq!(speed(streaks(300.0, &[12.0], &[0.0, 500.0, 1e3])), Err(Missing::Aliased));
    assert_eq!(speed(streaks(300.0, &[], &[0.0, 500.0])), Err(Missing::LaterallyUniform));
}

#[test]
fn unrelated_snapshots_have_no_pattern() {
    let mut noise = Noise::new(3);
    let winds = [(); 6].map(|()| wind(1.0 + 0.1 * noise.field(SHAPE, [0.0, 3.0, 0.0])));
    let found = analyze_evenly(&winds);
    assert_eq!(found.figure("pattern_speed_base_kms").value, Err(Missing::NoPattern));
}

#[test]
fn a_pattern_at_the_level_of_rounding_has_no_speed() {
    let faint = Array3::from_shape_fn(SHAPE, |(_, y, _)| 1.0 + 1e-4 * (0.02 * PI * y as f64).sin());
    let found = analyze_evenly(&[(); 3].map(|()| wind(faint.clone())));
    assert_eq!(found.figure("pattern_speed_base_kms").value, Err(Missing::LaterallyUniform));
}

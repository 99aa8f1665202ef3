//! The reference implementation of the formal integral: scalar, in f64, and as the equations read.

use std::f64::consts::PI;

use super::line::{Light, Line, Segment};

/// Below this change of velocity, in Doppler widths, the closed form cancels and Simpson's rule is exact.
const NEARLY_UNIFORM: f64 = 0.01;

pub(super) fn absorb_and_emit(line: &Line, segments: &[Segment]) -> Light {
    let (mut light, mut depth) = (Light::dark(line.rows), vec![0.0f64; line.rows]);
    let (shift, ratio) = line.doublet.map_or((0.0, 0.0), |second| (second.shift, second.ratio));
    for segment in segments {
        let blue = line.reach(segment.velocity);
        let red = line.reach(segment.velocity.map(|u| u + shift));
        for row in blue.clone().chain(red.filter(|row| !blue.contains(row))) {
            let first = depth_of(segment, line.velocity(row), line.doppler);
            let second = match ratio > 0.0 {
                true => ratio * depth_of(segment, line.velocity(row) - shift, line.doppler),
                false => 0.0,
            };
            let both = first + second;
            if both > 0.0 {
                let source = (first * segment.source[0] + second * segment.source[1]) / both;
                light.emitted[row] -= source * (-both).exp_m1() * (-depth[row]).exp();
                depth[row] += both;
            }
        }
    }
    light.absorbed = depth.iter().map(|depth| -(-depth).exp_m1()).collect();
    light
}

pub(super) fn emit(line: &Line, segments: &[Segment]) -> Light {
    let mut light = Light::dark(line.rows);
    for segment in segments {
        for row in line.reach(segment.velocity) {
            light.emitted[row] += depth_of(segment, line.velocity(row), line.doppler);
        }
    }
    light
}

/// ∫K φ((V − u)/v_D)/v_D dl. With y = (V − u)/v_D, δ = y0 − y1 and E the integral of φ, the mean of Kφ is
/// (K0 + δK y0/δ)(E(y0) − E(y1))/δ + δK (φ(y0) − φ(y1))/(2δ²).
fn depth_of(segment: &Segment, velocity: f64, doppler: f64) -> f64 {
    let profile = |y: f64| (-y * y).exp() / PI.sqrt();
    let ([y0, y1], [k0, k1]) =
        (segment.velocity.map(|u| (velocity - u) / doppler), segment.strength);
    let (change, rise) = (y0 - y1, k1 - k0);
    let mean = if change.abs() < NEARLY_UNIFORM {
        (k0 * profile(y0) + 2.0 * (k0 + k1) * profile(0.5 * (y0 + y1)) + k1 * profile(y1)) / 6.0
    } else {
        // Taken on the side where erfc is small, so that the wings keep their digits.
        let side = (y0 + y1).signum();
        let between = 0.5 * side * (libm::erfc(side * y1) - libm::erfc(side * y0));
        (k0 + rise * y0 / change) * between / change
            + rise * (profile(y0) - profile(y1)) / (2.0 * change * change)
    };
    mean.max(0.0) / doppler
}

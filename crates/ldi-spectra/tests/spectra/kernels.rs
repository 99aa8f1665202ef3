//! The fast kernel against its twin, and the twin against a quadrature.

use std::f64::consts::PI;

use ldi_simd::InstructionSet;
use ldi_spectra::transfer::{Doublet, Kernel, Line, Segment};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::winds::largest;

const LINE: Line = Line { first: -40, rows: 81, step: 20.0, doppler: 20.0, doublet: None };

/// Changes of velocity from none to fifty Doppler widths, with some gas beyond the rows.
fn random_ray(seed: u64, strength: f64, count: usize) -> Vec<Segment> {
    let mut generator = ChaCha8Rng::seed_from_u64(seed);
    let mut random = || f64::from(generator.next_u32()) / f64::from(u32::MAX);
    let segment = |index: usize| {
        let (start, size) = (2000.0 * (random() - 0.5), 10f64.powf(5.0 * random() - 2.0));
        Segment {
            velocity: [start, start + size * [1.0, -1.0, 0.0][index % 3]],
            strength: [strength * random().powi(4), strength * random().powi(4)],
            source: [random(), random()],
        }
    };
    (0..count).map(segment).collect()
}

#[test]
fn the_twin_matches_a_quadrature_along_the_segment() {
    for segment in random_ray(1, 1.0, 60) {
        let found = Kernel::Reference.emit(&LINE, &[segment]).emitted;
        let along = |[near, far]: [f64; 2], t: f64| near + t * (far - near);
        for (row, found) in found.into_iter().enumerate() {
            let opacity = |t: f64| {
                let y = (LINE.velocity(row) - along(segment.velocity, t)) / LINE.doppler;
                along(segment.strength, t) * (-y * y).exp() / (PI.sqrt() * LINE.doppler)
            };
            let sum =
                (0..4000).map(|k| opacity((f64::from(k) + 0.5) / 4000.0)).sum::<f64>() / 4000.0;
            assert!((found - sum).abs() < 1e-3 * sum + 1e-12, "{found} for {sum}: {segment:?}");
        }
    }
}

#[test]
fn the_fast_kernel_matches_its_twin_from_thin_to_saturated_lines() {
    let doublet = |shift| Line { doublet: Some(Doublet { shift, ratio: 0.5 }), ..LINE };
    let lines = [
        LINE,
        doublet(60.0),
        doublet(499.0),
        Line { doppler: 3.0, ..LINE },
        Line { doppler: 150.0, ..LINE },
    ];
    for (seed, line) in lines.iter().enumerate() {
        for (strength, count) in [(1e-9, 400), (10.0, 400), (1e4, 12)] {
            let ray = random_ray(seed as u64, strength, count);
            for method in [Kernel::absorb_and_emit, Kernel::emit] {
                let twin = method(Kernel::Reference, line, &ray);
                let peak = largest(twin.emitted.iter().chain(&twin.absorbed).copied());
                for set in InstructionSet::available() {
                    let mut error = method(Kernel::Fast(set), line, &ray);
                    error.add(&twin, [-1.0; 2]);
                    for error in error.absorbed.iter().chain(&error.emitted) {
                        assert!(error.abs() < 1e-4 * peak, "{error} of {peak}: {set:?}, {line:?}");
                    }
                }
            }
        }
    }
}

#[test]
fn near_gas_hides_far_gas_and_a_thick_line_shines_with_its_source_function() {
    let slab =
        |source| Segment { velocity: [-300.0, 300.0], strength: [1e5; 2], source: [source, 0.0] };
    for kernel in [Kernel::Reference, Kernel::Fast(InstructionSet::chosen().unwrap())] {
        let light = kernel.absorb_and_emit(&LINE, &[slab(0.25), slab(0.75)]);
        assert!((light.absorbed[40] - 1.0).abs() + (light.emitted[40] - 0.25).abs() < 1e-6);
        assert_eq!((light.absorbed[0], light.emitted[80]), (0.0, 0.0));
    }
}

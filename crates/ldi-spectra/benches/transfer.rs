//! Criterion benchmarks of the formal integral and its reference implementation: `just bench-observe`.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ldi_simd::InstructionSet;
use ldi_spectra::transfer::{Doublet, Kernel, Line, Segment};

const SEGMENTS: usize = 4000;

/// A ray through a clumped wind, in km/s: slow rises, and a shock every 40 segments.
fn clumped_ray() -> Vec<Segment> {
    let velocity = |point: usize| 0.6 * point as f64 - 1400.0 + 0.2 * ((point % 40) as f64).powi(2);
    let strength = |point: usize| 5.0 * (-0.2 * (point % 40) as f64).exp();
    let segment = |point| Segment {
        velocity: [point, point + 1].map(velocity),
        strength: [point, point + 1].map(strength),
        source: [0.2, 0.15],
    };
    (0..SEGMENTS).map(segment).collect()
}

fn transfer(criterion: &mut Criterion) {
    let singlet = Line { first: -150, rows: 301, step: 20.0, doppler: 20.0, doublet: None };
    let doublet = Line { doublet: Some(Doublet { shift: 499.0, ratio: 0.5 }), ..singlet };
    let fast = InstructionSet::available().into_iter().map(|set| (set.name(), Kernel::Fast(set)));
    let (segments, mut group) = (clumped_ray(), criterion.benchmark_group("per segment"));
    group.throughput(Throughput::Elements(SEGMENTS as u64)).sample_size(10);
    for (name, kernel) in fast.chain([("reference", Kernel::Reference)]) {
        for (kind, line) in [("singlet", &singlet), ("doublet", &doublet)] {
            group.bench_function(format!("{kind}/{name}"), |bencher| {
                bencher.iter(|| kernel.absorb_and_emit(line, &segments));
            });
        }
    }
}

criterion_group!(benches, transfer);
criterion_main!(benches);

//! Criterion benchmarks of the force kernels and the sweeps: `just bench-kernels`.

#[allow(dead_code, reason = "the step's benchmark uses the other winds")]
mod clumped;

use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ldi_model::Config;
use ldi_model::config::Kernel;
use ldi_simd::InstructionSet;
use ldi_solver::Timings;

use crate::clumped::WIND;

fn kernels(criterion: &mut Criterion) {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()
        .expect("the first pool");
    let (wind, sets) = (WIND.wind(), InstructionSet::available());
    let mut config = WIND.config("");
    let cells = config.grid.shape().iter().product::<usize>() as u64;
    let mut group = criterion.benchmark_group("per cell");
    group.throughput(Throughput::Elements(cells)).sample_size(10);
    let mut measure = |name: String, config: &Config, set, phase: fn(Timings) -> f64| {
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|steps| {
                let mut simulation = WIND.simulation(&wind, config, set);
                (0..steps)
                    .for_each(|_| simulation.step(f64::INFINITY).expect("the wind stays finite"));
                Duration::from_secs_f64(phase(simulation.timings()))
            });
        });
    };
    for &set in &sets {
        measure(format!("fast force/{}", set.name()), &config, set, |timings| timings.force_s);
        measure(format!("sweeps/{}", set.name()), &config, set, |timings| timings.sweeps_s);
    }
    config.radiation.kernel = Kernel::Reference;
    measure("reference force".into(), &config, sets[0], |timings| timings.force_s);
}

criterion_group!(benches, kernels);
criterion_main!(benches);

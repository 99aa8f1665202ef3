//! What a step costs, by phase, instruction set, thread count and grid: `just bench`.
//!
//! All cases take turns for several rounds, and each keeps its best, so that a busy spell of the
//! machine spoils no ratio. If `LDI_BENCH_RIVAL` holds a shell command that prints
//! `zone-cycles/cpu_second = N`, as Athena++ does, that takes its turn too.

mod case;
#[path = "../clumped/mod.rs"]
mod clumped;

use std::process::Command;

use ldi_simd::InstructionSet;

use crate::case::{Case, Cost};

const ROUNDS: usize = 5;

fn cases() -> Vec<(String, Case)> {
    let sets = InstructionSet::available();
    let standard =
        Case { shape: [1000, 100, 1], set: sets[0], threads: 1, reference: false, order: 0 };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut counts: Vec<usize> =
        (0..=cores.ilog2()).map(|power| 1 << power).chain([cores]).collect();
    counts.dedup();
    let mut cases = Vec::new();
    for set in sets {
        for &threads in &counts {
            cases.push((
                format!("{}, threads: {threads}", set.name()),
                Case { set, threads, ..standard },
            ));
        }
    }
    for shape @ [n_r, n_y, n_z] in
        [[1000, 1, 1], [10_000, 100, 1], [1000, 1000, 1], [1000, 20, 20], [1000, 50, 50]]
    {
        cases.push((format!("{n_r} × {n_y} × {n_z}"), Case { shape, ..standard }));
    }
    for order in [1, 8] {
        cases.push((format!("{} rays off the nodes", 2 * order + 1), Case { order, ..standard }));
    }
    cases.push((
        "reference kernel, 1000 × 5".into(),
        Case { shape: [1000, 5, 1], reference: true, ..standard },
    ));
    cases
}

/// The other code's ns per cell and step.
fn rival() -> Option<f64> {
    let output = Command::new("sh")
        .arg("-c")
        .arg(std::env::var_os("LDI_BENCH_RIVAL")?)
        .output()
        .expect("sh starts");
    let text = String::from_utf8_lossy(&output.stdout);
    let rate = text
        .lines()
        .find_map(|line| line.strip_prefix("zone-cycles/cpu_second =")?.trim().parse::<f64>().ok());
    Some(1e9 / rate.expect("LDI_BENCH_RIVAL must print zone-cycles/cpu_second = N"))
}

fn main() {
    let cases = cases();
    if let Some(index) = std::env::args().skip_while(|word| word != "--case").nth(1) {
        return cases[index.parse::<usize>().expect("an index")].1.measure();
    }
    clumped::wind();
    let mut costs = vec![Vec::new(); cases.len()];
    let (mut side_by_side, mut rivals) = (Vec::new(), Vec::new());
    for round in 1..=ROUNDS {
        eprintln!("round {round} of {ROUNDS}");
        rivals.extend(rival());
        for (index, costs) in costs.iter_mut().enumerate() {
            costs.push(Case::finish(Case::start(index)));
        }
        let pair = [0, 0].map(Case::start).map(Case::finish);
        side_by_side.push((pair[0].total().recip() + pair[1].total().recip()).recip());
    }
    let best = |costs: &Vec<Cost>| {
        *costs.iter().min_by(|one, other| one.total().total_cmp(&other.total())).expect("a round")
    };
    let least = |times: Vec<f64>| times.into_iter().reduce(f64::min);
    report(&cases, &costs.iter().map(best).collect::<Vec<_>>(), least(side_by_side), least(rivals));
}

fn report(cases: &[(String, Case)], costs: &[Cost], side_by_side: Option<f64>, rival: Option<f64>) {
    let standard = costs[0];
    println!(
        "ns per cell and step; 1000 × 100 cells, one thread and {} unless given\n",
        cases[0].1.set.name()
    );
    println!(
        "| case | force | sweeps | rest | total | over the first | bytes per cell |\n|---|---|---|---|---|---|---|"
    );
    for ((name, _), cost) in cases.iter().zip(costs) {
        let (Cost { force, sweeps, rest, bytes_per_cell }, total) = (cost, cost.total());
        let ratio = total / standard.total();
        println!(
            "| {name} | {force:.1} | {sweeps:.1} | {rest:.2} | {total:.1} | {ratio:.2} | {bytes_per_cell:.0} |"
        );
    }
    println!("\npeak memory of the standard grid: {:.1} MB", standard.bytes_per_cell / 10.0);
    println!(
        "fast kernel against the reference kernel: {:.0}×",
        costs[costs.len() - 1].force / standard.force
    );
    println!("serial fraction (the rest): {:.3}%", 100.0 * standard.rest / standard.total());
    if cases[1].1.threads == 2 {
        println!("two threads against one: {:.2}×", standard.total() / costs[1].total());
    }
    if let Some(time) = side_by_side {
        println!("two independent processes against one: {:.2}×", standard.total() / time);
    }
    if let Some(time) = rival {
        println!("the other code takes {time:.0} ns: {:.2}× as long", time / standard.total());
    }
}

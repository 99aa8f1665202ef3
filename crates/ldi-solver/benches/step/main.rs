//! What a step costs, by phase, instruction set, thread count and grid: `just bench`.
//!
//! All cases take turns for several rounds, and each keeps its best, so that a busy spell of the
//! machine spoils no ratio. Release 0.3.0 takes its turn too. So does a shell command in
//! `LDI_BENCH_RIVAL` that prints `zone-cycles/cpu_second = N`, as Athena++ does.

mod case;
#[path = "../clumped/mod.rs"]
mod clumped;
mod cost;
mod release;
mod report;

use std::process::Command;

use crate::case::{MODELS, cases};
use crate::cost::Cost;
use crate::report::Report;

const ROUNDS: usize = 5;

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
    let option = |name| {
        let value = std::env::args().skip_while(|word| word != name).nth(1)?;
        Some(value.parse::<usize>().expect("the option takes a whole number"))
    };
    if let Some(index) = option("--case") {
        return cases[index].1.measure();
    }
    MODELS.iter().for_each(|model| drop(model.wind()));
    let program = std::env::current_exe().expect("the program has a path");
    let released = release::benchmark()
        .inspect_err(|why| eprintln!("warning: no comparison with the release, since {why}"))
        .ok();

    let mut report = Report::default();
    let rounds = option("--rounds").unwrap_or(ROUNDS).max(1);
    for round in 1..=rounds {
        eprintln!("round {round} of {rounds}");
        report.rival.extend(rival());
        for (index, &(_, case)) in cases.iter().enumerate() {
            report.ours.push((case, Cost::finish(Cost::start(&program, index))));
            if let Some((released, index)) = released.as_ref().zip(release::index_of(case)) {
                report.released.push((case, Cost::finish(Cost::start(released, index))));
            }
        }
        let pair = [0, 0].map(|index| Cost::start(&program, index)).map(Cost::finish);
        report.side_by_side.push((pair[0].total().recip() + pair[1].total().recip()).recip());
    }
    report.print(&cases);
}

//! The two tables of docs/performance.md.

use ldi_simd::InstructionSet;

use crate::case::{Case, LARGE_BOX, LINE, REFERENCE, SMALL_BOX, STRETCHED, TALL};
use crate::cost::Cost;
use crate::release::COMMIT;

/// Every round's measurements, in ns per cell and step.
#[derive(Default)]
pub struct Report {
    pub ours: Vec<(Case, Cost)>,
    pub released: Vec<(Case, Cost)>,
    /// Of two processes at once, each with the standard case.
    pub side_by_side: Vec<f64>,
    pub rival: Vec<f64>,
}

fn best(costs: &[(Case, Cost)], case: Case) -> Option<Cost> {
    let rounds = costs.iter().filter(|(other, _)| *other == case).map(|&(_, cost)| cost);
    rounds.min_by(|one, other| one.total().total_cmp(&other.total()))
}

impl Report {
    fn with(&self, keys: &'static str) -> Cost {
        best(&self.ours, Case { keys, ..Case::standard() }).expect("the case was measured")
    }

    pub fn print(&self, cases: &[(String, Case)]) {
        let set = Case::standard().set.name();
        println!("ns per cell and step; 1000 × 100 cells, one thread and {set} unless given\n");
        println!(
            "| case | force | sweeps | integrals | rest | total | over the first | bytes per cell |"
        );
        println!("|---|---|---|---|---|---|---|---|");
        for (costs, prefix) in [(&self.ours, ""), (&self.released, "first release, ")] {
            for (name, case) in cases {
                let Some(cost) = best(costs, *case) else { continue };
                let Cost { force, sweeps, integrals, rest, bytes_per_cell } = cost;
                let (total, ratio) = (cost.total(), cost.total() / self.with("").total());
                // A line's memory is lost in that of the program.
                let known = bytes_per_cell.is_finite()
                    && !case.keys.split(' ').any(|key| key == LINE)
                    && case.keys != REFERENCE;
                let bytes = if known { format!("{bytes_per_cell:.0}") } else { "–".into() };
                println!(
                    "| {prefix}{name} | {force:.1} | {sweeps:.1} | {integrals:.2} | {rest:.2} | {total:.1} | {ratio:.2} | {bytes} |"
                );
            }
        }
        println!("\n| ratio | measured |\n|---|---|");
        self.print_ratios();
    }

    fn print_ratios(&self) {
        let standard = self.with("");
        let times = |name: &str, ratio: f64| println!("| {name} | {ratio:.2} |");
        let percent = |name: &str, share: f64| println!("| {name} | {:.2}% |", 100.0 * share);
        let least = |times: &[f64]| times.iter().copied().reduce(f64::min);
        for set in InstructionSet::available() {
            let case = Case { set, ..Case::standard() };
            if let Some((then, now)) = best(&self.released, case).zip(best(&self.ours, case)) {
                let name = format!("speed against the first release ({COMMIT}), {}", set.name());
                times(&name, then.total() / now.total());
            }
        }
        if let Some(time) = least(&self.rival) {
            times(&format!("speed against the other code ({time:.0} ns)"), time / standard.total());
        }
        for (name, keys) in [
            ("cost of a cell in 3D against 2D, 1000 × 20 × 20", SMALL_BOX),
            ("cost of a cell in 3D against 2D, 1000 × 50 × 50", LARGE_BOX),
            ("cost of a cell with ten times the rows", TALL),
            ("cost of a cell on the stretched grid", STRETCHED),
        ] {
            times(name, self.with(keys).total() / standard.total());
        }
        if let Some(two) = best(&self.ours, Case { threads: 2, ..Case::standard() }) {
            times("speed of two threads against one", standard.total() / two.total());
        }
        if let Some(time) = least(&self.side_by_side) {
            times("speed of two independent processes against one", standard.total() / time);
        }
        let reference = self.with(REFERENCE).force / standard.force;
        println!("| speed of the fast kernel against the reference kernel | {reference:.0} |");
        for (name, cost) in [("2D", standard), ("1D", self.with(LINE))] {
            percent(
                &format!("share of the time integrals in {name}"),
                cost.integrals / cost.total(),
            );
        }
        percent("serial fraction (the rest)", standard.rest / standard.total());
    }
}

//! The two tables of docs/performance.md.

use ldi_model::units::KS;

use crate::case::{BOX, Case, FINE, HOT, LINE, REFERENCE};
use crate::clumped::{WIND, WIND_2D};
use crate::cost::Cost;
use crate::release::VERSION;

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
        println!("ns per cell and step; `wind`, one thread and {set} unless given\n");
        println!(
            "| case | force | sweeps | total | bytes per cell | speed over the other code's | over {VERSION}'s |"
        );
        println!("|---|---|---|---|---|---|---|");
        for (name, case) in cases {
            let Some(cost) = best(&self.ours, *case) else { continue };
            let (Cost { force, sweeps, bytes_per_cell, .. }, total) = (cost, cost.total());
            // A narrow box's memory is lost in that of the program.
            let known = bytes_per_cell.is_finite() && ![LINE, REFERENCE].contains(&case.keys);
            let bytes = if known { format!("{bytes_per_cell:.0}") } else { String::new() };
            let over = |time: Option<f64>| {
                time.map_or(String::new(), |time| format!("{:.2}", time / total))
            };
            let rival =
                over(least(&self.rival).filter(|_| case.keys.is_empty() && case.threads == 1));
            let released = over(best(&self.released, *case).map(|cost| cost.total()));
            println!(
                "| {name} | {force:.1} | {sweeps:.1} | {total:.1} | {bytes} | {rival} | {released} |"
            );
        }
        println!("\n| figure | measured |\n|---|---|");
        self.print_figures();
    }

    fn print_figures(&self) {
        let standard = self.with("");
        let times = |name: &str, ratio: f64| println!("| {name} | {ratio:.2} |");
        let percent = |name: &str, share: f64| println!("| {name} | {:.2}% |", 100.0 * share);
        if let Some(time) = least(&self.rival) {
            println!("| the other code | {time:.0} ns |");
        }
        for model in [WIND, WIND_2D] {
            let config = model.config("");
            let cells = config.grid.shape().iter().product::<usize>() as f64;
            let steps = config.time.end_ks * KS / config.longest_step_s();
            let cost =
                best(&self.ours, Case { model, ..Case::standard() }).expect("it was measured");
            let seconds = cells * steps * cost.total() / 1e9;
            println!("| all the steps of `{}`, on one core | {seconds:.0} s |", model.name);
        }
        times("cost of a step with 24 bins", self.with(FINE).total() / standard.total());
        times("cost of a step with hot gas", self.with(HOT).total() / standard.total());
        times("cost of a cell in 3D over 2D", self.with(BOX).total() / standard.total());
        if let Some(two) = best(&self.ours, Case { threads: 2, ..Case::standard() }) {
            times("speed of two threads over one", standard.total() / two.total());
        }
        if let Some(time) = least(&self.side_by_side) {
            times("speed of two independent processes over one", standard.total() / time);
        }
        percent("share of the time integrals", standard.integrals / standard.total());
        percent("share that one thread does alone", standard.rest / standard.total());
    }
}

fn least(times: &[f64]) -> Option<f64> {
    times.iter().copied().reduce(f64::min)
}

//! The table with one row for each snapshot of the run.

use ldi_model::units::MSUN_PER_YEAR;

use crate::first_pass::FirstPass;
use crate::samples::Sample;
use crate::table::{Column, StatisticsTable};

pub(super) fn table(pass: &FirstPass) -> StatisticsTable {
    let rate = |pick: fn(&Sample) -> f64| {
        pass.samples.iter().map(move |sample| pick(sample) / MSUN_PER_YEAR)
    };
    let weights = (0..pass.samples.len()).map(|snapshot| pass.weight(snapshot).unwrap_or(0.0));
    let columns = vec![
        Column::new("time_s", "s", "time of the snapshot", pass.samples.iter().map(|at| at.time_s)),
        Column::new(
            "mdot_outer_msun_yr",
            "Msun/yr",
            "mass-loss rate through the last row",
            rate(|sample| sample.mdot_outer),
        ),
        Column::new(
            "mdot_volume_msun_yr",
            "Msun/yr",
            "mass-loss rate averaged over the outer half of the grid",
            rate(|sample| sample.mdot_volume),
        ),
        Column::new("weight", "1", "weight in time means; 0 outside the window", weights),
    ];
    StatisticsTable { name: "mass_loss", columns }
}

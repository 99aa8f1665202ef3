//! The rows of `history.parquet`, and the health checks that are made on them.

use ldi_cli::warn;
use ldi_io::Table;
use ldi_model::Config;
use ldi_solver::{Clock, Diagnostics};
use ldi_stats::{HealthMonitor, Vitals};

/// A row is kept every this many steps, and at each snapshot. One costs about a tenth of a step.
pub const STEPS_PER_ROW: u64 = 50;

type Source = fn(&Clock, &Diagnostics) -> f64;

/// Name, unit, description and source of all columns but `step`.
const COLUMNS: [(&str, &str, &str, Source); 10] = [
    ("time_s", "s", "time since the start of the run", |clock, _| clock.time_s),
    ("dt_s", "s", "length of the last step", |clock, _| clock.dt_s),
    ("mass_g", "g", "mass on the grid, scaled to the whole sphere", |_, wind| wind.mass_g),
    ("mass_in_g", "g", "net mass that has entered at the base", |clock, _| clock.mass_in_g),
    ("mass_out_g", "g", "net mass that has left at the top", |clock, _| clock.mass_out_g),
    ("mdot_outer_msun_yr", "Msun/yr", "mass-loss rate in the last row", |_, wind| {
        wind.mdot_outer_msun_yr
    }),
    ("mdot_volume_msun_yr", "Msun/yr", "mass-loss rate in the outer half", |_, wind| {
        wind.mdot_volume_msun_yr
    }),
    ("base_mach", "1", "radial Mach number in the first row", |_, wind| wind.base_mach),
    ("max_speed_kms", "km/s", "highest speed on the grid", |_, wind| wind.max_speed_kms),
    ("floored_cells", "1", "cells at the density floor", |_, wind| wind.floored_cells as f64),
];

#[derive(Debug)]
pub struct History {
    monitor: HealthMonitor,
    steps: Vec<i64>,
    columns: [Vec<f64>; COLUMNS.len()],
}

impl History {
    /// Continues the history in a checkpoint, and repeats its warnings for the new log. Columns that
    /// an older checkpoint lacks are null in those rows.
    pub fn after(config: &Config, table: &Table) -> Self {
        let steps: Vec<_> =
            table.integers("step").unwrap_or_default().iter().flatten().copied().collect();
        let columns = COLUMNS.map(|(name, ..)| match table.floats(name) {
            Some(values) => values.iter().map(|value| value.unwrap_or(f64::NAN)).collect(),
            None => vec![f64::NAN; steps.len()],
        });
        let mut history = Self { monitor: HealthMonitor::new(config), steps, columns };
        (0..history.steps.len()).for_each(|row| history.judge(row));
        history
    }

    pub fn push(&mut self, clock: &Clock, diagnostics: &Diagnostics) {
        self.steps.push(clock.step as i64);
        for (column, (.., source)) in self.columns.iter_mut().zip(COLUMNS) {
            column.push(source(clock, diagnostics));
        }
        self.judge(self.steps.len() - 1);
    }

    /// Warns of each check that fails for the first time in this row.
    fn judge(&mut self, row: usize) {
        let names = ["time_s", "base_mach", "max_speed_kms", "mdot_outer_msun_yr", "floored_cells"];
        let [time_s, base_mach, max_speed, mdot_outer, floored] = names.map(|name| {
            let column = COLUMNS.iter().position(|column| column.0 == name);
            self.columns[column.expect("the history has this column")][row]
        });
        let vitals = Vitals::new(time_s, base_mach, max_speed, mdot_outer, floored);
        for check in self.monitor.observe(vitals) {
            warn!("{check}");
        }
    }

    pub fn to_table(&self) -> Table {
        let mut table = Table::new();
        for (values, (name, unit, description, _)) in self.columns.iter().zip(COLUMNS) {
            table = table.with_floats(name, unit, description, values.iter().copied());
            if name == "time_s" {
                table = table.with_integers("step", "1", "steps taken", self.steps.iter().copied());
            }
        }
        table
    }
}

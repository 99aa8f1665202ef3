//! The output folder.

use std::path::Path;

use ldi_cli::{bad_input, note, tables, warn};
use ldi_io::{OutputFolder, Table};
use ldi_spectra::Observation;

use crate::report::Report;
use crate::{figures, paper_tables, summary};

/// Checks the folder before any work is done. Nothing is created yet.
pub fn prepare(path: &Path) -> anyhow::Result<OutputFolder> {
    if path.join("profiles.parquet").exists() {
        return Err(bad_input(format!(
            "{}: it holds statistics, which have a summary.json of their own; give -o another folder",
            path.display()
        )));
    }
    Ok(OutputFolder::new(path)?.reporting(|line| warn!("{line}")))
}

pub fn write(mut folder: OutputFolder, path: &Path, report: &Report) -> anyhow::Result<()> {
    let provenance = ldi_cli::provenance();
    for observation in &report.observations {
        let (name, table) = (&observation.name, table_of(observation));
        folder.append_table(&format!("{name}.parquet"), &table, &provenance)?;
        folder.write(&format!("{name}.csv"), tables::csv(&table).as_bytes())?;
    }
    // Remove the tables of an earlier call, which the new summary would not describe.
    for name in earlier_tables(path) {
        if !report.observations.iter().any(|one| one.name == name) {
            note!("removing the earlier {name}.parquet and {name}.csv from {}", path.display());
            folder.remove(&format!("{name}.parquet"));
            folder.remove(&format!("{name}.csv"));
        }
        for (ending, figure) in [("_comparison", figures::OVERLAY), ("_series", figures::SERIES)] {
            if name.ends_with(ending) {
                folder.remove(&format!("{figure}.png"));
            }
        }
    }
    folder.write("summary.csv", paper_tables::csv(report).as_bytes())?;
    folder.write("summary.tex", paper_tables::latex(report).as_bytes())?;
    Ok(folder.commit("summary.json", summary::json(report, &provenance).as_bytes())?)
}

/// The tables in the folder whose names this tool could have given.
fn earlier_tables(path: &Path) -> impl Iterator<Item = String> {
    Observation::possible_names().filter(|name| path.join(format!("{name}.parquet")).exists())
}

fn table_of(observation: &Observation) -> Table {
    observation.columns.iter().fold(Table::new(), |table, column| {
        table.with_floats(
            &column.name,
            column.units,
            &column.description,
            column.values.iter().copied(),
        )
    })
}

//! The output folder.

use std::path::Path;

use ldi_cli::{bad_input, note, tables, warn};
use ldi_io::{OutputFolder, Table};
use ldi_spectra::{Observable, Observation};

use crate::report::Report;
use crate::{paper_tables, summary};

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
    for observable in Observable::ALL {
        let [parquet, csv] =
            ["parquet", "csv"].map(|ending| format!("{}.{ending}", observable.name()));
        if let Some(observation) =
            report.observations.iter().find(|one| one.observable == observable)
        {
            let table = table_of(observation);
            folder.append_table(&parquet, &table, &provenance)?;
            folder.write(&csv, tables::csv(&table).as_bytes())?;
        } else if path.join(&parquet).exists() {
            // The new summary would not describe them.
            note!("removing the earlier {parquet} and {csv} from {}", path.display());
            folder.remove(&parquet);
            folder.remove(&csv);
        }
    }
    folder.write("summary.csv", paper_tables::csv(report).as_bytes())?;
    folder.write("summary.tex", paper_tables::latex(report).as_bytes())?;
    Ok(folder.commit("summary.json", summary::json(report, &provenance).as_bytes())?)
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
